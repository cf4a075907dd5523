package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.ExtensionRegistry;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** One version's side of the registry. */
public final class PackRegistry implements ExtensionRegistry {
  private final ExtensionRouter router;
  private final Bundle bundle;

  private PackRegistry(ExtensionRouter router, Bundle bundle) {
    this.router = router;
    this.bundle = bundle;
  }

  /** Makes one for each bundle that asks. */
  public static ServiceFactory<ExtensionRegistry> factory(ExtensionRouter router) {
    return new ServiceFactory<>() {
      @Override
      public ExtensionRegistry getService(Bundle bundle, ServiceRegistration<ExtensionRegistry> r) {
        return new PackRegistry(router, bundle);
      }

      @Override
      public void ungetService(
          Bundle bundle, ServiceRegistration<ExtensionRegistry> r, ExtensionRegistry service) {}
    };
  }

  @Override
  public void register(ExtensionPoint<?> point) {
    PackVersion owner = router.requirePack(bundle, "register an extension point");
    // While it starts, the pack that has the id now may be on its way out in the same switch.
    if (owner.isLive()) {
      PointRules.requireFree(router.inputs(), point, owner.name());
    }
    owner.register(point);
  }

  @Override
  public void choose(ExtensionPoint<?> point, String className) {
    router.choose(bundle, point, className);
  }

  @Override
  public <S> void choose(ExtensionPoint<S> point, S implementation) {
    router.choose(bundle, point, implementation);
  }

  @Override
  public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return router.call(bundle, point, call);
  }

  @Override
  public <S, R> List<Outcome<R>> callAll(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return router.callAll(bundle, point, call);
  }
}
