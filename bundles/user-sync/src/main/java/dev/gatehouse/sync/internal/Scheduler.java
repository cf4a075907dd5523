package dev.gatehouse.sync.internal;

import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.SharedState;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the jobs that are due. Every node runs one, and the lease decides which of them acts. It
 * asks the database only after a change, or while a job is due or running.
 */
final class Scheduler implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
  private static final Duration TICK = Duration.ofSeconds(1);

  private record Known(JobDefinition job, JobStatus status, @Nullable Instant due) {}

  private final JobStore jobs;
  private final SyncRunner runner;
  private final Metrics metrics;
  private final Clock clock;
  private final AtomicBoolean stale = new AtomicBoolean(true);
  private final Set<String> busy = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService ticks =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("gatehouse-sync-scheduler"));
  private final ExecutorService runs =
      Executors.newCachedThreadPool(DaemonThreads.named("gatehouse-sync-run"));
  private final SharedState.Watch watch;
  private volatile Map<String, Known> known = Map.of();
  private boolean failing;

  Scheduler(JobStore jobs, SyncRunner runner, Metrics metrics, Clock clock) {
    this.jobs = jobs;
    this.runner = runner;
    this.metrics = metrics;
    this.clock = clock;
    watch = jobs.watch(() -> stale.set(true));
  }

  void start(BooleanSupplier ready) {
    ticks.scheduleWithFixedDelay(
        () -> {
          if (ready.getAsBoolean()) {
            tick();
          }
        },
        TICK.toMillis(),
        TICK.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    watch.close();
    // No interrupt: it would close the embedded database's file under a run that is writing.
    ticks.shutdown();
    runs.shutdown();
    try {
      if (!runs.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.warn("A sync run did not stop in time, and is abandoned");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void tick() {
    try {
      if (stale.getAndSet(false)) {
        reload();
      }
      known.forEach(
          (id, job) -> {
            boolean due = job.due() != null && !job.due().isAfter(clock.instant());
            if ((due || job.status().running()) && busy.add(id)) {
              runs.execute(() -> run(id));
            }
          });
      failing = false;
    } catch (RuntimeException e) {
      stale.set(true);
      if (!failing && !ticks.isShutdown()) {
        LOG.warn("Sync schedules cannot be read, and wait until they can: {}", e.toString());
      }
      failing = true;
    }
  }

  private void run(String id) {
    try {
      runner.runIfDue(id);
    } catch (RuntimeException e) {
      LOG.warn("The sync job {} could not be run or recorded: {}", id, e.toString());
    } finally {
      stale.set(true);
      busy.remove(id);
    }
  }

  private void reload() {
    Map<String, Known> all = new HashMap<>();
    for (JobDefinition job : jobs.all()) {
      JobStatus status = jobs.status(job.id());
      all.put(job.id(), new Known(job, status, job.due(status)));
      gauge(
          "gatehouse_sync_last_success_timestamp_seconds",
          "When the job last brought the directory into step, on any node; 0 if never.",
          job.id(),
          now ->
              Objects.requireNonNullElse(now.status().lastSuccess(), Instant.EPOCH)
                  .getEpochSecond());
      gauge(
          "gatehouse_sync_awaiting_approval",
          "1 while a stopped run waits for approval.",
          job.id(),
          now -> now.status().approvable(now.job()).isEmpty() ? 0L : 1L);
    }
    known = all;
  }

  private void gauge(String name, String help, String id, Function<Known, Long> value) {
    metrics.gauge(
        name,
        help,
        () -> {
          Known job = known.get(id);
          return job == null ? Double.NaN : value.apply(job);
        },
        "sync_job",
        id);
  }
}
