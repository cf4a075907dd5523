package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.TrialResult;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.util.List;
import java.util.Set;

/**
 * New versions that have started beside the old ones and passed every check, but that nobody sees
 * yet.
 *
 * @param replaced the packs that it updates, rewires or removes
 */
record Rollout(Set<String> replaced, List<PackVersion> fresh) {
  /** The new versions of these packs. */
  List<PackVersion> among(Set<String> names) {
    return fresh.stream().filter(instance -> names.contains(instance.name())).toList();
  }

  /** The entry, with the effects on the pack that it is about. */
  Entry completing(Entry entry) {
    return new Entry(
        entry.caller(), entry.action(), entry.target(), entry.detail() + effects(entry.target()));
  }

  /** Adds to a change what the new versions' modules chose. */
  DesiredState noteChoices(DesiredState desired) {
    DesiredState noted = desired;
    for (PackVersion instance : fresh) {
      noted =
          noted.withPack(
              instance.name(),
              pack -> instance.matches(pack) ? pack.withHolds(instance.holds()) : pack);
    }
    return noted;
  }

  /**
   * What the pack's modules chose, how its trial went and who was rewired to it, as the end of an
   * audit entry.
   */
  String effects(String name) {
    StringBuilder words = new StringBuilder();
    for (PackVersion instance : among(Set.of(name))) {
      if (!instance.holds().isEmpty()) {
        words.append("; its modules chose ").append(instance.holds());
      }
      for (TrialResult trial : instance.trials()) {
        words.append(
            "; %d of %d sampled %s answers change"
                .formatted(trial.gained() + trial.lost(), trial.asked(), trial.point()));
      }
    }
    List<String> rewired = replaced.stream().filter(other -> !other.equals(name)).toList();
    return words + (rewired.isEmpty() ? "" : "; rewired " + rewired);
  }
}
