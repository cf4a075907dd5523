package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.ExtensionRegistry;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.internal.runtime.Instance;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** One version's side of the registry. */
public final class PackRegistry implements ExtensionRegistry {
  private final Switchboard board;
  private final Bundle bundle;

  private PackRegistry(Switchboard board, Bundle bundle) {
    this.board = board;
    this.bundle = bundle;
  }

  /** Makes one for each bundle that asks. */
  public static ServiceFactory<ExtensionRegistry> factory(Switchboard board) {
    return new ServiceFactory<>() {
      @Override
      public ExtensionRegistry getService(Bundle bundle, ServiceRegistration<ExtensionRegistry> r) {
        return new PackRegistry(board, bundle);
      }

      @Override
      public void ungetService(
          Bundle bundle, ServiceRegistration<ExtensionRegistry> r, ExtensionRegistry service) {}
    };
  }

  @Override
  public void register(ExtensionPoint<?> point) {
    Instance owner = board.requirePack(bundle, "register an extension point");
    // While it starts, the pack that has the id now may be on its way out in the same switch.
    if (owner.isLive()) {
      PointRules.requireFree(board.lineup(), point, owner.name());
    }
    owner.register(point);
  }

  @Override
  public void choose(ExtensionPoint<?> point, String className) {
    board.choose(bundle, point, className);
  }

  @Override
  public <S> void choose(ExtensionPoint<S> point, S implementation) {
    board.choose(bundle, point, implementation);
  }

  @Override
  public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return board.call(bundle, point, call);
  }

  @Override
  public <S, R> List<Outcome<R>> callAll(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return board.callAll(bundle, point, call);
  }
}
