package dev.gatehouse.web.internal.server;

import dev.gatehouse.host.PooledThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.Scheduler;
import org.eclipse.jetty.util.thread.TryExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The server's threads. Those that wait for a strategy or the database do not count against its
 * size.
 *
 * <p>A selector watches many connections. Before the thread that runs it answers a request, Jetty
 * asks for another thread to take the selector over, which costs more than a check. So this pool
 * only promises one. If the request is done first, its thread goes on to the next, in rounds.
 * Otherwise the promise is kept when the request says that it will be slow, or a timer finds that
 * this request, or a run of them, is.
 */
final class ServerThreads extends QueuedThreadPool {
  private static final int MAX_STAND_INS = 1000;

  private static final long PROMISE_MILLIS = 5;

  /** A thread that starts fewer requests in that time keeps too many connections waiting. */
  private static final int FEWEST_REQUESTS = 10;

  private static final long BRIEF_STOP_MILLIS = 200;

  private final AtomicInteger abandoned = new AtomicInteger();
  private final int size;
  private int standIns;

  ServerThreads(int size) {
    super(size);
    this.size = size;
    setName("gatehouse-http");
    // By default only one idle thread ends each minute.
    setMaxEvictCount(size);
    setReservedThreads(0);
  }

  /** Whether this thread does deferred work, during which no other can take its selector. */
  static boolean isBetweenRounds() {
    return Thread.currentThread() instanceof Member member && member.betweenRounds;
  }

  /**
   * Has this thread leave its deferred work with one selector. A request that stays on one
   * processor finds its data in that processor's caches.
   */
  static void deferTo(DeferredWork selector) {
    if (Thread.currentThread() instanceof Member member) {
      member.deferred = selector;
    }
  }

  private static void defer(Runnable work) {
    if (Thread.currentThread() instanceof Member member && member.deferred != null) {
      member.deferred.add(work);
    } else {
      work.run();
    }
  }

  static void runBetweenRounds(Runnable work) {
    Member member = (Member) Thread.currentThread();
    member.betweenRounds = true;
    try {
      work.run();
    } finally {
      member.betweenRounds = false;
    }
  }

  /** How many threads hang in a pack, and have been given up. */
  int abandoned() {
    return abandoned.get();
  }

  @Override
  protected void doStop() throws Exception {
    if (abandoned() > 0) {
      // The requests have been drained, and these threads would use up the whole wait.
      setStopTimeout(BRIEF_STOP_MILLIS);
    }
    super.doStop();
  }

  /** This pool as the selectors see it. */
  TryExecutor forSelectors(Scheduler timer) {
    return new TryExecutor() {
      @Override
      public void execute(Runnable work) {
        ServerThreads.this.execute(work);
      }

      @Override
      public boolean tryExecute(Runnable selector) {
        // With no thread to spare, the selector keeps its own and queues the requests.
        if (Thread.currentThread() instanceof Member member && !isLowOnThreads()) {
          member.promise(selector, timer);
          return true;
        }
        return false;
      }
    };
  }

  @Override
  public void execute(Runnable work) {
    if (isBetweenRounds() && work instanceof Connection) {
      // It has been answered, and has only to ask for its next request.
      defer(work);
    } else {
      super.execute(work);
    }
  }

  @Override
  public Thread newThread(Runnable work) {
    Thread thread = new Member(work);
    thread.setName(getName() + "-" + thread.getId());
    thread.setDaemon(isDaemon());
    thread.setContextClassLoader(QueuedThreadPool.class.getClassLoader());
    return thread;
  }

  private synchronized boolean resize(int change) {
    if (standIns + change > MAX_STAND_INS) {
      return false;
    }
    standIns += change;
    setMaxThreads(size + standIns);
    return true;
  }

  private final class Member extends Thread implements PooledThread {
    private final AtomicReference<@Nullable Runnable> promised = new AtomicReference<>();
    private final AtomicInteger requests = new AtomicInteger();
    private final AtomicBoolean timed = new AtomicBoolean();
    private boolean betweenRounds;
    private @Nullable DeferredWork deferred;

    Member(Runnable work) {
      // Its maker may be inside a pack, whose inheritable thread-locals would keep that in memory.
      super(null, work, ServerThreads.this.getName(), 0, false);
    }

    void promise(Runnable selector, Scheduler timer) {
      int request = requests.incrementAndGet();
      promised.set(selector);
      if (!timed.get() && timed.compareAndSet(false, true)) {
        lookAgain(timer, request);
      }
    }

    private void lookAgain(Scheduler timer, int request) {
      timer.schedule(
          () -> {
            int latest = requests.get();
            if (latest - request >= FEWEST_REQUESTS) {
              lookAgain(timer, latest);
            } else {
              // Harmless if the thread is back in the selector: Jetty lets only one in.
              timed.set(false);
              releaseConnections();
            }
          },
          PROMISE_MILLIS,
          TimeUnit.MILLISECONDS);
    }

    @Override
    public void releaseConnections() {
      Runnable selector = promised.getAndSet(null);
      try {
        if (selector != null) {
          execute(selector);
        }
      } catch (RejectedExecutionException | OutOfMemoryError noThread) {
        // This thread takes the selector up again after its request.
      }
    }

    @Override
    public boolean mayWait() {
      return !betweenRounds;
    }

    @Override
    public void afterRequestsAtHand(Runnable work) {
      defer(work);
    }

    @Override
    public void dispatch(Runnable work) {
      execute(work);
    }

    @Override
    public Replacement abandon() {
      abandoned.incrementAndGet();
      Replacement replaced = PooledThread.super.abandon();
      return () -> {
        abandoned.decrementAndGet();
        replaced.close();
      };
    }

    @Override
    public boolean stepOut() {
      releaseConnections();
      if (!resize(1)) {
        return false;
      }
      try {
        // The pool starts threads only when it is given work.
        execute(() -> {});
        return true;
      } catch (RejectedExecutionException | OutOfMemoryError noThread) {
        stepIn();
        return false;
      }
    }

    @Override
    public void stepIn() {
      resize(-1);
    }
  }
}
