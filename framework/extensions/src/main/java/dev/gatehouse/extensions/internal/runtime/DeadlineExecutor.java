package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one version's code for one purpose on threads of its own, so that the caller can walk away
 * at the deadline. Each call gets a thread at once, so a slow strategy spends no deadline in a
 * queue. Only a strategy that keeps overrunning has callers turned away.
 */
public final class DeadlineExecutor {
  private static final int MAX_NESTING = 8;
  private static final int OVERRUNS_WHEN_HANGING = 16;
  private static final int CALLERS_WHEN_HANGING = 24;

  private final Duration deadline;
  private final Supplier<ClassLoader> loader;
  private final FailureText faults;
  private final ThreadPoolExecutor pool;
  private final Semaphore threads;
  private final AtomicInteger callers = new AtomicInteger();
  private final AtomicInteger abandoned = new AtomicInteger();
  private final Deque<Long> overruns = new ArrayDeque<>();
  private volatile long hangingUntil = System.nanoTime();

  DeadlineExecutor(
      String name, Duration deadline, int size, Supplier<ClassLoader> loader, FailureText faults) {
    this.deadline = deadline;
    this.loader = loader;
    this.faults = faults;
    threads = new Semaphore(size);
    AtomicInteger serial = new AtomicInteger();
    pool =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            30,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            work -> new Worker(this, work, name + "-" + serial.incrementAndGet()));
  }

  /** Never throws. */
  public <S, R> Outcome<R> call(String className, S strategy, ExtensionCall<S, R> call) {
    return call(className, strategy, call, deadline, null);
  }

  /** Throws only what {@code waiting} throws, which runs on this thread every 100 ms. */
  <S, R> Outcome<R> call(
      String className,
      S strategy,
      ExtensionCall<S, R> call,
      Duration limit,
      @Nullable Runnable waiting) {
    Worker outer = Thread.currentThread() instanceof Worker worker ? worker : null;
    int depth = outer == null ? 0 : outer.depth;
    if (depth >= MAX_NESTING) {
      return failed(className, "keeps asking the host questions that lead back to itself");
    }
    if (outer != null && outer.executor == this) {
      // A strategy has called back into the host. It is under this deadline already, and waiting
      // for a second thread could wait for itself.
      return run(outer, depth, className, strategy, call);
    }
    long now = System.nanoTime();
    try {
      if (callers.incrementAndGet() > CALLERS_WHEN_HANGING && now - hangingUntil < 0) {
        return failed(className, "was not asked, because its recent calls overran their deadline");
      }
      FutureTask<Outcome<R>> task =
          new FutureTask<>(
              () -> run((Worker) Thread.currentThread(), depth, className, strategy, call));
      return handOver(className, task, limit, new CallerWait(now, now + limit.toNanos(), waiting));
    } finally {
      callers.decrementAndGet();
    }
  }

  /** How many calls were given up and still hold a thread. */
  int abandoned() {
    return Math.max(0, abandoned.get());
  }

  private <R> Outcome<R> handOver(
      String className, FutureTask<Outcome<R>> task, Duration limit, CallerWait wait) {
    AtomicBoolean running = null;
    try (wait) {
      wait.acquire(threads);
      running = start(task);
      return wait.get(task);
    } catch (TimeoutException e) {
      return wait.wasCutShort()
          ? failed(className, "was not waited for, because too many requests wait already")
          : overran(className, limit);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return failed(className, "was not waited for, because the request was interrupted");
    } catch (ExecutionException | RejectedExecutionException | OutOfMemoryError e) {
      return failed(className, "could not be run: " + e.getClass().getName());
    } finally {
      if (task.cancel(true) && running != null && running.getAndSet(false)) {
        abandoned.incrementAndGet();
      }
    }
  }

  /** Returns a flag that is cleared by the thread when it ends, or by a caller who gives up. */
  private AtomicBoolean start(Runnable task) {
    AtomicBoolean running = new AtomicBoolean(true);
    try {
      pool.execute(
          () -> {
            try {
              task.run();
            } finally {
              threads.release();
              if (!running.getAndSet(false)) {
                abandoned.decrementAndGet();
              }
            }
          });
      return running;
    } catch (RejectedExecutionException | OutOfMemoryError e) {
      threads.release();
      throw e;
    }
  }

  private <S, R> Outcome<R> run(
      Worker worker, int depth, String className, S strategy, ExtensionCall<S, R> call) {
    ClassLoader before = worker.getContextClassLoader();
    worker.depth = depth + 1;
    try {
      worker.setContextClassLoader(loader.get());
      R answer = call.apply(strategy);
      return answer == null
          ? failed(className, "returned null")
          : new Outcome.Answered<>(className, answer);
    } catch (Throwable thrown) {
      faults.logNowAndThen(className + " failed", thrown);
      return failed(className, "threw " + faults.describe(thrown));
    } finally {
      worker.depth = depth;
      worker.setContextClassLoader(before);
    }
  }

  private <R> Outcome<R> overran(String className, Duration limit) {
    long now = System.nanoTime();
    long window = 2 * deadline.toNanos();
    synchronized (overruns) {
      overruns.addLast(now);
      if (overruns.size() >= OVERRUNS_WHEN_HANGING && now - overruns.removeFirst() < window) {
        hangingUntil = now + window;
      }
    }
    String what = "did not answer within its deadline of " + PackLimits.words(limit);
    faults.logNowAndThen(className + " " + what, null);
    return failed(className, what);
  }

  private static <R> Outcome<R> failed(String className, String what) {
    return new Outcome.Failed<>(className, className + " " + what);
  }

  void close() {
    pool.shutdownNow();
  }

  private static final class Worker extends Thread {
    private final DeadlineExecutor executor;
    private int depth;

    Worker(DeadlineExecutor executor, Runnable work, String name) {
      super(null, work, name, 0, false);
      this.executor = executor;
      setDaemon(true);
      setContextClassLoader(DeadlineExecutor.class.getClassLoader());
    }
  }
}
