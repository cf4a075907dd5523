package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.Promotion;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.util.List;
import java.util.function.UnaryOperator;

/** Undoes the last change of a pack: an update, a promotion, or both if they were one. */
public final class Rollbacks {
  private static final String ACTION = "pack.rollback";

  private final ChangeCoordinator coordinator;
  private final DesiredStore store;
  private final DeploymentLog deploymentLog;

  public Rollbacks(ChangeCoordinator coordinator, DesiredStore store, DeploymentLog deploymentLog) {
    this.coordinator = coordinator;
    this.store = store;
    this.deploymentLog = deploymentLog;
  }

  void rollback(Caller caller, String name) {
    coordinator.superseding(name, desired -> undo(caller, desired, name));
  }

  private void undo(Caller caller, DesiredState desired, String name) {
    StoredPack pack = Deployments.existing(desired, name);
    Release serving = pack.current();
    Promotion promotion = desired.promotionOf(name);
    String undone = promotion == null ? "" : "; undid the promotion of " + promotion.className();
    UnaryOperator<DesiredState> withdraw =
        now ->
            promotion == null
                ? now
                : promotion.withdrawChoice(now).withPack(name, p -> p.without(promotion));
    if (serving != null && promotion != null && !promotion.deployed()) {
      store.update(withdraw, new Entry(caller, ACTION, name, serving.describe() + undone));
    } else if (!pack.previous().isEmpty()) {
      Release earlier = pack.previous().get(0);
      roll(
          new Entry(caller, ACTION, name, earlier.describe() + undone),
          now -> withdraw.apply(now).withPack(name, p -> p.rolledBackTo(earlier)));
    } else if (serving != null && pack.attempt() != null) {
      // The only good version is the one that serves, so the update is what is left to undo.
      store.update(
          now -> now.withPack(name, p -> p.withAttempt(null)),
          new Entry(caller, ACTION, name, serving.describe()));
    } else if (promotion != null && promotion.replaced() == null) {
      roll(
          new Entry(caller, ACTION, name, "no version" + undone),
          now -> withdraw.apply(now).withPack(name, StoredPack::undeployed));
    } else {
      throw new GatehouseException(
          ErrorCode.CONFLICT, "The pack " + name + " has no earlier good version to return to");
    }
  }

  private void roll(Entry entry, UnaryOperator<DesiredState> edit) {
    String name = entry.target();
    try {
      coordinator.apply(name, edit, rollout -> List.of(rollout.completing(entry)));
    } catch (PackFailure failure) {
      String detail = "rollback to " + entry.detail() + ": " + failure.reason();
      deploymentLog.record(new Entry(entry.caller(), "pack.reject", name, detail));
      throw failure;
    }
  }
}
