package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import java.util.List;

/** An answer whose reason is already known. It holds nothing of the pack that gave it. */
record StatedVerdict(Explanation explain) implements ExplainedVerdict {
  /** A denial that has no chain to show. */
  static StatedVerdict denial(Basis basis, String decidedBy, String reason) {
    return new StatedVerdict(
        new Explanation(false, decidedBy, reason, basis, List.of(), null, List.of(), null));
  }

  @Override
  public boolean allowed() {
    return explain.allowed();
  }

  @Override
  public String decidedBy() {
    return explain.decidedBy();
  }

  @Override
  public String reason() {
    return explain.reason();
  }

  @Override
  public boolean failed() {
    return explain.basis() == Basis.STRATEGY_FAILED;
  }

  @Override
  public String toString() {
    return (allowed() ? "ALLOW: " : "DENY: ") + reason();
  }
}
