package dev.gatehouse.web.internal.server;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.PooledThread;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.eclipse.jetty.util.thread.TryExecutor;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** The threads that run the selectors, with a timer that ticks when it is told to. */
public class ServerThreadsTest {
  private final ServerThreads threads = new ServerThreads(20);
  private final Queue<Runnable> ticks = new ArrayDeque<>();
  private final TryExecutor selectors =
      threads.forSelectors(
          new ScheduledExecutorScheduler() {
            @Override
            public Task schedule(Runnable tick, long delay, TimeUnit unit) {
              ticks.add(tick);
              return () -> false;
            }
          });

  @Before
  public void start() throws Exception {
    threads.start();
  }

  @After
  public void stop() throws Exception {
    threads.stop();
  }

  private <T> T onServerThread(Callable<T> work) throws Exception {
    FutureTask<T> task = new FutureTask<>(work);
    threads.execute(task);
    return task.get(1, TimeUnit.MINUTES);
  }

  private void tickAfter(int requests, Runnable selector) {
    for (int i = 0; i < requests; i++) {
      assertTrue(selectors.tryExecute(selector));
    }
    ticks.remove().run();
  }

  @Test
  public void aRunOfSlowRequestsHandsTheSelectorOverThoughNoneLastsATick() throws Exception {
    CompletableFuture<Thread> next = new CompletableFuture<>();
    Runnable selector = () -> next.complete(Thread.currentThread());
    onServerThread(
        () -> {
          tickAfter(100, selector);
          assertEquals("quick requests keep the selector", 1, ticks.size());
          tickAfter(3, selector);
          assertEquals(0, ticks.size());
          assertNotSame(Thread.currentThread(), next.get(1, TimeUnit.MINUTES));
          return true;
        });
  }

  @Test
  public void aNewThreadInheritsNothingFromAPackThatItsMakerRuns() throws Exception {
    ThreadLocal<String> local = new InheritableThreadLocal<>();
    local.set("the pack's");
    FutureTask<String> seen = new FutureTask<>(local::get);
    threads.newThread(seen).start();
    local.remove();
    assertNull(seen.get());
  }

  @Test
  public void anErrorInDeferredWorkReachesNeitherTheSelectorNorTheOtherWork() throws Exception {
    CompletableFuture<Boolean> other = new CompletableFuture<>();
    betweenRounds(
        () -> {
          throw new OutOfMemoryError("unable to create native thread");
        },
        () -> other.complete(true));
    assertTrue(other.isDone());
  }

  @Test
  public void workThatCouldWaitLeavesOnlyAThreadThatCannotHandOver() throws Exception {
    CompletableFuture<Boolean> heldSelector = new CompletableFuture<>();
    betweenRounds(
        () ->
            PooledThread.runOrDispatch(
                () -> heldSelector.complete(ServerThreads.isBetweenRounds())));
    assertEquals(false, heldSelector.get(1, TimeUnit.MINUTES));
    onServerThread(
        () -> {
          CompletableFuture<Thread> used = new CompletableFuture<>();
          PooledThread.runOrDispatch(() -> used.complete(Thread.currentThread()));
          assertSame(Thread.currentThread(), used.get());
          return true;
        });
  }

  @Test
  public void workThatDeferredWorkAddsIsDoneInTheSameGoEvenIfTheThreadLastServedAnotherSelector()
      throws Exception {
    DeferredWork own = new DeferredWork();
    DeferredWork other = new DeferredWork();
    CompletableFuture<Boolean> followed = new CompletableFuture<>();
    onServerThread(
        () -> {
          PooledThread thread = (PooledThread) Thread.currentThread();
          ServerThreads.deferTo(own);
          thread.afterRequestsAtHand(
              () -> thread.afterRequestsAtHand(() -> followed.complete(true)));
          assertFalse(other.runAll());
          other.selectorAsleep();
          own.selectorAsleep();
          return own.runAll();
        });
    assertTrue(followed.isDone());
  }

  private void betweenRounds(Runnable... work) throws Exception {
    DeferredWork deferred = new DeferredWork();
    for (Runnable each : work) {
      deferred.add(each);
    }
    assertTrue(onServerThread(deferred::runAll));
  }
}
