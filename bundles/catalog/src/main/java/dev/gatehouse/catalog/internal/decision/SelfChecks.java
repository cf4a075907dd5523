package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Answers users who ask about themselves. A resource they may not even reference gets the very
 * answer that a missing one gets, and no reason names such a resource.
 */
final class SelfChecks {
  private final Snapshot snapshot;
  private final List<Check> checks;
  private final CheckEvaluation evaluation;
  private final @Nullable String generalFailure;

  /**
   * For each check, the place in the evaluation of the question whether its resource is visible.
   */
  private final int[] visibility;

  SelfChecks(AuthorizerSource authorizerSource, Snapshot snapshot, List<Check> checks) {
    this.snapshot = snapshot;
    this.checks = checks;
    List<Check> asked = new ArrayList<>(checks);
    visibility = new int[checks.size()];
    for (int i = 0; i < visibility.length; i++) {
      Check check = checks.get(i);
      if (check.permission() == Permission.REFERENCE) {
        visibility[i] = i;
      } else {
        visibility[i] = asked.size();
        asked.add(
            new Check(check.userId(), check.resourceId(), Permission.REFERENCE, check.context()));
      }
    }
    evaluation = CheckEvaluation.of(authorizerSource, snapshot, asked);
    generalFailure = generalFailure(authorizerSource, snapshot, checks, evaluation, visibility);
  }

  /** A failure that says nothing of any one resource, and so is told for all that are not seen. */
  private static @Nullable String generalFailure(
      AuthorizerSource authorizerSource,
      Snapshot snapshot,
      List<Check> checks,
      CheckEvaluation evaluation,
      int[] visibility) {
    String cause =
        checks.stream()
            .filter(
                check ->
                    evaluation.gaveUp() || snapshot.resources().node(check.resourceId()) == null)
            .findFirst()
            .map(check -> evaluation.generalFailure(authorizerSource, snapshot, check))
            .orElse(null);
    if (cause != null || !evaluation.gaveUp()) {
      return cause;
    }
    List<Integer> unanswered =
        IntStream.range(0, checks.size())
            .filter(i -> evaluation.verdicts().get(visibility[i]).failed())
            .boxed()
            .toList();
    if (unanswered.isEmpty()) {
      return null;
    }
    Check first = checks.get(unanswered.get(0));
    ExplainedVerdict alone = CheckEvaluation.visibility(authorizerSource, snapshot, first);
    boolean others =
        unanswered.stream().anyMatch(i -> !checks.get(i).resourceId().equals(first.resourceId()));
    // If there is an answer now, the batch was at fault. A denial settles this one resource.
    return alone.allowed() || (!alone.failed() && others)
        ? evaluation.verdicts().get(visibility[unanswered.get(0)]).reason()
        : null;
  }

  /** The verdicts as they were given, which the user must not see. */
  List<ExplainedVerdict> unfiltered() {
    return evaluation.verdicts().subList(0, checks.size());
  }

  List<ExplainedVerdict> verdicts() {
    return IntStream.range(0, checks.size()).mapToObj(this::verdict).toList();
  }

  private ExplainedVerdict verdict(int index) {
    Check check = checks.get(index);
    ExplainedVerdict verdict = evaluation.verdicts().get(index);
    Principal user = snapshot.directory().principal(check.userId());
    if (user == null || !user.active()) {
      return verdict;
    }
    String outage = evaluation.outage();
    if (outage != null) {
      return StatedVerdict.denial(Basis.STRATEGY_FAILED, evaluation.decidedBy(), outage);
    }
    boolean visible =
        verdict.allowed()
            || evaluation.verdicts().get(visibility[index]).allowed()
            || check.resourceId().equals(Resource.ROOT);
    if (!visible && generalFailure != null) {
      return StatedVerdict.denial(Basis.STRATEGY_FAILED, evaluation.decidedBy(), generalFailure);
    }
    if (!visible) {
      String reason = ResourcePages.notFound(check.resourceId(), true);
      return StatedVerdict.denial(Basis.UNKNOWN_RESOURCE, evaluation.decidedBy(), reason);
    }
    if (!(verdict instanceof BuiltInVerdict builtIn)) {
      return verdict;
    }
    // A pack was not asked about the resources above, so under one they all stay unnamed.
    boolean noPack = evaluation.decidedBy().equals(Verdict.BUILT_IN);
    return new StatedVerdict(
        builtIn.explain(
            above ->
                noPack
                    && new BuiltInVerdict(snapshot, user.id(), above.id(), Permission.REFERENCE)
                        .allowed()));
  }
}
