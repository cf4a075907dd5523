package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Explanation.Step;
import dev.gatehouse.api.catalog.Explanation.StepKind;
import dev.gatehouse.api.catalog.Resource;
import java.util.List;

/**
 * A strategy's answer, or its failure to give one. It holds nothing of the pack, and explains
 * itself only on demand.
 */
record StrategyVerdict(
    Basis basis, boolean allowed, String decidedBy, String givenReason, AccessRequest request)
    implements ExplainedVerdict {
  private static final int MAX_REASON = 2000;

  @Override
  public String reason() {
    if (givenReason.isBlank()) {
      return decidedBy + " gave no reason.";
    }
    if (givenReason.length() <= MAX_REASON) {
      return givenReason;
    }
    boolean splitsPair = Character.isLowSurrogate(givenReason.charAt(MAX_REASON));
    return givenReason.substring(0, splitsPair ? MAX_REASON - 1 : MAX_REASON) + "...";
  }

  @Override
  public boolean failed() {
    return basis == Basis.STRATEGY_FAILED;
  }

  @Override
  public Explanation explain() {
    Subject user = request.subject();
    Resource resource = request.resource();
    return new Explanation(
        allowed,
        decidedBy,
        reason(),
        basis,
        List.of(new Step(StepKind.USER, user.id(), user.name())),
        null,
        List.of(new Step(StepKind.RESOURCE, resource.id(), resource.name())),
        null);
  }

  @Override
  public String toString() {
    return (allowed ? "ALLOW: " : "DENY: ") + reason();
  }
}
