package dev.gatehouse.extensions;

import dev.gatehouse.api.GatehouseException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** How a host bundle takes part in the swaps of a point that it has registered. */
@ConsumerType
public interface PointOwner<S> {
  /**
   * A switch that is about to happen. A point of the mode {@code ONE} has at most one extension.
   *
   * @param serving the extensions that answer now
   * @param next those that would answer; the new ones have started and can be called
   */
  record Switch<S>(List<Extension<S>> serving, List<Extension<S>> next) {
    /** The extensions that do not serve yet. */
    public List<Extension<S>> arriving() {
      return next.stream().filter(extension -> !serving.contains(extension)).toList();
    }
  }

  /**
   * Runs when new versions have started and before any of them serves, if they change who answers.
   * That includes the host's start. A service that a pack registers while it serves is not shown.
   *
   * @throws GatehouseException to refuse the new versions; its message is shown as the cause
   */
  default void beforeSwitch(Switch<S> change) {}

  /**
   * The questions with which to try a new strategy for a point of the mode {@code ONE}, or null for
   * no trial. One that fails on all that the serving one answers is refused, unless it is forced.
   */
  default @Nullable TrialSample<S> sample() {
    return null;
  }

  /** Runs after any change in who answers, maybe on two threads at once. It must not block. */
  default void afterSwitch() {}

  /**
   * Whether a strategy says that it may run on its callers' threads. It is asked once, on the
   * strategy's own threads.
   */
  default boolean neverBlocks(S strategy) {
    return false;
  }

  /** Whether shadow runs rehearse this point. At most one point may say so. */
  default boolean isRehearsed() {
    return false;
  }
}
