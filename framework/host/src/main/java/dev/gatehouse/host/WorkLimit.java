package dev.gatehouse.host;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets a few pieces of heavy work run at a time, and a few more wait their turn. Thread-safe. */
public final class WorkLimit {
  private final Semaphore turns;
  private final ConcurrencyLimit places;
  private final String what;

  /** The work is named in the plural, for the refusal. */
  public WorkLimit(int maxRunning, int maxWaiting, String what) {
    turns = new Semaphore(maxRunning, true);
    places =
        new ConcurrencyLimit(
            maxRunning + maxWaiting, maxWaiting + " " + what + " are waiting already; try later");
    this.what = what;
  }

  /**
   * Runs the work in its turn. A server's thread is replaced meanwhile, since checks need it.
   *
   * @throws GatehouseException {@link ErrorCode#THROTTLED} if too many wait already
   */
  public <T> T run(Progress progress, Supplier<T> work) {
    long ticket = places.enter();
    PooledThread.Replacement replaced = PooledThread.replaceWhileWaiting();
    try (replaced) {
      while (!turns.tryAcquire(200, TimeUnit.MILLISECONDS)) {
        progress.report("waiting", 0, 0);
      }
      try {
        return work.get();
      } finally {
        turns.release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(
          ErrorCode.CANCELLED, "The wait for other " + what + " was ended");
    } finally {
      places.leave(ticket);
    }
  }
}
