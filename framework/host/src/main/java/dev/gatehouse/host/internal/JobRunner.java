package dev.gatehouse.host.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Jobs;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each job on a thread of its own, and remembers the latest. */
@Component(immediate = true)
public final class JobRunner implements Jobs {
  static final int MAX_RUNNING = 8;
  static final int MAX_KEPT = 32;

  private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);

  private final Map<String, RunningJob> jobs = new LinkedHashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("gatehouse-job"));

  @Override
  public synchronized Job start(Caller caller, String kind, Function<Progress, Object> work) {
    List<RunningJob> ended = jobs.values().stream().filter(job -> !job.running()).toList();
    if (jobs.size() - ended.size() >= MAX_RUNNING) {
      throw GatehouseException.throttled(
          MAX_RUNNING + " jobs are running already; wait for one to end", untilOneEnds());
    }
    if (jobs.size() >= MAX_KEPT) {
      forget(ended.get(0));
    }
    RunningJob job = new RunningJob(caller, kind, work);
    jobs.put(job.id(), job);
    Job started = job.view();
    threads.execute(job);
    return started;
  }

  @Override
  public Job get(Caller caller, String id) {
    return find(caller, id).view();
  }

  @Override
  public Job cancel(Caller caller, String id) {
    RunningJob job = find(caller, id);
    job.cancel();
    return job.view();
  }

  /** By the jobs' own progress. One that reports none may end at any moment. */
  private Duration untilOneEnds() {
    return Duration.ofSeconds(
        Math.max(
            1,
            jobs.values().stream()
                .filter(RunningJob::running)
                .mapToLong(job -> Objects.requireNonNullElse(job.view().secondsLeft(), 0L))
                .min()
                .orElse(0)));
  }

  @Deactivate
  void stop() throws InterruptedException {
    synchronized (this) {
      jobs.values().forEach(RunningJob::cancel);
    }
    // No interrupt: it would close the embedded database's file under a job that is writing.
    threads.shutdown();
    if (!threads.awaitTermination(5, TimeUnit.SECONDS)) {
      LOG.warn("A job did not stop when cancelled, and is abandoned");
    }
  }

  private void forget(RunningJob job) {
    jobs.remove(job.id());
    if (job.view().result() instanceof Closeable held) {
      try {
        held.close();
      } catch (IOException e) {
        LOG.warn("The result of the job {} could not be released", job.id(), e);
      }
    }
  }

  private synchronized RunningJob find(Caller caller, String id) {
    RunningJob job = jobs.get(id);
    if (job == null || !job.visibleTo(caller)) {
      throw new GatehouseException(ErrorCode.NOT_FOUND, "You have no job " + id + " on this node");
    }
    return job;
  }
}
