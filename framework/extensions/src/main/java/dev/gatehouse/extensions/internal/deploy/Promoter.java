package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.OperatorChoices;
import dev.gatehouse.extensions.internal.choice.RoutingInputs;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.Promotion;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Puts a shadow in force, and stores with its pack what a rollback would have to undo. */
final class Promoter {
  private final ChangeCoordinator coordinator;
  private final DesiredStore store;
  private final ExtensionRouter router;

  Promoter(ChangeCoordinator coordinator, DesiredStore store, ExtensionRouter router) {
    this.coordinator = coordinator;
    this.store = store;
    this.router = router;
  }

  void promote(Caller caller, ExtensionPoint<?> point, boolean force) {
    router.inputs().requirePacksMayRun();
    coordinator.exclusively(desired -> promote(caller, point, ShadowRuns.running(desired), force));
  }

  private void promote(
      Caller caller, ExtensionPoint<?> point, DesiredState.Trial trial, boolean force) {
    Binding candidate = router.table().shadow();
    if (!(candidate instanceof Binding.Bound bound)) {
      String cause = candidate instanceof Binding.Missing missing ? missing.cause() : "try again";
      throw new GatehouseException(ErrorCode.CONFLICT, "The shadow cannot be promoted: " + cause);
    }
    Release release = trial.release();
    Release holder = release != null ? release : bound.instance().release();
    DesiredState.OperatorChoice pick =
        release != null && wins(point, trial, release)
            ? null
            : new DesiredState.OperatorChoice(trial.className(), caller.name(), Instant.now());
    UnaryOperator<DesiredState> edit =
        now -> {
          Release before = now.pack(holder.name()).current();
          Promotion promotion =
              new Promotion(
                  point.id(),
                  trial.className(),
                  holder.checksum(),
                  release == null ? holder.checksum() : before == null ? null : before.checksum(),
                  pick,
                  now.operator().get(point.id()));
          DesiredState next =
              ShadowRuns.ended(now, trial)
                  .withPack(
                      holder.name(),
                      pack ->
                          (release == null ? pack : pack.deployed(release.withForced(force)))
                              .with(promotion));
          return pick == null ? next : next.withOperatorChoice(point, pick);
        };
    String detail = trial.className() + OperatorChoices.origin(bound);
    Entry entry =
        new Entry(
            caller, "strategy.promote", point.id(), detail + (force ? Deployments.FORCED : ""));
    if (release != null) {
      Entry deployed = new Entry(caller, "pack.deploy", release.name(), release.describe());
      coordinator.apply(
          release.name(), edit, rollout -> List.of(rollout.completing(deployed), entry));
      return;
    }
    if (!force) {
      OperatorChoices.requireLinked(bound);
    }
    store.update(edit, entry);
  }

  /**
   * Whether the class would be in force without an operator's choice, once its pack is deployed.
   */
  private boolean wins(ExtensionPoint<?> point, DesiredState.Trial trial, Release release) {
    RoutingInputs now = router.inputs();
    RoutingInputs with =
        now.replacing(Set.of(release.name()), Stream.ofNullable(now.shadow()).toList());
    return RoutingTable.of(with).binding(point.id()).className().equals(trial.className());
  }
}
