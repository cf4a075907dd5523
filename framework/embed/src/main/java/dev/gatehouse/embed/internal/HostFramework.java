package dev.gatehouse.embed.internal;

import dev.gatehouse.embed.internal.bridge.HostControl;
import dev.gatehouse.host.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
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
public final class HostFramework implements AutoCloseable {
  /** The logger for detail that the user is also told in other words. */
  public static final String DETAIL_LOG = "dev.gatehouse.detail";

  private static final String WEB = "dev.gatehouse.web";
  private static final long POLL_MILLIS = 20;
  private static final int POLLS_BETWEEN_NOTES = 500;

  private final Logger log = LoggerFactory.getLogger(HostFramework.class);
  private final LaunchOptions launch;
  private final BundleFolder bundles;
  private final SharedPackages shared;
  private final GuardedFelix felix;
  private final Deque<Bundle> started = new ArrayDeque<>();
  private @Nullable ServiceRegistration<Condition> coreStarted;
  private Runnable afterStart = () -> {};

  /** The caller must hold the home until this is closed. */
  public HostFramework(LaunchOptions launch) throws IOException {
    if (Files.exists(launch.home().resolve(HomeFolder.RESTORE_MARK))) {
      throw StartFailures.because(
          "A restore into "
              + launch.home()
              + " was cut short. Run 'gatehouse restore --force' again");
    }
    this.launch = launch;
    bundles = BundleFolder.find(launch);
    shared = new SharedPackages(bundles.api(), launch.shared());
    felix = new GuardedFelix(FelixSettings.of(launch, shared.exports()));
  }

  /** Starts Felix and installs the core bundles, but starts none of them. */
  public BundleContext install() throws IOException {
    installCore();
    return felix.getBundleContext();
  }

  private List<Bundle> installCore() throws IOException {
    try {
      felix.start();
      shared.install(felix.getBundleContext());
    } catch (BundleException e) {
      throw StartFailures.because("Felix cannot start: " + StartFailures.reason(e));
    }
    return CoreBundles.install(felix.getBundleContext(), bundles.core());
  }

  /** Starts the core bundles, but neither the packs nor the web server. */
  public BundleContext startCore() throws IOException {
    try (ContextLoaderScope hidden = new ContextLoaderScope()) {
      return startBundles();
    }
  }

  private BundleContext startBundles() throws IOException {
    List<Bundle> core = new ArrayList<>(installCore());
    // It stays installed, so that its settings are known.
    core.removeIf(bundle -> !launch.http() && WEB.equals(bundle.getSymbolicName()));
    BundleContext context = felix.getBundleContext();
    afterStart = ClassPreloader.begin(context, core);
    ComponentLog.register(context);
    CoreComponents components = new CoreComponents(context, started);
    for (Bundle bundle : core) {
      start(bundle);
      components.requireNoFailure();
    }
    components.requireAllReadyOrWaiting();
    if (launch.demo()) {
      start(CoreBundles.install(context, List.of(bundles.demo())).get(0));
      components.requireAllReadyOrWaiting();
    }
    return context;
  }

  /** Returns true once the host answers, or false early if a stop is wanted. */
  public boolean start(BooleanSupplier stopIsWanted) throws IOException, InterruptedException {
    try (ContextLoaderScope hidden = new ContextLoaderScope()) {
      BundleContext context = startBundles();
      return !stopIsWanted.getAsBoolean() && startPacks(context, stopIsWanted);
    }
  }

  private boolean startPacks(BundleContext context, BooleanSupplier stopIsWanted)
      throws InterruptedException {
    // Only now, so that no core bundle can take one of them for a service of the host.
    launch
        .services()
        .forEach(
            (type, service) ->
                context.registerService(
                    type.getName(),
                    service,
                    FrameworkUtil.asDictionary(Map.of(Host.OF_APPLICATION, true))));
    coreStarted =
        context.registerService(
            Condition.class,
            Condition.INSTANCE,
            FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
    // Packs start under deadlines of their own, so this wait needs none.
    CoreComponents components = new CoreComponents(context, started);
    for (int polls = 1; !components.requireAllReadyOrWaiting().isEmpty(); polls++) {
      if (polls % POLLS_BETWEEN_NOTES == 0) {
        log.info("Still waiting for {}", components.requireAllReadyOrWaiting());
      }
      if (stopIsWanted.getAsBoolean()) {
        return false;
      }
      Thread.sleep(POLL_MILLIS);
    }
    if (launch.http() && !Files.exists(launch.home().resolve(HomeFolder.OPERATOR_FILE))) {
      throw StartFailures.because(
          "The bundle "
              + WEB
              + " is missing from "
              + bundles.root()
              + ". Unpack the distribution again");
    }
    afterStart.run();
    return true;
  }

  /** For a host that has started. */
  public HostControl control() {
    BundleContext context = felix.getBundleContext();
    return context.getService(context.getServiceReference(HostControl.class));
  }

  private void start(Bundle bundle) {
    try {
      started.push(bundle);
      bundle.start();
    } catch (BundleException e) {
      throw StartFailures.of(bundle.getSymbolicName(), e);
    }
  }

  public boolean isRunning() {
    return felix.getState() == Bundle.ACTIVE;
  }

  /** Drains the web server, then stops the packs, then the rest in the reverse of their start. */
  private void stopOurs() {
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
  public void close() {
    try (ContextLoaderScope hidden = new ContextLoaderScope()) {
      stopOurs();
      felix.release();
      stop(felix);
      felix.waitForStop(2_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
