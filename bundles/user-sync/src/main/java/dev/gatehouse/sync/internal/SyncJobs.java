package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.ConcurrencyLimit;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.sync.NewSyncJob;
import dev.gatehouse.sync.SyncJob;
import dev.gatehouse.sync.SyncJobEdit;
import dev.gatehouse.sync.SyncOutcome;
import dev.gatehouse.sync.SyncPreview;
import dev.gatehouse.sync.SyncReport;
import dev.gatehouse.sync.SyncRun;
import dev.gatehouse.sync.SyncService;
import dev.gatehouse.sync.SyncTest;
import dev.gatehouse.sync.SyncTestResult;
import dev.gatehouse.users.plan.Planner;
import dev.gatehouse.users.plan.SyncScope;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/** The operations on sync jobs. */
final class SyncJobs implements SyncService, SyncScope, AutoCloseable {
  /** Each holds a whole source in memory, and no lease limits them. */
  private static final int MAX_PREVIEWS = 4;

  private static final int TEST_USERS = 5;
  private static final Duration TEST_TIME = Duration.ofSeconds(60);

  private final SyncSourceFinder sources;
  private final AuditLog audit;
  private final Clock clock;
  private final JobStore jobs;
  private final RunHistory history;
  private final Leases leases;
  private final Syncer syncer;
  private final SyncRunner runner;
  private final Scheduler scheduler;
  private final ConcurrencyLimit previews =
      new ConcurrencyLimit(
          MAX_PREVIEWS, MAX_PREVIEWS + " previews are running already; wait for one to end");

  SyncJobs(
      Host host,
      SharedState state,
      Planner planner,
      SyncSourceFinder sources,
      AuditLog audit,
      Metrics metrics,
      Clock clock) {
    this.sources = sources;
    this.audit = audit;
    this.clock = clock;
    jobs = new JobStore(state);
    history = new RunHistory(state, host.settings().get(SyncSettings.HISTORY));
    leases = new Leases(state, host.nodeId(), host.settings().get(SyncSettings.LEASE));
    syncer = new Syncer(sources, planner);
    runner =
        new SyncRunner(
            jobs, history, leases, syncer, new RunLog(audit, metrics), host.nodeId(), clock);
    scheduler = new Scheduler(jobs, runner, metrics, clock);
  }

  /** Follows the schedules, whenever the host is ready. */
  void start(BooleanSupplier ready) {
    scheduler.start(ready);
  }

  /** What the scheduler does for a job at each tick. */
  void runIfDue(String id) {
    runner.runIfDue(id);
  }

  @Override
  public void close() {
    runner.stop();
    scheduler.close();
    leases.close();
  }

  @Override
  public boolean includes(ExternalUser person) {
    return jobs.all().stream()
        .filter(job -> job.source().equals(person.source()))
        .anyMatch(
            job ->
                sources.includes(job.type(), job.settings(), person.externalId(), person.name()));
  }

  @Override
  public List<SourceType> sourceTypes() {
    return sources.types();
  }

  @Override
  public List<SyncJob> jobs() {
    return jobs.all().stream().map(this::view).toList();
  }

  @Override
  public SyncJob job(String id) {
    return view(jobs.get(id));
  }

  @Override
  public SyncJob create(Caller caller, NewSyncJob request) {
    JobSettings settings = sources.configure(request.type(), JobSettings.NONE, request.settings());
    JobDefinition job = JobDefinition.of(request, settings, clock.instant());
    caller.confirm();
    jobs.add(job);
    audit.record(caller, "sync.job.create", job.id(), summary(job));
    return view(job);
  }

  @Override
  public SyncJob update(Caller caller, String id, SyncJobEdit edit) {
    JobDefinition before = jobs.get(id);
    Map<String, String> changes = Objects.requireNonNullElse(edit.settings(), Map.of());
    // Without the source, so that a job whose pack is gone can still be paused.
    JobSettings settings =
        changes.isEmpty()
            ? before.settings()
            : sources.configure(before.type(), before.settings(), changes);
    JobDefinition after = before.with(edit, settings, clock.instant());
    caller.confirm();
    jobs.replace(before, after);
    audit.record(
        caller,
        "sync.job.update",
        id,
        summary(after) + ", settings given " + new TreeSet<>(changes.keySet()));
    return view(after);
  }

