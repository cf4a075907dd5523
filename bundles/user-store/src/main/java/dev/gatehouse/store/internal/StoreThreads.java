package dev.gatehouse.store.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.store.internal.db.DatabaseException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store's threads. Each kind of task has its own, so that a slow one delays no other. */
final class StoreThreads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StoreThreads.class);

  private final Map<String, ScheduledExecutorService> threads = new ConcurrentHashMap<>();
  private final Map<String, String> lastFailures = new ConcurrentHashMap<>();
  private volatile boolean closed;

  /** A thread for single tasks, whose failures are logged. */
  Executor thread(String name) {
    ScheduledExecutorService scheduler = scheduler(name);
    return task -> scheduler.execute(() -> attempt(name, task));
  }

  /** Repeats a task whatever it throws. */
  void repeat(String thread, Duration pause, Runnable task) {
    repeat(thread, pause, pause, task);
  }

  /** The same, with a first pause of its own. */
  void repeat(String thread, Duration first, Duration pause, Runnable task) {
    scheduler(thread)
        .scheduleWithFixedDelay(
            () -> attempt(thread, task), first.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Logs a failure once for as long as it stays the same. An outage is logged where it is found.
   */
  private void attempt(String thread, Runnable task) {
    try {
      task.run();
      lastFailures.remove(thread);
    } catch (RuntimeException | Error e) {
      boolean passing =
          e instanceof DatabaseException failure && failure.code() == ErrorCode.UNAVAILABLE;
      // MariaDB's driver puts the connection's number in each message.
      String kind = e.toString().replaceAll("\\d+", "");
      if (!closed && !passing && !kind.equals(lastFailures.put(thread, kind))) {
        LOG.error("The store's {} task failed and will be repeated", thread, e);
      }
    }
  }

  private ScheduledExecutorService scheduler(String name) {
    return threads.computeIfAbsent(
        name,
        key ->
            new ScheduledThreadPoolExecutor(
                1,
                DaemonThreads.named("gatehouse-store-" + name),
                new ThreadPoolExecutor.DiscardPolicy()));
  }

  @Override
  public void close() {
    closed = true;
    threads.values().forEach(ScheduledExecutorService::shutdown);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(2);
    try {
      for (ScheduledExecutorService thread : threads.values()) {
        if (!thread.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
          LOG.debug("A task of the store is still running, and will lose its connection");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
