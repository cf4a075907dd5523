package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.state.SharedState;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands out the right to run a job, to one holder among all nodes, and keeps it renewed. */
final class Leases implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Leases.class);

  private static final Duration MOMENT = Duration.ofSeconds(5);

  private final SharedState state;
  private final String nodeId;
  private final Duration time;
  private final ScheduledThreadPoolExecutor renewals =
      new ScheduledThreadPoolExecutor(1, DaemonThreads.named("gatehouse-sync-lease"));

  Leases(SharedState state, String nodeId, Duration time) {
    this.state = state;
    this.nodeId = nodeId;
    this.time = time;
    renewals.setRemoveOnCancelPolicy(true);
  }

  /** The job's lease, or null if someone has it. */
  @Nullable Lease tryTake(String jobId) {
    // A holder of its own for each run, so that two runs on one node exclude each other too.
    String holder = nodeId + "/" + UUID.randomUUID();
    return state.acquire(name(jobId), holder, time) ? new Lease(name(jobId), holder) : null;
  }

  /**
   * The job's lease, or a refusal. A scheduler holds it for a moment just to look, and a run for a
   * moment after its end, so that much is waited for.
   *
   * @param running whether the job is marked as running, which makes waiting pointless
   */
  Lease take(String jobId, BooleanSupplier running) {
    long start = System.nanoTime();
    Lease lease = tryTake(jobId);
    while (lease == null) {
      if (running.getAsBoolean() || System.nanoTime() - start > MOMENT.toNanos()) {
        throw new GatehouseException(
            ErrorCode.CONFLICT, "The sync job " + jobId + " is running; wait for it to end");
      }
      LockSupport.parkNanos(MOMENT.toNanos() / 100);
      lease = tryTake(jobId);
    }
    return lease;
  }

  @Override
  public void close() {
    renewals.shutdown();
  }

  private static String name(String jobId) {
    return "sync/" + jobId;
  }

  /** A lease while it is held. */
  final class Lease implements AutoCloseable {
    private final String name;
    private final String holder;
    private final Future<?> renewal;
    private volatile boolean lost;

    private Lease(String name, String holder) {
      this.name = name;
      this.holder = holder;
      long period = Math.max(1, time.toMillis() / 4);
      renewal = renewals.scheduleWithFixedDelay(this::keep, period, period, TimeUnit.MILLISECONDS);
    }

    /** Whether a renewal has found another holder. Asks nobody. */
    boolean lost() {
      return lost;
    }

    /** Asks the database, and returns whether the lease is ours for another full term. */
    synchronized boolean renew() {
      lost = lost || !state.acquire(name, holder, time);
      return !lost;
    }

    @Override
    public synchronized void close() {
      lost = true;
      renewal.cancel(false);
      try {
        state.release(name, holder);
      } catch (GatehouseException e) {
        LOG.warn("The lease {} is left to expire: {}", name, e.getMessage());
      }
    }

    private void keep() {
      try {
        renew();
      } catch (RuntimeException e) {
        LOG.warn("The lease {} was not renewed: {}", name, e.getMessage());
      }
    }
  }
}
