package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.util.Map;
import java.util.Set;

/** Keeps this node's copy of the shadow pack in step with the stored run, and with its settings. */
final class ShadowFollower {
  private final ExtensionRouter router;
  private final Rollouts rollouts;
  private final StartFailureMemory startFailures;

  ShadowFollower(ExtensionRouter router, Rollouts rollouts, StartFailureMemory startFailures) {
    this.router = router;
    this.rollouts = rollouts;
    this.startFailures = startFailures;
  }

  /** Adds to what was found why the shadow does not start. */
  void follow(DesiredStore.Revision stored, Map<String, PackFailure> found) {
    Release wanted = stored.desired().shadowRelease();
    PackVersion running = router.inputs().shadow();
    if (wanted == null) {
      if (running != null) {
        rollouts.showShadow(null, stored);
      }
      return;
    }
    StoredPack pack = stored.desired().pack(wanted.name());
    if (running != null
        && running.release().equals(wanted)
        && running.storedSettings().equals(pack.settings())
        && !rollouts.isShadowStale()) {
      return;
    }
    try {
      startFailures.unlessHopeless(
          Set.of(StartFailureMemory.Goal.of(pack, wanted, true)),
          rollouts.generation(),
          () -> rollouts.showShadow(rollouts.startShadow(wanted, pack.settings()), stored));
    } catch (PackFailure failure) {
      found.putIfAbsent(wanted.name(), failure);
      if (running != null) {
        rollouts.showShadow(null, stored);
      }
    }
  }
}
