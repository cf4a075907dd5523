package dev.gatehouse.host;

import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Work on a thread of its own. All requests made before a run begins share that run. */
public final class CoalescingTask implements AutoCloseable {
  private final AtomicBoolean due = new AtomicBoolean();
  private final ScheduledExecutorService thread;
  private final Runnable work;

  public CoalescingTask(String threadName, Runnable work) {
    thread = Executors.newSingleThreadScheduledExecutor(DaemonThreads.named(threadName));
    this.work = work;
  }

  /** Asks for a run, unless one is waiting already or this is closed. */
  public void runIn(int millis) {
    try {
      if (!due.getAndSet(true)) {
        thread.schedule(this::run, millis, TimeUnit.MILLISECONDS);
      }
    } catch (RejectedExecutionException closed) {
      // The host is stopping, and its next start reads what is stored.
    }
  }

  public boolean isClosed() {
    return thread.isShutdown();
  }

  /** A run that is waiting still takes place. */
  @Override
  public void close() {
    // Not shutdownNow: interrupting a thread inside the embedded database closes its file.
    thread.shutdown();
  }

  private void run() {
    due.set(false);
    work.run();
  }
}
