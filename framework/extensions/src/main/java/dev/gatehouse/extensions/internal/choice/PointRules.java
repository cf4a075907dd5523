package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the registry demands of new versions before they serve. */
public final class PointRules {
  private PointRules() {}

  /** Refuses a point whose id the host has, or a pack other than the named one. */
  static void requireFree(RoutingInputs inputs, ExtensionPoint<?> point, @Nullable String pack) {
    String holder = inputs.hostPoints().containsKey(point.id()) ? "the host" : null;
    for (PackVersion other : inputs.live().values()) {
      if (!other.name().equals(pack)
          && other.contributions().points().stream().anyMatch(p -> p.id().equals(point.id()))) {
        holder = "the pack " + other.name();
      }
    }
    if (holder != null) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "The extension point " + point.id() + " belongs to " + holder + ": use another id");
    }
  }

  /** Refuses a new version that takes another's id, or whose service does not fit its point. */
  public static void requireFit(RoutingTable after, PackVersion fresh) {
    try {
      fresh.contributions().points().forEach(p -> requireFree(after.inputs(), p, fresh.name()));
    } catch (GatehouseException e) {
      throw new PackFailure(fresh.name(), String.valueOf(e.getMessage()));
    }
    after.slots().values().forEach(slot -> fresh.requireImplements(slot.point().type()));
  }

  /**
   * Lets the owner of each point refuse the switch.
   *
   * @param changed the pack to blame if no arriving extension names one
   */
  public static void askOwners(RoutingTable before, RoutingTable after, String changed) {
    after.slots().values().forEach(slot -> askOwner(before, slot, changed));
  }

  private static <S> void askOwner(RoutingTable before, PointRoute<S> next, String changed) {
    PointRoute<S> now = before.slot(next.point());
    List<Extension<S>> serving = now == null ? List.of() : now.extensions();
    if (serving.equals(next.extensions())) {
      return;
    }
    PointOwner.Switch<S> change = new PointOwner.Switch<>(serving, next.extensions());
    try {
      next.owner().beforeSwitch(change);
    } catch (GatehouseException e) {
      List<String> arriving =
          change.arriving().stream().map(Extension::pack).filter(Objects::nonNull).toList();
      throw new PackFailure(
          arriving.isEmpty() || arriving.contains(changed) ? changed : arriving.get(0),
          String.valueOf(e.getMessage()));
    }
  }
}
