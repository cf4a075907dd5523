package dev.gatehouse.embed.internal;

import dev.gatehouse.host.Host;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The framework's properties. */
final class FelixSettings {
  private FelixSettings() {}

  static Map<String, Object> of(LaunchOptions launch, String sharedPackages) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        Constants.FRAMEWORK_STORAGE, launch.home().resolve("data/bundle-cache").toString());
    settings.put(Constants.FRAMEWORK_STORAGE_CLEAN, Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT);
    // A pack's new version starts beside the old one, even when their names and versions are equal.
    settings.put(Constants.FRAMEWORK_BSNVERSION, Constants.FRAMEWORK_BSNVERSION_MULTIPLE);
    settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, sharedPackages);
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

    // Installing them takes the JVM's one factory of URL handlers from the application.
    settings.put("felix.service.urlhandlers", "false");

    settings.putAll(launch.frameworkProperties());
    settings.put("gatehouse.home", launch.home().toString());
    launch.settings().forEach((key, value) -> settings.put("gatehouse." + key, value));
    settings.put(Host.GIVEN_KEYS, String.join(",", launch.settings().keySet()));
    return settings;
  }

  private static final class FelixLog extends org.apache.felix.framework.Logger {
    private final Logger log = LoggerFactory.getLogger(HostFramework.DETAIL_LOG);

    @Override
    protected void doLog(int level, String message, @Nullable Throwable thrown) {
      log.warn("Felix: {}", message, thrown);
    }
  }
}
