package dev.gatehouse.extensions.internal.state;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the promotion of a shadow changed, so that a rollback can undo all of it.
 *
 * @param checksum the jar that holds the promoted class
 * @param replaced the pack's jar before it, or null if the pack was new
 * @param made the operator's choice that it made, if it needed one
 * @param displaced the operator's choice before that, if there was one
 */
public record Promotion(
    String point,
    String className,
    String checksum,
    @Nullable String replaced,
    DesiredState.@Nullable OperatorChoice made,
    DesiredState.@Nullable OperatorChoice displaced) {

  /** Whether it brought its jar, and did not merely choose from the serving one. */
  public boolean deployed() {
    return !checksum.equals(replaced);
  }

  /** Whether its choice is still the operator's. A later one is never taken back. */
  public boolean stillChooses(DesiredState desired) {
    return made != null && made.equals(desired.operator().get(point));
  }

  /** Puts the operator's earlier choice back. */
  public DesiredState withdrawChoice(DesiredState desired) {
    if (!stillChooses(desired)) {
      return desired;
    }
    Map<String, DesiredState.OperatorChoice> picks = new TreeMap<>(desired.operator());
    picks.compute(point, (same, promoted) -> displaced);
    return new DesiredState(desired.packs(), picks, desired.trial());
  }
}
