package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.host.Caller;
import dev.gatehouse.sync.SyncOutcome;
import dev.gatehouse.sync.SyncReport;
import dev.gatehouse.sync.SyncRun;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a job under its lease, and records what came of it. */
final class SyncRunner {
  /** A run that keeps killing its node must not go on to kill them all. */
  static final int MAX_TAKEOVERS = 2;

  private static final Logger LOG = LoggerFactory.getLogger(SyncRunner.class);

  private final JobStore jobs;
  private final RunHistory history;
  private final Leases leases;
  private final Syncer syncer;
  private final RunLog log;
  private final String nodeId;
  private final Clock clock;
  private volatile boolean stopping;

  SyncRunner(
      JobStore jobs,
      RunHistory history,
      Leases leases,
      Syncer syncer,
      RunLog log,
      String nodeId,
      Clock clock) {
    this.jobs = jobs;
    this.history = history;
    this.leases = leases;
    this.syncer = syncer;
    this.log = log;
    this.nodeId = nodeId;
    this.clock = clock;
  }

  /** Runs a job on demand; with a number, as the approval of that stopped run. */
  SyncRun run(Caller caller, String id, @Nullable Long approves, Progress progress) {
    try (Leases.Lease lease = leases.take(id, () -> jobs.status(id).running())) {
      JobDefinition job = jobs.get(id);
      JobStatus status = jobs.status(id);
      if (approves != null && !status.approvable(job).contains(approves)) {
        throw new GatehouseException(
            ErrorCode.CONFLICT,
            "Run "
                + approves
                + " of "
                + id
                + " does not wait for approval: it did not stop, later runs have overtaken it, or the job was edited. Run the job again");
      }
      SyncRun.Trigger trigger =
          approves == null ? SyncRun.Trigger.MANUAL : SyncRun.Trigger.APPROVAL;
      return execute(job, begin(job, status, trigger, caller, approves), caller, lease, progress);
    }
  }

  /** Runs a job if its time has come or its last run was cut short, unless another node does. */
  void runIfDue(String id) {
    try (Leases.Lease lease = leases.tryTake(id)) {
      if (lease == null || stopping) {
        return;
      }
      JobDefinition job = jobs.get(id);
      JobStatus status = jobs.status(id);
      if (status.running() && (!job.timing().enabled() || status.takeovers() >= MAX_TAKEOVERS)) {
        markInterrupted(id, status);
        jobs.advance(
            id, status, status.ended(SyncOutcome.INTERRUPTED, job.revision(), clock.instant()));
        return;
      }
      Instant due = job.due(status);
      if (status.running() || (due != null && !due.isAfter(clock.instant()))) {
        Caller caller = Caller.system("sync");
        SyncRun.Trigger trigger =
            status.running() ? SyncRun.Trigger.TAKEOVER : SyncRun.Trigger.SCHEDULE;
        execute(job, begin(job, status, trigger, caller, null), caller, lease, Progress.NONE);
      }
    }
  }

  /** Makes the runs on this node end soon, and leaves them for another node or the next start. */
  void stop() {
    stopping = true;
  }

  private SyncRun begin(
      JobDefinition job,
      JobStatus status,
      SyncRun.Trigger trigger,
      Caller caller,
      @Nullable Long approves) {
    markInterrupted(job.id(), status);
    Instant now = clock.instant();
    JobStatus started = status.started(trigger, now);
    if (!jobs.advance(job.id(), status, started)) {
      throw new GatehouseException(
          ErrorCode.CONFLICT, "Another node just ran the sync job " + job.id());
    }
    SyncRun run =
        new SyncRun(
            job.id(),
            started.lastRun(),
            trigger,
            caller.name(),
            nodeId,
            now,
            null,
            approves,
            false,
            SyncReport.of(SyncOutcome.RUNNING, "Running"));
    history.put(run);
    return run;
  }

  /** Whoever holds the lease knows that a run still marked as running has no node. */
  private void markInterrupted(String id, JobStatus status) {
    SyncRun last = status.running() ? history.find(id, status.lastRun()) : null;
    if (last != null && last.ended() == null) {
      String message = "The node " + last.node() + " stopped or lost the database during the run";
      SyncRun ended =
          last.endedWith(clock.instant(), SyncReport.of(SyncOutcome.INTERRUPTED, message));
      history.put(ended);
      log.ended(Caller.system("sync"), ended);
    }
  }

