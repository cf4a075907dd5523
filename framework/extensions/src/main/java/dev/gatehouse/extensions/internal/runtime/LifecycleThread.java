package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.host.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one thread on which a version starts and stops. If the version hangs, only this thread is
 * lost; should it ever come back, the stop queued behind still cleans up.
 */
final class LifecycleThread {
  /** A part of starting or stopping that runs the pack's code. */
  @FunctionalInterface
  interface Step {
    void run() throws Exception;
  }

  /** A step that has taken this long makes way for a later change of the same pack. */
  private static final Duration WHEN_OVERTAKEN = Duration.ofSeconds(3);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final PackJar jar;
  private final Duration timeout;
  private final BooleanSupplier overtaken;
  private final Supplier<ClassLoader> loader;
  private final FailureText faults;
  private final ThreadPoolExecutor executor;
  private volatile @Nullable Thread busy;

  LifecycleThread(
      String name,
      PackJar jar,
      Duration timeout,
      BooleanSupplier overtaken,
      Supplier<ClassLoader> loader,
      FailureText faults) {
    this.jar = jar;
    this.timeout = timeout;
    this.overtaken = overtaken;
    this.loader = loader;
    this.faults = faults;
    executor =
        new ThreadPoolExecutor(
            0,
            1,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            DaemonThreads.named(name),
            new ThreadPoolExecutor.DiscardPolicy());
  }

  /**
   * Runs the step and waits for it.
   *
   * @param what the subject of a sentence, such as "Its activator"
   * @throws PackFailure if it throws or hangs
   */
  void run(String what, Step step) {
    try {
      await(what, submit(what, step));
    } catch (ExecutionException e) {
      throw e.getCause() instanceof PackFailure failure
          ? failure
          : new PackFailure(jar.name(), what + " failed with an exception that cannot be printed");

    } catch (InterruptedException e) {
      interrupt();
      Thread.currentThread().interrupt();
      throw new GatehouseException(ErrorCode.UNAVAILABLE, "The host is stopping");
    }
  }

  private void await(String what, Future<?> step) throws ExecutionException, InterruptedException {
    long began = System.nanoTime();
    while (true) {
      try {
        step.get(POLL_NANOS, TimeUnit.NANOSECONDS);
        return;
      } catch (TimeoutException e) {
        long taken = System.nanoTime() - began;
        if (taken >= timeout.toNanos()) {
          throw timedOut(what, PackLimits.words(timeout));
        }
        if (taken >= WHEN_OVERTAKEN.toNanos() && overtaken.getAsBoolean()) {
          throw timedOut(what, PackLimits.words(WHEN_OVERTAKEN) + " while a later change waited");
        }
      }
    }
  }

  private PackFailure timedOut(String what, String limit) {
    return new PackFailure(
        jar.name(), what + " timed out: it did not return within " + limit + interrupt());
  }

  /** Runs a step whose failure can change nothing any more, and is only logged. */
  void runAnyway(String what, Step step) {
    try {
      run(what, step);
    } catch (GatehouseException e) {
      faults.log(String.valueOf(e.getMessage()), null);
    }
  }

  Future<?> submit(String what, Step step) {
    return executor.submit(
        () -> {
          Thread thread = Thread.currentThread();
          busy = thread;
          try {
            thread.setContextClassLoader(loader.get());
            step.run();
          } catch (PackFailure failure) {
            throw failure;
          } catch (Throwable thrown) {
            faults.log(what + " failed", thrown);
            throw new PackFailure(jar.name(), what + " threw " + faults.describe(thrown));
          } finally {
            busy = null;
            thread.setContextClassLoader(LifecycleThread.class.getClassLoader());
          }
        });
  }

  boolean isBusy() {
    return busy != null;
  }

  /** Interrupts the running step, and says where in the pack it was. */
  private String interrupt() {
    Thread thread = busy;
    if (thread == null) {
      return "";
    }
    StackTraceElement[] stack = thread.getStackTrace();
    thread.interrupt();
    return Stream.of(stack)
        .filter(frame -> jar.classes().contains(frame.getClassName()))
        .findFirst()
        .map(frame -> ", and hangs in " + frame.getClassName() + "." + frame.getMethodName())
        .orElse("");
  }

  /** Ends the thread once the queued steps have run. */
  void close() {
    executor.shutdown();
  }
}
