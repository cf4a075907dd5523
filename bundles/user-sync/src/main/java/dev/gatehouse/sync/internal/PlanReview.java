package dev.gatehouse.sync.internal;

import dev.gatehouse.api.plan.Change;
import dev.gatehouse.sync.SyncOutcome;
import dev.gatehouse.sync.SyncReport;
import dev.gatehouse.users.plan.AccessLosses;
import dev.gatehouse.users.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Judges a plan: who loses access by it, and whether it may go ahead. */
final class PlanReview {
  private static final int MAX_REMARKS = 100;

  private final Plan plan;
  private final AccessLosses losses;
  private final @Nullable String objection;

  /** Takes the changes that an administrator was shown and has approved, or null. */
  PlanReview(Plan plan, JobDefinition.Limits limits, @Nullable List<Change> approved) {
    this.plan = plan;
    losses = new AccessLosses(plan, limits.unasked(), RunHistory.CHUNK);
    objection = approved == null ? losses.over("the job's") : beyond(approved);
  }

  boolean mayApply() {
    return plan.errors().isEmpty() && objection == null;
  }

  /** The changes to keep, losses first. A plan that waits for approval keeps every loss. */
  List<Change> changes() {
    int limit =
        outcome() == SyncOutcome.NEEDS_APPROVAL
            ? Math.max(RunHistory.CHUNK, losses.count())
            : RunHistory.CHUNK;
    return losses.changes(limit);
  }

  SyncReport report(SourceRead reading) {
    List<String> errors = RemarkText.lines(plan.errors(), reading.entries());
    List<String> warnings = new ArrayList<>(reading.warnings());
    warnings.addAll(RemarkText.lines(plan.warnings(), reading.entries()));
    int count = plan.changes().size();
    String message =
        switch (outcome()) {
          case REJECTED -> "The source's data has errors, such as for " + errors.get(0);
          case NEEDS_APPROVAL -> Objects.requireNonNull(objection);
          case UNCHANGED -> "The directory matches the source";
          default -> count + (count == 1 ? " change" : " changes");
        };
    return new SyncReport(
        outcome(),
        message,
        plan.counts(),
        count,
        losses.count(),
        errors.size(),
        errors.stream().limit(MAX_REMARKS).toList(),
        warnings.size(),
        warnings.stream().limit(MAX_REMARKS).toList());
  }

  private SyncOutcome outcome() {
    if (!mayApply()) {
      return plan.errors().isEmpty() ? SyncOutcome.NEEDS_APPROVAL : SyncOutcome.REJECTED;
    }
    return plan.changes().isEmpty() ? SyncOutcome.UNCHANGED : SyncOutcome.APPLIED;
  }

  private @Nullable String beyond(List<Change> approved) {
    long unseen = losses.beyond(approved);
    return unseen == 0
        ? null
        : "The source has changed since the approved run: "
            + losses.count()
            + " users would lose access, "
            + unseen
            + " of them in a way that run did not show";
  }
}
