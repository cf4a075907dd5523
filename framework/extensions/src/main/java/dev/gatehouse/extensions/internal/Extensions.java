package dev.gatehouse.extensions.internal;

import dev.gatehouse.api.extension.ExtensionRegistry;
import dev.gatehouse.api.module.PackFolder;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.SettingsForms;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.HostRegistry;
import dev.gatehouse.extensions.internal.choice.OperatorChoices;
import dev.gatehouse.extensions.internal.choice.PackRegistry;
import dev.gatehouse.extensions.internal.choice.RoutingInputs;
import dev.gatehouse.extensions.internal.deploy.ChangeCoordinator;
import dev.gatehouse.extensions.internal.deploy.Deployments;
import dev.gatehouse.extensions.internal.deploy.NodeReports;
import dev.gatehouse.extensions.internal.deploy.PackService;
import dev.gatehouse.extensions.internal.deploy.PackStatusReader;
import dev.gatehouse.extensions.internal.deploy.Rollbacks;
import dev.gatehouse.extensions.internal.deploy.Rollouts;
import dev.gatehouse.extensions.internal.deploy.ShadowRuns;
import dev.gatehouse.extensions.internal.home.HomeFolders;
import dev.gatehouse.extensions.internal.home.PackFolders;
import dev.gatehouse.extensions.internal.home.SeenHomeFiles;
import dev.gatehouse.extensions.internal.home.XmlWatcher;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.jar.TrustStore;
import dev.gatehouse.extensions.internal.runtime.ExtensionSettings;
import dev.gatehouse.extensions.internal.runtime.PackContainer;
import dev.gatehouse.extensions.internal.runtime.PackLimits;
import dev.gatehouse.extensions.internal.runtime.WaitingChanges;
import dev.gatehouse.extensions.internal.settings.SettingsFormService;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.SecretKeys;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the parts and offers their services. Until {@link #startPacks} no pack runs and every
 * question is denied.
 */
@Component(immediate = true, service = Extensions.class)
public final class Extensions {
  private static final Logger LOG = LoggerFactory.getLogger(Extensions.class);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(3);

  private final PeriodicTask following = new PeriodicTask("pack-follower", Duration.ofSeconds(5));
  private final PeriodicTask choosing = new PeriodicTask("strategy-follower", Duration.ofHours(1));
  private final PeriodicTask reporting = new PeriodicTask("pack-reporter", Duration.ofSeconds(2));
  private final PeriodicTask scanning = new PeriodicTask("folder-watcher", Duration.ofMillis(200));
  private final PeriodicTask configuring = new PeriodicTask("xml-watcher", Duration.ofMillis(200));
  private final List<AutoCloseable> running =
      new ArrayList<>(List.of(following, choosing, reporting, scanning, configuring));

  private final PackContainer container;
  private final ExtensionRouter router;
  private final DesiredStore store;
  private final ChangeCoordinator coordinator;
  private final OperatorChoices choices;
  private final HomeFolders folders;
  private final XmlWatcher xml;
  private final NodeReports nodes;
  private final PackStatusReader statuses;
  private final List<ServiceRegistration<?>> services;

  @Activate
  public Extensions(
      BundleContext context,
      @Reference Host host,
      @Reference SharedState shared,
      @Reference AuditLog audit,
      @Reference Metrics metrics,
      @Reference ServiceComponentRuntime components,
      @Reference ConfigurationAdmin configurations)
      throws IOException {
    PackLimits limits = PackLimits.of(host.settings());
    Path kept = Files.createDirectories(host.home().resolve("data/packs"));
    JarInspector inspector = new JarInspector(trustStore(host));
    JarStore jars = new JarStore(shared, inspector, kept);
    DeploymentLog deploymentLog = new DeploymentLog(audit, metrics);
    SeenHomeFiles memory = new SeenHomeFiles(shared, kept.resolve("home-id"));
    store = new DesiredStore(shared, jars, deploymentLog);
    WaitingChanges waitingChanges = new WaitingChanges();
    container =
        new PackContainer(
            context, components, configurations, limits, waitingChanges, host.scratch());
    router = new ExtensionRouter(container::instanceOf, point -> addGauge(metrics, point));
    if (host.settings().get(ExtensionSettings.SAFE_START)) {
      router.update(RoutingInputs::safely);
    }
    Rollouts rollouts = new Rollouts(container, router, jars, deploymentLog, following::nudge);
    coordinator =
        new ChangeCoordinator(
            store, jars, router, rollouts, waitingChanges, deploymentLog, reporting::nudge);
    Deployments deployments = new Deployments(coordinator, store, jars, router, deploymentLog);
    ShadowRuns shadows = new ShadowRuns(coordinator, rollouts, store, jars, router);
    choices = new OperatorChoices(router, store);
    folders =
        new HomeFolders(host, memory, inspector, deployments, waitingChanges, store, deploymentLog);
    xml = new XmlWatcher(host.home(), kept.resolve("last-good-config"), router, deploymentLog);
    nodes = new NodeReports(shared, host.nodeId());
    statuses =
        new PackStatusReader(router, coordinator, container.stopped(), nodes, folders::problems);
    Packs packs =
        new PackService(
            deployments,
            new Rollbacks(coordinator, store, deploymentLog),
            shadows,
            statuses,
            router,
            container,
            inspector,
            folders::readSettings);
    addGauges(metrics);
    services =
        List.of(
            context.registerService(Strategies.class, router, null),
            context.registerService(
                ExtensionPoints.class, new HostRegistry(router, limits.threads()), null),
            context.registerService(ExtensionRegistry.class, PackRegistry.factory(router), null),
            context.registerService(Rehearsals.class, shadows, null),
            context.registerService(StrategyChoices.class, choices, null),
            context.registerService(PackFolder.class, new PackFolders(host.home()), null),
            context.registerService(
                SettingsForms.class,
                new SettingsFormService(
                    router, container, jars, new SecretKeys(shared), deploymentLog),
                null),
            context.registerService(Packs.class, packs, null));
  }

  private static @Nullable TrustStore trustStore(Host host) {
    String file = host.settings().find(ExtensionSettings.TRUST_STORE.key());
    return file == null
        ? null
        : new TrustStore(
            host.home().resolve(file.strip()),
            host.settings().find(ExtensionSettings.TRUST_STORE_PASSWORD.key()));
  }

  private void addGauges(Metrics metrics) {
    metrics.gauge(
        "gatehouse_packs", "Packs that this node serves.", () -> router.inputs().live().size());
    metrics.gauge(
        "gatehouse_pack_demoted_extensions",
        "Strategies and web extensions that said they never block, overran, and now run on their own threads.",
        () -> router.table().demoted().count());
    metrics.gauge(
        "gatehouse_pack_stray_threads",
        "Threads that keep stopped versions of packs in memory.",
        () -> container.stopped().strayThreads().size());
    metrics.gauge(
        "gatehouse_pack_leaked_versions",
        "Versions of packs that stopped over 90 s ago and survived a full collection.",
        () -> container.stopped().leaked());
  }

  private void addGauge(Metrics metrics, String point) {
    metrics.gauge(
        "gatehouse_strategy_missing",
        "1 while the chosen class cannot answer, so that every question is denied.",
        () -> router.table().binding(point) instanceof Binding.Missing ? 1 : 0,
        "point",
        point);
  }

  /** Returns when every pack has started or failed. */
  void startPacks() throws IOException {
    running.add(
        store.watch(
            () -> {
              following.nudge();
              choosing.nudge();
            }));
    xml.start();
    boolean safe = router.inputs().safe();
    if (safe) {
      LOG.warn("This is a safe start: no pack runs, and whatever packs would decide is denied");
      folders.startUnwatched();
      coordinator.start();
    } else {
      running.add(folders.watch(scanning::nudge));
      folders.start(coordinator::start);
    }
    router.update(inputs -> inputs.withOpen(true));
    following.start(coordinator::follow);
    choosing.start(choices::follow);
    if (!safe) {
      scanning.start(folders::scan);
    }
    configuring.start(xml::scan);
    reporting.start(
        () -> {
          container.stopped().review();
          nodes.tell(statuses.report());
        });
  }

  /** Lets calls in flight finish and modules stop, but does not wait long for one that hangs. */
  void stopPacks() {
    for (AutoCloseable part : running) {
      try {
        part.close();
      } catch (Exception e) {
        LOG.warn("A watcher did not stop cleanly", e);
      }
    }
    coordinator.stop();
    nodes.leave();
    try {
      container.awaitRetired(STOP_TIMEOUT);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Deactivate
  void deactivate() {
    services.forEach(ServiceRegistration::unregister);
    container.close();
  }
}
