package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.host.PooledThread;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One caller's wait for a strategy. A server's thread waits only briefly without a stand-in. */
final class CallerWait implements AutoCloseable {
  private static final long BRIEF_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final long due;
  private final @Nullable PooledThread pooled;
  private final @Nullable Runnable waiting;
  private long until;
  private boolean steppedOut;

  /** The runnable, if there is one, runs every 100 ms and may throw to end the wait. */
  CallerWait(long now, long due, @Nullable Runnable waiting) {
    this.waiting = waiting;
    this.due = due;
    pooled = Thread.currentThread() instanceof PooledThread thread ? thread : null;
    PooledThread.beforeSlowWork();
    until = pooled == null ? due : now + Math.min(BRIEF_NANOS, due - now);
  }

  void acquire(Semaphore permits) throws InterruptedException, TimeoutException {
    while (!permits.tryAcquire(slice(), TimeUnit.NANOSECONDS)) {
      tell();
      extend();
    }
  }

  <R> R get(Future<R> task) throws InterruptedException, ExecutionException, TimeoutException {
    while (true) {
      tell();
      try {
        return task.get(slice(), TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        extend();
      }
    }
  }

  /** Whether a time-out came before the deadline, for want of a stand-in. */
  boolean wasCutShort() {
    return until != due;
  }

  private long slice() {
    long left = until - System.nanoTime();
    return waiting == null ? left : Math.min(BRIEF_NANOS, left);
  }

  private void tell() {
    if (waiting != null) {
      waiting.run();
    }
  }

  private void extend() throws TimeoutException {
    if (until - System.nanoTime() > 0) {
      return;
    }
    if (until == due || pooled == null || !pooled.stepOut()) {
      throw new TimeoutException();
    }
    steppedOut = true;
    until = due;
  }

  @Override
  public void close() {
    if (steppedOut && pooled != null) {
      pooled.stepIn();
    }
  }
}
