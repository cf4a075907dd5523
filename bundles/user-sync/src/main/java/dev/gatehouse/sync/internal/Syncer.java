package dev.gatehouse.sync.internal;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.host.Caller;
import dev.gatehouse.sync.SyncOutcome;
import dev.gatehouse.sync.SyncReport;
import dev.gatehouse.users.plan.Ownership;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Planner;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads a job's source and takes it through the planner. */
final class Syncer {
  /**
   * What came of a read, and the changes to keep of it, and for how long scheduled runs must not
   * try the source again.
   */
  record Result(SyncReport report, List<Change> changes, Duration pause) {
    static Result of(SyncOutcome outcome, String message) {
      return new Result(SyncReport.of(outcome, message), List.of(), Duration.ZERO);
    }
  }

  private final SyncSourceFinder sources;
  private final Planner planner;

  Syncer(SyncSourceFinder sources, Planner planner) {
    this.sources = sources;
    this.planner = planner;
  }

  Result preview(JobDefinition job, Progress progress) {
    SourceRead reading = read(job, progress);
    return result(
        new PlanReview(planner.plan(request(job, reading), progress), job.limits(), null), reading);
  }

  /**
   * Applies the source, if the plan passes review.
   *
   * @param fence runs inside the transaction, just before writing, and throws to prevent it
   */
  Result apply(
      JobDefinition job, @Nullable List<Change> approved, Runnable fence, Progress progress) {
    SourceRead reading = read(job, progress);
    AtomicReference<PlanReview> reviewed = new AtomicReference<>();
    Plan plan =
        planner.apply(
            request(job, reading),
            last -> {
              PlanReview review = new PlanReview(last, job.limits(), approved);
              reviewed.set(review);
              fence.run();
              return review.mayApply();
            },
            progress);
    PlanReview review = reviewed.get();
    return result(
        review == null || !plan.errors().isEmpty()
            ? new PlanReview(plan, job.limits(), approved)
            : review,
        reading);
  }

  private SourceRead read(JobDefinition job, Progress progress) {
    return sources.read(
        job.type(),
        job.settings(),
        Duration.ofSeconds(job.limits().timeoutSeconds()),
        Integer.MAX_VALUE,
        progress);
  }

  /** An administrator defined the job, so it acts with the host's rights whoever starts it. */
  private static PlanRequest request(JobDefinition job, SourceRead reading) {
    return new PlanRequest(
        Caller.system("sync"),
        job.id(),
        reading.entries(),
        new Ownership(
            job.source(), job.limits().vanished(), reading.managed(), reading.locations()));
  }

  private static Result result(PlanReview review, SourceRead reading) {
    return new Result(review.report(reading), review.changes(), Duration.ZERO);
  }
}
