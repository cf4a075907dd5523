package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.PooledThread;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs an implementation that says it never blocks on its callers' threads, and holds it to that.
 *
 * <p>A call takes a slot and reads no clock. A watchdog looks at the slots, and so learns how long
 * a call has run. While one lingers, new calls are turned over to the version's own threads, so a
 * hang catches few callers. One that overruns the deadline fails and is interrupted, and no call
 * runs here again.
 */
final class InlineCalls<S> {
  private static final int SLOTS = 128;

  /** Slots in use lie a cache line apart. */
  private static final int SPACING = 16;

  /** How many slots a call tries. It also limits a strategy whose questions lead back to itself. */
  private static final int TRIES = 4;

  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final int QUIET_TICKS = 20;

  private final String className;
  private final S object;
  private final ActiveCalls active;
  private final DeadlineExecutor executor;
  private final AtomicReferenceArray<@Nullable Call<?>> slots =
      new AtomicReferenceArray<>(SLOTS * SPACING);
  private final PackThreadLocals[] locals = new PackThreadLocals[SLOTS];
  private final AtomicBoolean watched = new AtomicBoolean();
  private final AtomicBoolean demoted = new AtomicBoolean();
  private volatile boolean paused = !PackThreadLocals.areSupported();

  InlineCalls(String className, S object, ActiveCalls active, DeadlineExecutor executor) {
    this.className = className;
    this.object = object;
    this.active = active;
    this.executor = executor;
  }

  /** Whether a call has overrun, so that all later ones run on the version's own threads. */
  boolean isDemoted() {
    return demoted.get();
  }

  /**
   * Runs a call that has entered the version, and leaves the version for it.
   *
   * @param done hears the outcome once: on another thread at the deadline, if this one is held up
   * @return null if nothing was done, because the call must run on the version's own threads
   */
  <R> @Nullable Outcome<R> run(ExtensionCall<S, R> work, @Nullable Consumer<Outcome<R>> done) {
    Call<R> call = new Call<>(Thread.currentThread(), done);
    int slot = paused || demoted.get() ? -1 : take(call);
    if (slot < 0) {
      return null;
    }
    if (!watched.get()) {
      startWatchdog();
    }
    Outcome<R> outcome = invoke(slot, work);
    if (call.seen && isOverdue(call, System.nanoTime())) {
      expire(slot, call);
    }
    if (!slots.compareAndSet(slot * SPACING, call, null)) {
      return returnLate(slot, call);
    }
    if (outcome == null) {
      return null;
    }
    if (done != null) {
      // An interrupt that the pack has left behind must not reach the server's next request.
      Thread.interrupted();
    }
    finish(call, outcome);
    return outcome;
  }

  private int take(Call<?> call) {
    for (int i = 0; i < TRIES; i++) {
      int slot = (int) (call.thread.getId() + 37 * i) & (SLOTS - 1);
      if (slots.compareAndSet(slot * SPACING, null, call)) {
        return slot;
      }
    }
    return -1;
  }

  /** Null if the thread cannot be borrowed: some of the JDK's own refuse a class loader. */
  private <R> @Nullable Outcome<R> invoke(int slot, ExtensionCall<S, R> work) {
    PackThreadLocals own = locals[slot];
    if (own == null) {
      own = new PackThreadLocals();
      locals[slot] = own;
    }
    own.exchange();
    try {
      return executor.invoke(className, object, work);
    } catch (SecurityException refused) {
      return null;
    } finally {
      own.exchange();
    }
  }

  private <R> void finish(Call<R> call, Outcome<R> outcome) {
    try {
      if (call.done != null) {
        call.done.accept(outcome);
      }
    } finally {
      active.leave();
    }
  }

  private boolean isOverdue(Call<?> call, long now) {
    return now - call.seenAt >= executor.deadline().toNanos();
  }

  /** Gives a call up. Its slot stays taken, since its thread still has the slot's thread-locals. */
  private <R> void expire(int slot, Call<R> call) {
    synchronized (call) {
      Call<R> givenUp = new Call<>(call.thread, null);
      givenUp.expired = true;
      if (!slots.compareAndSet(slot * SPACING, call, givenUp)) {
        return;
      }
      if (!demoted.getAndSet(true)) {
        executor.logDemotion(className);
      }
      executor.countAbandoned(1);
      call.replacement = call.thread instanceof PooledThread pooled ? pooled.abandon() : null;
      call.wasInterrupted = call.thread.isInterrupted();
      call.thread.interrupt();
    }
    // Not on the watchdog's thread, which has other calls to give up.
    Outcome<R> failure = executor.overran(className, executor.deadline());
    try {
      DaemonThreads.create("gatehouse-overrun", () -> finish(call, failure)).start();
    } catch (OutOfMemoryError noThread) {
      // Nobody else would answer the caller, or let the version stop.
      finish(call, failure);
    }
  }

  private <R> Outcome<R> returnLate(int slot, Call<R> call) {
    synchronized (call) {
      // Only the deadline's interrupt is taken back: an application's own may ask it to stop.
      if (call.done != null || !call.wasInterrupted) {
        Thread.interrupted();
      }
      if (call.replacement != null) {
        call.replacement.close();
      }
    }
    executor.countAbandoned(-1);
    slots.set(slot * SPACING, null);
    return DeadlineExecutor.overrun(className, executor.deadline());
  }

  private void startWatchdog() {
    if (watched.compareAndSet(false, true)) {
      try {
        DaemonThreads.create("gatehouse-watchdog", this::watch).start();
      } catch (OutOfMemoryError noThread) {
        // The next call tries again, and its watchdog finds this call too.
        watched.set(false);
      }
    }
  }

  /** Ends when calls have ceased, so that an idle host has no timer running. */
  private void watch() {
    do {
      for (int quiet = 0; quiet < QUIET_TICKS; quiet = inspect() ? 0 : quiet + 1) {
        LockSupport.parkNanos(TICK_NANOS);
      }
      watched.set(false);
      // A call may have begun just before, and relies on this watchdog.
    } while (inspect() && watched.compareAndSet(false, true));
  }

  /** Returns whether any call is running. */
  private synchronized boolean inspect() {
    boolean running = false;
    boolean lingering = false;
    long now = System.nanoTime();
    for (int slot = 0; slot < SLOTS; slot++) {
      Call<?> call = slots.get(slot * SPACING);
      if (call == null || call.expired) {
        continue;
      }
      running = true;
      if (!call.seen) {
        call.seenAt = System.nanoTime();
        call.seen = true;
      } else if (isOverdue(call, now)) {
        expire(slot, call);
      } else {
        lingering = true;
      }
    }
    paused = lingering;
    return running;
  }

  private static final class Call<R> {
    final Thread thread;
    final @Nullable Consumer<Outcome<R>> done;

    /** When the watchdog first saw it, which is at most a tick after it began. */
    long seenAt;

    volatile boolean seen;
    boolean expired;

    /** Whether the thread had an interrupt of its own when the call was given up. */
    boolean wasInterrupted;

    /** Set once the thread's pool has given it up. */
    PooledThread.@Nullable Replacement replacement;

    Call(Thread thread, @Nullable Consumer<Outcome<R>> done) {
      this.thread = thread;
      this.done = done;
    }
  }
}
