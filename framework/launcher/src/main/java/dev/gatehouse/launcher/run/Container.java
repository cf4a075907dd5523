package dev.gatehouse.launcher.run;

import dev.gatehouse.host.Host;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.Installation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Felix with the core bundles in it, started and stopped in order. */
final class Container implements AutoCloseable {
  private static final String WEB = "dev.gatehouse.web";
  private static final long POLL_MILLIS = 20;
  private static final int POLLS_BETWEEN_NOTES = 500;

  private final Logger log = LoggerFactory.getLogger(Container.class);
  private final Installation installation;
  private final Home home;
  private final RunOptions options;
  private final GuardedFelix felix;
  private final Deque<Bundle> started = new ArrayDeque<>();
  private @Nullable ServiceRegistration<Condition> coreStarted;

  Container(Installation installation, Home home, RunOptions options) throws IOException {
    if (Files.exists(home.restoreMark())) {
      throw new CommandFailure(
          Exit.FAILED,
          "A restore into "
              + home.root()
              + " was cut short. Run 'gatehouse restore --force' again");
    }
    this.installation = installation;
    this.home = home;
    this.options = options;
    felix = new GuardedFelix(FelixSettings.of(installation, home, options));
  }

  /** Starts the core bundles, but neither the packs nor the web server. */
  BundleContext startCore() throws IOException {
    // Threads inherit this loader, and must not find the launcher's libraries through it.
    Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      felix.start();
    } catch (BundleException e) {
      throw new CommandFailure(Exit.FAILED, "Felix cannot start: " + StartFailures.reason(e));
    }
    BundleContext context = felix.getBundleContext();
    ComponentLog.register(context);
    Components components = new Components(context, started);
    for (Bundle bundle : CoreBundles.install(context, installation.bundles())) {
      start(bundle);
      components.requireNoFailure();
    }
    components.requireAllReadyOrWaiting();
    if (options.demo()) {
      start(CoreBundles.install(context, List.of(installation.demoBundle())).get(0));
      components.requireAllReadyOrWaiting();
    }
    return context;
  }

  /** Returns once the host answers requests, or early if a stop is wanted. */
  void start(BooleanSupplier stopIsWanted) throws IOException, InterruptedException {
    // Jetty will ask for this, and another core can make it while the store opens.
    Thread warmUp = new Thread(ManagementFactory::getPlatformMBeanServer, "gatehouse-warm-up");
    warmUp.setDaemon(true);
    warmUp.start();
    BundleContext context = startCore();
    if (stopIsWanted.getAsBoolean()) {
      return;
    }
    coreStarted =
        context.registerService(
            Condition.class,
            Condition.INSTANCE,
            FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
    // Packs start under deadlines of their own, so this wait needs none.
    Components components = new Components(context, started);
    for (int polls = 1; !components.requireAllReadyOrWaiting().isEmpty(); polls++) {
      if (polls % POLLS_BETWEEN_NOTES == 0) {
        log.info("Still waiting for {}", components.requireAllReadyOrWaiting());
      }
      if (stopIsWanted.getAsBoolean()) {
        return;
      }
      Thread.sleep(POLL_MILLIS);
    }
    if (!Files.exists(home.operatorFile())) {
      throw new CommandFailure(
          Exit.FAILED,
          "The bundle "
              + WEB
              + " is missing from "
              + installation.root()
              + ". Unpack the distribution again");
    }
  }

  private void start(Bundle bundle) {
    try {
      started.push(bundle);
      bundle.start();
    } catch (BundleException e) {
      throw StartFailures.of(bundle.getSymbolicName(), e);
    }
  }

  boolean isRunning() {
    return felix.getState() == Bundle.ACTIVE;
  }

  /** Drains the web server, then stops the packs, then the rest in the reverse of their start. */
  void stop() {
    if (!isRunning()) {
      return;
    }
    started.stream().filter(bundle -> WEB.equals(bundle.getSymbolicName())).forEach(this::stop);
    if (coreStarted != null) {
      coreStarted.unregister();
      coreStarted = null;
    }
    // Libraries are left to the framework's own stop, which a hung pack can block for good.
    started.stream().filter(CoreBundles::isOurs).forEach(this::stop);
    started.clear();
  }

  private void stop(Bundle bundle) {
    try {
      bundle.stop();
    } catch (BundleException e) {
      log.warn("The bundle {} did not stop cleanly", bundle.getSymbolicName(), e);
    }
  }

  @Override
  public void close() throws InterruptedException {
    stop();
    felix.release();
    stop(felix);
    felix.waitForStop(2_000);
  }
}
