package dev.gatehouse.sync.internal;

import dev.gatehouse.api.sync.SyncSource;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Drivers;
import dev.gatehouse.sync.SyncService;
import dev.gatehouse.sync.internal.ldap.LdapSource;
import dev.gatehouse.sync.internal.sql.SqlSource;
import dev.gatehouse.users.plan.Planner;
import dev.gatehouse.users.plan.SyncScope;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.condition.Condition;

/** Wires sync into the host, and opens the extension point for sources. */
@Component(immediate = true)
public final class SyncComponent {
  private final ExtensionPoints.Registration point;
  private final SyncJobs jobs;
  private final ServiceRegistration<SyncService> registration;
  private final ServiceRegistration<SyncScope> scope;

  /** Schedules wait for the packs, since a job's source may be in one. */
  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      target = "(osgi.condition.id=" + Host.PACKS_STARTED + ")")
  private volatile @Nullable Condition packsStarted;

  @Activate
  public SyncComponent(
      BundleContext context,
      @Reference Host host,
      @Reference SharedState state,
      @Reference Planner planner,
      @Reference Drivers drivers,
      @Reference ExtensionPoints points,
      @Reference AuditLog audit,
      @Reference Metrics metrics) {
    point = points.register(SyncSourceFinder.POINT, new WorkingSources());
    points.provide(SyncSourceFinder.POINT, new SqlSource(drivers));
    points.provide(SyncSourceFinder.POINT, new LdapSource());
    SyncSourceFinder sources = new SyncSourceFinder(points, System::getenv);
    jobs =
        new SyncJobs(
            host, state, planner, sources, audit, metrics, Clock.tickMillis(ZoneOffset.UTC));
    jobs.start(() -> packsStarted != null);
    registration = context.registerService(SyncService.class, jobs, null);
    scope = context.registerService(SyncScope.class, jobs, null);
  }

  /** Refuses an update whose source cannot even say what it is. */
  private static final class WorkingSources implements PointOwner<SyncSource> {
    @Override
    public void beforeSwitch(Switch<SyncSource> change) {
      for (Extension<SyncSource> arriving : change.arriving()) {
        if (change.serving().stream()
            .anyMatch(old -> Objects.equals(old.pack(), arriving.pack()))) {
          SourceVersion.of(arriving);
        }
      }
    }
  }

  @Deactivate
  void stop() {
    scope.unregister();
    registration.unregister();
    jobs.close();
    point.close();
  }
}
