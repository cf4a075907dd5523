package dev.gatehouse.store.internal;

import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Drivers;
import dev.gatehouse.store.EventLog;
import dev.gatehouse.store.FlowRecords;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.TokenStore;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Offers the store's services once the database is migrated and loaded. */
@Component(
    immediate = true,
    service = {})
public final class StoreComponent {
  private final Persistence persistence;
  private final List<ServiceRegistration<?>> services;

  @Activate
  public StoreComponent(BundleContext context, @Reference Host host, @Reference Metrics metrics) {
    persistence = new Persistence(host, metrics);
    services =
        List.of(
            context.registerService(HealthCheck.class, persistence.health(), null),
            context.registerService(Drivers.class, persistence.drivers(), null),
            context.registerService(AuditLog.class, persistence.audit(), null),
            context.registerService(EventLog.class, persistence.events(), null),
            context.registerService(SharedState.class, persistence.state(), null),
            context.registerService(TokenStore.class, persistence.tokens(), null),
            context.registerService(FlowRecords.class, persistence.flows(), null),
            context.registerService(Store.class, persistence.store(), null));
  }

  @Deactivate
  void stop() {
    // Users of the services stop first, while the database is still open.
    for (int i = services.size() - 1; i >= 0; i--) {
      services.get(i).unregister();
    }
    persistence.close();
  }
}
