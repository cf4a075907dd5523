package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.store.Snapshot;
import java.util.Optional;

/** One check that a strategy has a say in: a {@link CheckEvaluation} without the lists. */
record SingleCheck(Snapshot snapshot, Check check, AccessRequest request)
    implements ExtensionCall<IResourcePermissionAuthorization, Optional<Decision>> {

  @Override
  public Optional<Decision> apply(IResourcePermissionAuthorization strategy) {
    return Optional.ofNullable(strategy.authorize(request));
  }

  ExplainedVerdict verdict(Outcome<Optional<Decision>> outcome) {
    if (outcome instanceof Outcome.Answered<Optional<Decision>> answered) {
      Decision decision = answered.value().orElse(null);
      return CheckEvaluation.answered(snapshot, check, answered.className(), decision, request);
    }
    if (outcome instanceof Outcome.Failed<Optional<Decision>> failed) {
      return CheckEvaluation.failure(failed.className(), failed.cause(), request);
    }
    return new BuiltInVerdict(snapshot, check);
  }
}
