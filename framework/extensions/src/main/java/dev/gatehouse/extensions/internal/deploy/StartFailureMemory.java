package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what would not start on this node, so that a pack's code is not run again and again. A
 * try is repeated after a pause that doubles, and one that waits also after each switch.
 */
final class StartFailureMemory {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(30);
  private static final int MAX_DOUBLINGS = 7;

  /** One pack as it should be; without a checksum, removed. */
  record Goal(
      String name,
      @Nullable String checksum,
      Map<String, String> settings,
      boolean shadow,
      boolean forced) {
    static Goal of(StoredPack pack, @Nullable Release release, boolean shadow) {
      return new Goal(
          pack.name(),
          release == null ? null : release.checksum(),
          pack.settings(),
          shadow,
          release != null && release.forced());
    }
  }

  private record FailedStart(PackFailure failure, long generation, int count, long until) {}

  private final Map<Set<Goal>, FailedStart> known = new HashMap<>();
  private final LongSupplier nanos;

  StartFailureMemory(LongSupplier nanos) {
    this.nanos = nanos;
  }

  static Set<Goal> goals(DesiredState target, Set<String> names) {
    return names.stream()
        .map(target::pack)
        .map(pack -> Goal.of(pack, pack.current(), false))
        .collect(Collectors.toSet());
  }

  /** Runs the attempt, or throws the failure that it would only repeat. */
  void unlessHopeless(Set<Goal> goals, long generation, Runnable attempt) {
    FailedStart last = known.get(goals);
    if (last != null
        && nanos.getAsLong() - last.until() < 0
        && (!last.failure().waits() || last.generation() == generation)) {
      throw last.failure();
    }
    anyway(goals, generation, attempt);
  }

  void anyway(Set<Goal> goals, long generation, Runnable attempt) {
    try {
      attempt.run();
      known.remove(goals);
    } catch (PackFailure failure) {
      FailedStart last = known.get(goals);
      int count = last == null ? 0 : Math.min(last.count() + 1, MAX_DOUBLINGS);
      long until = nanos.getAsLong() + (FIRST_PAUSE.toNanos() << count);
      known.put(goals, new FailedStart(failure, generation, count, until));
      throw failure;
    }
  }

  /** Forgets the tries of jars and settings that are no longer wanted. */
  void keepOnly(DesiredState desired) {
    Set<String> checksums = desired.checksums();
    known
        .keySet()
        .removeIf(
            goals ->
                goals.stream()
                    .anyMatch(
                        goal ->
                            !goal.settings().equals(desired.pack(goal.name()).settings())
                                || (goal.checksum() == null
                                    ? desired.pack(goal.name()).exists()
                                    : !checksums.contains(goal.checksum()))));
  }
}