  @Override
  public void delete(Caller caller, String id) {
    JobDefinition job = jobs.get(id);
    Leases.Lease lease = leases.take(id, () -> jobs.status(id).running());
    try (lease) {
      history.clear(id);
      jobs.remove(id);
    }
    audit.record(caller, "sync.job.delete", id, summary(job));
  }

  @Override
  public SyncTestResult test(Caller caller, SyncTest test) {
    JobDefinition job = test.jobId() == null ? null : jobs.get(test.jobId());
    String type = job == null ? test.type() : job.type();
    if (type == null || (test.type() != null && !test.type().equals(type))) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "type", "Give either jobId, or type with its settings");
    }
    JobSettings settings =
        sources.configure(
            type,
            job == null ? JobSettings.NONE : job.settings(),
            Objects.requireNonNullElse(test.settings(), Map.of()));
    audit.record(caller, "sync.test", job == null ? type : job.id(), "type " + type);
    try {
      SourceRead reading = sources.read(type, settings, TEST_TIME, TEST_USERS, Progress.NONE);
      List<String> names =
          reading.entries().stream()
              .filter(entry -> entry.kind() == EntryKind.USER)
              .map(SyncJobs::label)
              .toList();
      return new SyncTestResult(
          true, "The source answers and has users", names, reading.warnings());
    } catch (GatehouseException e) {
      return new SyncTestResult(false, String.valueOf(e.getMessage()), List.of(), List.of());
    }
  }

  @Override
  public SyncPreview preview(String id, Progress progress) {
    JobDefinition job = jobs.get(id);
    long ticket = previews.enter();
    try {
      Syncer.Result result = syncer.preview(job, progress);
      return new SyncPreview(
          result.report(), result.changes().stream().limit(RunHistory.CHUNK).toList());
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.CANCELLED) {
        throw e;
      }
      return new SyncPreview(
          SyncReport.of(SyncOutcome.FAILED, String.valueOf(e.getMessage())), List.of());
    } finally {
      previews.leave(ticket);
    }
  }

  @Override
  public SyncRun run(Caller caller, String id, Progress progress) {
    return findRun(id, runner.run(caller, jobs.get(id).id(), null, progress).number());
  }

  @Override
  public SyncRun approve(Caller caller, String id, long number, Progress progress) {
    return findRun(id, runner.run(caller, id, findRun(id, number).number(), progress).number());
  }

  @Override
  public Page<SyncRun> history(String id, PageRequest page) {
    List<Long> approvable = approvable(id);
    return history.runs(id, page).map(run -> marked(run, approvable));
  }

  @Override
  public SyncRun findRun(String id, long number) {
    List<Long> approvable = approvable(id);
    SyncRun run = history.find(id, number);
    if (run == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND, "The sync job " + id + " has no run " + number + " in its history");
    }
    return marked(run, approvable);
  }

  @Override
  public Page<Change> changes(String id, long number, PageRequest page) {
    return history.changes(id, findRun(id, number).number(), page);
  }

  private List<Long> approvable(String id) {
    JobDefinition job = jobs.get(id);
    return jobs.status(id).approvable(job);
  }

  private SyncJob view(JobDefinition job) {
    JobStatus status = jobs.status(job.id());
    List<Long> approvable = status.approvable(job);
    SyncRun last = history.find(job.id(), status.lastRun());
    return new SyncJob(
        job.id(),
        job.type(),
        job.source(),
        job.settings().shownSettings(),
        job.settings().shownSecrets(),
        job.timing().schedule(),
        job.timing().timeZone(),
        job.timing().enabled(),
        job.limits().vanished(),
        job.limits().percent(),
        job.limits().allowance(),
        job.limits().timeoutSeconds(),
        job.due(status),
        last == null ? null : marked(last, approvable),
        approvable.isEmpty() ? null : approvable.get(approvable.size() - 1));
  }

  private static SyncRun marked(SyncRun run, List<Long> approvable) {
    return approvable.contains(run.number()) ? run.asApprovable() : run;
  }

  private static String label(Entry entry) {
    return Objects.requireNonNullElse(entry.name(), entry.id());
  }

  private static String summary(JobDefinition job) {
    return "type "
        + job.type()
        + ", source "
        + job.source()
        + ", schedule "
        + Objects.requireNonNullElse(job.timing().schedule(), "none")
        + (job.timing().enabled() ? "" : " (paused)")
        + ", vanished "
        + job.limits().vanished()
        + ", limit "
        + job.limits().percent()
        + "% beyond "
        + job.limits().allowance();
  }
}