  private SyncRun execute(
      JobDefinition job, SyncRun run, Caller caller, Leases.Lease lease, Progress progress) {
    Syncer.Result result = attempt(job, run, caller, lease, progress);
    SyncRun ended = run.endedWith(clock.instant(), result.report());
    history.putChanges(job.id(), run.number(), result.changes());
    history.put(ended);
    log.ended(caller, ended);
    SyncOutcome outcome = result.report().outcome();
    JobStatus status = jobs.status(job.id());
    // An interrupted run stays marked as running, which is what makes a node take it over.
    if (outcome != SyncOutcome.INTERRUPTED && status.lastRun() == run.number()) {
      JobStatus done = status.ended(outcome, job.revision(), clock.instant());
      JobStatus after =
          result.pause().isZero()
              ? done
              : done.paused(
                  new JobStatus.Pause(clock.instant().plus(result.pause()), job.revision()));
      if (jobs.advance(job.id(), status, after)) {
        status.stopped().stream()
            .filter(old -> !after.stopped().contains(old))
            .forEach(old -> history.shorten(job.id(), old.number()));
        history.prune(job.id(), run.number(), after.approvable(job));
      }
    }
    return ended;
  }

  private Syncer.Result attempt(
      JobDefinition job, SyncRun run, Caller caller, Leases.Lease lease, Progress progress) {
    Progress watched =
        (phase, done, total) -> {
          if (stopping || lease.lost()) {
            throw new GatehouseException(ErrorCode.CANCELLED, "The run was cut short");
          }
          progress.report(phase, done, total);
        };
    try {
      // Kept in the database, as each node and each restart would otherwise have tries of its own.
      Instant paused =
          run.trigger() == SyncRun.Trigger.SCHEDULE
              ? jobs.status(job.id()).pausedUntil(job, clock.instant())
              : null;
      if (paused != null) {
        return Syncer.Result.of(
            SyncOutcome.FAILED,
            "The source refused the job's account in an earlier run. So that the account is not locked, scheduled runs do not try again until "
                + paused
                + ". Correct the job's password, or run the job by hand");
      }
      List<Change> approved =
          run.approves() == null ? null : history.allChanges(job.id(), run.approves());
      return syncer.apply(
          job,
          approved,
          () -> {
            caller.confirm();
            fence(job, run, lease);
          },
          watched);
    } catch (SourceVersion.Refused e) {
      return new Syncer.Result(
          SyncReport.of(SyncOutcome.FAILED, String.valueOf(e.getMessage())), List.of(), e.pause);
    } catch (GatehouseException e) {
      if (stopping || lease.lost()) {
        return Syncer.Result.of(
            SyncOutcome.INTERRUPTED,
            "The node " + nodeId + (stopping ? " stopped" : " lost its lease") + " during the run");
      }
      return Syncer.Result.of(
          e.code() == ErrorCode.CANCELLED ? SyncOutcome.CANCELLED : SyncOutcome.FAILED,
          String.valueOf(e.getMessage()));
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.error("Run {} of the sync job {} failed", run.number(), job.id(), e);
      return Syncer.Result.of(
          SyncOutcome.FAILED,
          "The run failed unexpectedly; the log of the node " + nodeId + " has the cause");
    }
  }

  /**
   * Holding the lease now is not enough: it may have lapsed, served another node's whole run and
   * come free again, and then what this run read is older than what is stored.
   */
  private void fence(JobDefinition job, SyncRun run, Leases.Lease lease) {
    JobStatus status = lease.renew() ? jobs.status(job.id()) : null;
    if (status == null || !status.running() || status.lastRun() != run.number()) {
      lease.close();
      throw new GatehouseException(ErrorCode.CONFLICT, "Another node has taken the job over");
    }
    if (!jobs.get(job.id()).revision().equals(job.revision())) {
      throw new GatehouseException(
          ErrorCode.CANCELLED, "The job was edited during the run; run it again");
    }
  }
}
