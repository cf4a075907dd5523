package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.PointRoute;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Tries again the classes in force whose constructors failed. It takes a fresh copy of the pack,
 * because the JVM never runs a failed static initialiser a second time.
 */
final class ConstructorRetries {
  private final ExtensionRouter router;
  private final StartFailureMemory startFailures;
  private final DeploymentLog deploymentLog;

  ConstructorRetries(
      ExtensionRouter router, StartFailureMemory startFailures, DeploymentLog deploymentLog) {
    this.router = router;
    this.startFailures = startFailures;
    this.deploymentLog = deploymentLog;
  }

  void retry(DesiredStore.Revision stored, long generation, Consumer<Set<String>> restart) {
    for (PointRoute<?> slot : router.table().slots().values()) {
      if (router.table().binding(slot.point().id()) instanceof Binding.Missing missing) {
        PackVersion holder = missing.holder();
        if (holder != null
            && holder.matches(stored.desired().pack(holder.name()))
            && holder.classes().failedToConstruct(missing.className())) {
          Set<String> names = Set.of(holder.name());
          try {
            startFailures.unlessHopeless(
                StartFailureMemory.goals(stored.desired(), names),
                generation,
                () -> restart.accept(names));
            deploymentLog.warn(
                "Pack " + holder.name() + " has recovered: " + missing.className() + " answers");
          } catch (PackFailure again) {
            // The constructor's failure is in the log and in the pack's status already.
          }
        }
      }
    }
  }
}
