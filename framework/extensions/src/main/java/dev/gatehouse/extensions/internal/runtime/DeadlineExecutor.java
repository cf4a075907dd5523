package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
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

  /** A call is quick if it takes no longer than waking a few threads does. */
  private static final long QUICK_NANOS = 200_000;

  private static final int QUICK_IN_A_ROW = 100;

  private final Duration deadline;
  private final Supplier<ClassLoader> loader;
  private final FailureText faults;
  private final ThreadPoolExecutor pool;
  private final Semaphore threads;
  private final AtomicInteger callers = new AtomicInteger();
  private final AtomicInteger abandoned = new AtomicInteger();
  private final Deque<Long> overruns = new ArrayDeque<>();
  private final AtomicInteger quickCalls = new AtomicInteger();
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
    return await(task(depth, className, strategy, call), limit, waiting);
  }

  Duration deadline() {
    return deadline;
  }

  /** How many calls were given up and still hold a thread. */
  int abandoned() {
    return Math.max(0, abandoned.get());
  }

  void countAbandoned(int change) {
    abandoned.addAndGet(change);
  }

  /** Whether its latest calls were all so quick that several may well share a thread. */
  boolean isQuick() {
    return quickCalls.get() >= QUICK_IN_A_ROW;
  }

  /** A call whose deadline runs from now. */
  <S, R> Task<R> task(int depth, String className, S strategy, ExtensionCall<S, R> call) {
    AtomicBoolean running = new AtomicBoolean();
    return new Task<>(
        className,
        running,
        () -> {
          running.set(true);
          try {
            return run((Worker) Thread.currentThread(), depth, className, strategy, call);
          } finally {
            if (!running.getAndSet(false)) {
              abandoned.decrementAndGet();
            }
          }
        });
  }

  /** Has one thread run these one after another; false if none is free. */
  boolean tryRunInTurn(List<Runnable> tasks) {
    if (!threads.tryAcquire()) {
      return false;
    }
    try {
      start(tasks);
      return true;
    } catch (RejectedExecutionException | OutOfMemoryError e) {
      return false;
    }
  }

  /** Waits for a task that {@link #tryRunInTurn} has not got through. Never throws. */
  <R> Outcome<R> await(Task<R> task) {
    quickCalls.set(0);
    return await(task, deadline, null);
  }

  private <R> Outcome<R> await(Task<R> task, Duration limit, @Nullable Runnable waiting) {
    String className = task.className;
    CallerWait wait = new CallerWait(task.began, task.began + limit.toNanos(), waiting);
    try (wait) {
      if (callers.incrementAndGet() > CALLERS_WHEN_HANGING && task.began - hangingUntil < 0) {
        return failed(className, "was not asked, because its recent calls overran their deadline");
      }
      if (!task.running.get() && !task.isDone()) {
        wait.acquire(threads);
        start(List.of(task));
      }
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
      callers.decrementAndGet();
      if (task.cancel(true) && task.running.getAndSet(false)) {
        abandoned.incrementAndGet();
      }
    }
  }

  /** Uses up a permit for a thread. A task that another thread has begun is passed over. */
  private void start(List<Runnable> tasks) {
    try {
      pool.execute(
          () -> {
            try {
              for (Runnable task : tasks) {
                task.run();
                // An interrupt is meant for one call.
                Thread.interrupted();
              }
            } finally {
              threads.release();
            }
          });
    } catch (RejectedExecutionException | OutOfMemoryError e) {
      threads.release();
      throw e;
    }
  }

  private <S, R> Outcome<R> run(
      Worker worker, int depth, String className, S strategy, ExtensionCall<S, R> call) {
    long began = System.nanoTime();
    worker.depth = depth + 1;
    try {
      return invoke(className, strategy, call);
    } finally {
      worker.depth = depth;
      if (System.nanoTime() - began > QUICK_NANOS) {
        quickCalls.set(0);
      } else if (!isQuick()) {
        quickCalls.incrementAndGet();
      }
    }
  }

  /**
   * Runs the pack's code on this thread, with its class loader and under no deadline.
   *
   * @throws SecurityException before any of it has run, if this thread refuses the class loader
   */
  <S, R> Outcome<R> invoke(String className, S strategy, ExtensionCall<S, R> call) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader.get());
    try {
      R answer = call.apply(strategy);
      return answer == null
          ? failed(className, "returned null")
          : new Outcome.Answered<>(className, answer);
    } catch (Throwable thrown) {
      return threw(className, thrown);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private <R> Outcome<R> threw(String className, Throwable thrown) {
    try {
      faults.logNowAndThen(className + " failed", thrown);
      return failed(className, "threw " + faults.describe(thrown));
    } catch (Throwable unprintable) {
      return failed(className, "threw " + thrown.getClass().getName());
    }
  }

  /** Counts and logs an overrun. */
  <R> Outcome<R> overran(String className, Duration limit) {
    long now = System.nanoTime();
    long window = 2 * deadline.toNanos();
    synchronized (overruns) {
      overruns.addLast(now);
      if (overruns.size() >= OVERRUNS_WHEN_HANGING && now - overruns.removeFirst() < window) {
        hangingUntil = now + window;
      }
    }
    Outcome.Failed<R> failure = overrun(className, limit);
    faults.logNowAndThen(failure.cause(), null);
    return failure;
  }

  static <R> Outcome.Failed<R> overrun(String className, Duration limit) {
    return failed(className, "did not answer within its deadline of " + PackLimits.words(limit));
  }

  String demotion(String className) {
    return className
        + " says that it never blocks, but overran its deadline of "
        + PackLimits.words(deadline)
        + ", and now runs on its own threads: mend it, or take that claim out";
  }

  void logDemotion(String className) {
    faults.log(demotion(className), null);
  }

  private static <R> Outcome.Failed<R> failed(String className, String what) {
    return new Outcome.Failed<>(className, className + " " + what);
  }

  void close() {
    pool.shutdownNow();
  }

  /** One call. The first thread that comes to it runs it. */
  static final class Task<R> extends FutureTask<Outcome<R>> {
    private final long began = System.nanoTime();
    private final String className;

    /** Cleared by the thread when the call returns, or by a caller who gives up. */
    private final AtomicBoolean running;

    private Task(String className, AtomicBoolean running, Callable<Outcome<R>> call) {
      super(call);
      this.className = className;
      this.running = running;
    }

    /** Null unless it has returned. */
    @Nullable Outcome<R> outcomeNow() {
      try {
        return isDone() ? get() : null;
      } catch (InterruptedException | ExecutionException e) {
        return failed(className, "could not be run: " + e.getClass().getName());
      }
    }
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
