package dev.gatehouse.embed.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.LoggerFactory;

/**
 * Loads the classes that an earlier start needed on a second thread, ahead of the start itself,
 * which would spend a third of its time on that. It initialises none, as two threads that do so in
 * different orders can block each other for good.
 */
final class ClassPreloader {
  /** Names the file with the list. The start script sets it, and a missing file is written. */
  private static final String LIST = "gatehouse.class-list";

  private final Map<String, Bundle> bundles = new HashMap<>();

  private ClassPreloader(List<Bundle> core) {
    core.forEach(bundle -> bundles.put(bundle.getSymbolicName(), bundle));
  }

  /** Returns what to run once the start has succeeded. */
  static Runnable begin(BundleContext context, List<Bundle> core) {
    String name = context.getProperty(LIST);
    if (name == null) {
      return () -> {};
    }
    Path list = Path.of(name).toAbsolutePath();
    ClassPreloader preloader = new ClassPreloader(core);
    if (!Files.exists(list)) {
      return preloader.recordInto(list, context);
    }
    if (Runtime.getRuntime().availableProcessors() > 1) {
      // DaemonThreads is in a bundle, which an embedding application does not have on its path.
      Thread thread = new Thread(() -> preloader.loadAll(list), "gatehouse-preload");
      thread.setDaemon(true);
      thread.start();
    }
    return () -> {};
  }

  private void loadAll(Path list) {
    try {
      for (String line : Files.readAllLines(list)) {
        int space = line.indexOf(' ');
        Bundle bundle = space < 0 ? null : bundles.get(line.substring(0, space));
        BundleWiring wiring = bundle == null ? null : bundle.adapt(BundleWiring.class);
        if (wiring != null) {
          Class.forName(line.substring(space + 1), false, wiring.getClassLoader());
        }
      }
    } catch (IOException | ClassNotFoundException | LinkageError | RuntimeException e) {
      LoggerFactory.getLogger(HostFramework.DETAIL_LOG).debug("Stopped preloading classes", e);
    }
  }

  private Runnable recordInto(Path list, BundleContext context) {
    Queue<String> lines = new ConcurrentLinkedQueue<>();
    WeavingHook hook = loaded -> note(loaded, lines);
    ServiceRegistration<WeavingHook> listening =
        context.registerService(WeavingHook.class, hook, null);
    return () -> {
      listening.unregister();
      // Hosts of one distribution may start together.
      Path draft = Path.of(list + "." + ProcessHandle.current().pid());
      try {
        Files.move(Files.write(draft, lines), list, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        LoggerFactory.getLogger(HostFramework.DETAIL_LOG).debug("No class list was saved", e);
      }
    };
  }

  private void note(WovenClass loaded, Queue<String> lines) {
    Bundle bundle = loaded.getBundleWiring().getBundle();
    if (bundle.equals(bundles.get(bundle.getSymbolicName()))) {
      lines.add(bundle.getSymbolicName() + " " + loaded.getClassName());
    }
  }
}
