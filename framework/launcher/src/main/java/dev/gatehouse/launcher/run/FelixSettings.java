package dev.gatehouse.launcher.run;

import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.launcher.log.HostLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.util.promise.Promise;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The framework's properties. */
final class FelixSettings {
  private FelixSettings() {}

  static Map<String, Object> of(Installation installation, Home home, RunOptions options)
      throws IOException {
    Map<String, Object> settings = new HashMap<>();
    settings.put(Constants.FRAMEWORK_STORAGE, home.data().resolve("bundle-cache").toString());
    settings.put(Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    // A pack's new version starts beside the old one, even when their names and versions are equal.
    settings.put(Constants.FRAMEWORK_BSNVERSION, Constants.FRAMEWORK_BSNVERSION_MULTIPLE);
    settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, sharedPackages());
    settings.put("felix.bootdelegation.implicit", "false");
    // The home's lock covers the cache.
    settings.put("felix.cache.locking", "false");
    FelixLog log = new FelixLog();
    settings.put("felix.log.logger", log);
    settings.put("felix.systembundle.activators", List.of(new PackClassLoaders(log)));
    // Configuration Admin would print to the console, past the log's escaping.
    settings.put("felix.cm.loglevel", "0");
    // Packs' settings hold passwords, which must not be copied into the cache.
    settings.put("felix.cm.pm", "memory");
    settings.put("ds.delayed.keepInstances", "true");
    settings.put("ds.stop.timeout.milliseconds", "1000");

    settings.put("gatehouse.home", home.root().toString());
    settings.put("gatehouse.install", installation.root().toString());
    if (options.port() != null) {
      settings.put("gatehouse.http.port", options.port().toString());
    }
    if (options.safe()) {
      settings.put("gatehouse.extensions.safe-start", "true");
    }
    return settings;
  }

  /** What the launcher and the bundles must see as the same classes, as each jar exports it. */
  private static String sharedPackages() throws IOException {
    List<String> exports = new ArrayList<>();
    for (Class<?> type :
        List.of(
            Logger.class,
            Nullable.class,
            ServiceComponentRuntime.class,
            Promise.class,
            org.osgi.service.log.LoggerFactory.class,
            org.osgi.util.function.Function.class)) {
      try (JarFile jar = new JarFile(Installation.jarOf(type).toFile(), false)) {
        exports.add(jar.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE));
      }
    }
    return String.join(",", exports);
  }

  private static final class FelixLog extends org.apache.felix.framework.Logger {
    private final Logger log = LoggerFactory.getLogger(HostLog.FILE_ONLY);

    @Override
    protected void doLog(int level, String message, @Nullable Throwable thrown) {
      log.warn("Felix: {}", message, thrown);
    }
  }
}
