package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Explanation.Step;
import dev.gatehouse.api.catalog.Explanation.StepKind;
import dev.gatehouse.api.catalog.Resource;
import java.util.List;

/** An answer whose reason is already known. It holds nothing of the pack that gave it. */
record StatedVerdict(Explanation explain) implements ExplainedVerdict {
  private static final int MAX_REASON = 2000;

  /** A strategy's answer, or its failure to give one. */
  static StatedVerdict of(
      Basis basis, boolean allowed, String className, String reason, AccessRequest request) {
    Subject user = request.subject();
    Resource resource = request.resource();
    return new StatedVerdict(
        new Explanation(
            allowed,
            className,
            reason.isBlank() ? className + " gave no reason." : shortened(reason),
            basis,
            List.of(new Step(StepKind.USER, user.id(), user.name())),
            null,
            List.of(new Step(StepKind.RESOURCE, resource.id(), resource.name())),
            null));
  }

  /** A denial that has no chain to show. */
  static StatedVerdict denial(Basis basis, String decidedBy, String reason) {
    return new StatedVerdict(
        new Explanation(false, decidedBy, reason, basis, List.of(), null, List.of(), null));
  }

  private static String shortened(String reason) {
    if (reason.length() <= MAX_REASON) {
      return reason;
    }
    boolean splitsPair = Character.isLowSurrogate(reason.charAt(MAX_REASON));
    return reason.substring(0, splitsPair ? MAX_REASON - 1 : MAX_REASON) + "...";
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
