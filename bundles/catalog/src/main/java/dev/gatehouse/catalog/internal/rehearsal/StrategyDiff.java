package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.catalog.Comparisons.DiffReport;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckEvaluation;
import dev.gatehouse.catalog.internal.decision.ExplainedVerdict;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * One comparison of a candidate with the strategy in force, over the users and resources stored.
 */
final class StrategyDiff {
  private static final int BATCH = 100;

  /** An authorizer that hangs or always throws must not keep the job running for hours. */
  static final int MAX_FAILURES = 1000;

  private static final Duration MAX_TIME_FAILING = Duration.ofSeconds(20);
  private static final List<Permission> PERMISSIONS = List.of(Permission.values());

  private final Snapshot snapshot;
  private final AuthorizerSource current;
  private final AuthorizerSource candidate;
  private final Progress progress;
  private final List<String> userIds;
  private final List<String> resourceIds;
  private final SamplingOrder spread;
  private final long possible;
  private final long planned;
  private final DifferenceCounter tally = new DifferenceCounter();
  private long done;
  private int failures;
  private Duration timeFailing = Duration.ZERO;

  StrategyDiff(
      Snapshot snapshot,
      AuthorizerSource current,
      AuthorizerSource candidate,
      int maxChecks,
      Progress progress) {
    this.snapshot = snapshot;
    this.current = current;
    this.candidate = candidate;
    this.progress = progress;
    Directory directory = snapshot.directory();
    userIds =
        directory.accounts().stream()
            .map(account -> account.user().id())
            .filter(id -> Objects.requireNonNull(directory.principal(id)).active())
            .sorted()
            .toList();
    resourceIds = snapshot.resources().nodes().stream().map(ResourceNode::id).sorted().toList();
    spread = new SamplingOrder(userIds.size(), resourceIds.size());
    possible = (long) userIds.size() * resourceIds.size() * PERMISSIONS.size();
    planned = Math.min(possible, maxChecks);
  }

  DiffReport run(String className) {
    while (done < planned && !givenUp()) {
      List<Check> batch = new ArrayList<>();
      for (long step = done; step < Math.min(done + BATCH, planned); step++) {
        batch.add(check(step));
      }
      compare(batch);
    }
    report();
    String stopped =
        done == planned
            ? null
            : "Stopped after %d of %d checks, as too many calls to an authorizer failed."
                .formatted(done, planned);
    return new DiffReport(
        className,
        userIds.size(),
        resourceIds.size(),
        possible,
        planned < possible,
        stopped,
        tally.comparison());
  }

  private Check check(long step) {
    long cell = step / PERMISSIONS.size();
    return new Check(
        userIds.get(spread.row(cell)),
        resourceIds.get(spread.column(cell)),
        PERMISSIONS.get((int) (step % PERMISSIONS.size())));
  }

  private void compare(List<Check> batch) {
    report();
    List<ExplainedVerdict> now = ask(current, batch);
    List<ExplainedVerdict> then = ask(candidate, batch);
    for (int i = 0; i < batch.size(); i++) {
      Check check = batch.get(i);
      ExplainedVerdict before = confirmed(current, check, now.get(i));
      ExplainedVerdict after = confirmed(candidate, check, then.get(i));
      tally.add(snapshot, check, before, after);
      failures += after.failed() ? 1 : 0;
      done++;
      if (givenUp()) {
        return;
      }
    }
  }

  /** One bad check fails its whole batch, so each check of a failed batch is asked again alone. */
  private ExplainedVerdict confirmed(
      AuthorizerSource authorizerSource, Check check, ExplainedVerdict fromBatch) {
    if (!fromBatch.failed()) {
      return fromBatch;
    }
    report();
    return ask(authorizerSource, List.of(check)).get(0);
  }

  private List<ExplainedVerdict> ask(AuthorizerSource authorizerSource, List<Check> checks) {
    long start = System.nanoTime();
    CheckEvaluation evaluation = CheckEvaluation.of(authorizerSource, snapshot, checks);
    if (evaluation.failure().isPresent()) {
      timeFailing = timeFailing.plusNanos(System.nanoTime() - start);
    }
    return evaluation.verdicts();
  }

  private boolean givenUp() {
    return failures >= MAX_FAILURES || timeFailing.compareTo(MAX_TIME_FAILING) > 0;
  }

  private void report() {
    progress.report(planned < possible ? "sampling" : "comparing", done, planned);
  }
}
