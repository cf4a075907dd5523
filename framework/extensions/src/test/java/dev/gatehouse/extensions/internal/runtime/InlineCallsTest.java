package dev.gatehouse.extensions.internal.runtime;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PointOwner;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

/** Strategies that say they never block. This JVM has not opened {@code java.lang}. */
public class InlineCallsTest {
  private static final Duration AMPLE = Duration.ofMinutes(2);
  private static final Duration SHORT = Duration.ofMillis(50);
  private static final Outcome<Object> OVERRUN =
      new Outcome.Failed<>("c", "c did not answer within its deadline of 50 ms");
  private static final PointOwner<String> CLAIMED =
      new PointOwner<>() {
        @Override
        public boolean neverBlocks(String strategy) {
          return true;
        }
      };

  private final ClassLoader loader = new ClassLoader() {};
  private final ActiveCalls active = new ActiveCalls();

  private Implementation<String> strategy(Duration deadline) {
    DeadlineExecutor executor =
        new DeadlineExecutor("own", deadline, 8, () -> loader, new FailureText("test", List.of()));
    return new Implementation<>("pack", "c", "strategy", active, executor);
  }

  private <R> Outcome<R> call(Implementation<String> strategy, ExtensionCall<String, R> call) {
    assertTrue(active.enter());
    return strategy.callEntered(CLAIMED, call);
  }

  private <R> R answer(Implementation<String> strategy, ExtensionCall<String, R> call) {
    return ((Outcome.Answered<R>) call(strategy, call)).value();
  }

  private boolean runsHere(Implementation<String> strategy) {
    return call(strategy, s -> Thread.currentThread())
        .equals(new Outcome.Answered<>("c", Thread.currentThread()));
  }

  /** On a busy machine the claim itself may miss a short deadline. */
  private Implementation<String> impatient() {
    Implementation<String> strategy = strategy(SHORT);
    return runsHere(strategy) ? strategy : impatient();
  }

  @Test
  public void onlyAStrategyThatMakesTheClaimRunsOnItsCallersThread() {
    assertTrue(runsHere(strategy(AMPLE)));
    PointOwner<String> throwing =
        new PointOwner<>() {
          @Override
          public boolean neverBlocks(String strategy) {
            throw new IllegalStateException();
          }
        };
    for (PointOwner<String> owner : List.of(new PointOwner<String>() {}, throwing)) {
      assertTrue(active.enter());
      assertEquals(
          new Outcome.Answered<>("c", true),
          strategy(AMPLE)
              .callEntered(owner, s -> Thread.currentThread().getName().startsWith("own-")));
    }
  }

  @Test
  public void itHasItsOwnClassLoaderAndLeavesTheCallersEvenIfItThrows() {
    Implementation<String> strategy = strategy(AMPLE);
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    assertSame(loader, answer(strategy, s -> Thread.currentThread().getContextClassLoader()));
    assertEquals(
        new Outcome.Failed<>("c", "c threw java.lang.StackOverflowError"),
        call(
            strategy,
            s -> {
              Thread.currentThread().setContextClassLoader(null);
              throw new StackOverflowError();
            }));
    assertSame(before, Thread.currentThread().getContextClassLoader());
  }

  @Test
  public void itsThreadLocalsAreApartFromTheCallersAndEndWithItsVersion() {
    for (ThreadLocal<Object> local :
        List.of(new ThreadLocal<Object>(), new InheritableThreadLocal<Object>())) {
      local.set("the caller's");
      WeakReference<Object> left = leaveValueIn(local);
      assertEquals("the caller's", local.get());
      await()
          .until(
              () -> {
                System.gc();
                return left.refersTo(null);
              });
      local.remove();
    }
  }

  private WeakReference<Object> leaveValueIn(ThreadLocal<Object> local) {
    Implementation<String> strategy = strategy(AMPLE);
    assertEquals("null", answer(strategy, s -> String.valueOf(local.get())));
    Object value =
        answer(
            strategy,
            s -> {
              local.set(new Object());
              return local.get();
            });
    assertSame(value, answer(strategy, s -> local.get()));
    return new WeakReference<>(value);
  }

  @Test
  public void oneThatOverrunsIsInterruptedDeniedAndMovedToItsOwnThreads() {
    Implementation<String> strategy = impatient();
    assertNull(strategy.demotion());
    assertEquals(
        OVERRUN,
        call(
            strategy,
            s -> {
              while (!Thread.currentThread().isInterrupted()) {
                Thread.onSpinWait();
              }
              return "allowed, but late";
            }));
    assertFalse(Thread.interrupted());
    assertFalse(runsHere(strategy));
    assertTrue(strategy.demotion().startsWith("c says that it never blocks, but overran"));
  }

  @Test
  public void anOverrunLeavesACallerItsOwnInterrupt() {
    Implementation<String> strategy = impatient();
    Outcome<Object> outcome =
        call(
            strategy,
            s -> {
              Thread.currentThread().interrupt();
              while (strategy.demotion() == null) {
                Thread.onSpinWait();
              }
              return "late";
            });
    assertTrue(Thread.interrupted());
    assertEquals(OVERRUN, outcome);
  }

  /** As the JDK's threads for cleaners do, and in Java 25 those for asynchronous channels. */
  @Test
  public void aThreadThatRefusesAClassLoaderIsNotBorrowed() throws Exception {
    Implementation<String> strategy = strategy(AMPLE);
    FutureTask<String> used =
        new FutureTask<>(() -> answer(strategy, s -> Thread.currentThread().getName()));
    new Thread(used) {
      @Override
      public void setContextClassLoader(ClassLoader refused) {
        throw new SecurityException("setContextClassLoader");
      }
    }.start();
    assertTrue(used.get().startsWith("own-"));
    active.close();
    assertFalse(active.join());
  }

  @Test
  public void aServerIsAnsweredAndReplacesItsThreadThoughTheStrategyNeverReturns()
      throws Exception {
    Implementation<String> strategy = impatient();
    Semaphore release = new Semaphore(0);
    ServerThread server = new ServerThread();
    List<Outcome<Object>> heard = new CopyOnWriteArrayList<>();
    assertTrue(active.enter());
    server.start(
        () ->
            strategy.<Object>submitEntered(
                CLAIMED,
                s -> {
                  release.acquireUninterruptibly();
                  return "allowed, but late";
                },
                heard::add));
    // The version may stop, as it may when a call on its own threads has been given up.
    active.close();
    active.awaitEmpty();
    assertEquals(List.of(OVERRUN), heard);
    assertEquals(1, server.standIns.get());
    assertEquals(1, strategy.hangingCalls());
    release.release();
    server.join();
    assertEquals(List.of(OVERRUN), heard);
    assertEquals(0, server.standIns.get());
    assertEquals(0, strategy.hangingCalls());
  }

  @Test
  public void whileOneCallLingersTheOthersRunOnItsOwnThreads() throws Exception {
    Implementation<String> strategy = strategy(AMPLE);
    assertTrue(runsHere(strategy));
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<Outcome<Boolean>> slow = linger(strategy, release);
    await().until(() -> !runsHere(strategy));
    release.countDown();
    assertEquals(new Outcome.Answered<>("c", true), slow.get());
    await().until(() -> runsHere(strategy));
    assertNull(strategy.demotion());
  }

  @Test
  public void aVersionStopsOnlyAfterACallOnACallersThread() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<Outcome<Boolean>> slow = linger(strategy(AMPLE), release);
    active.close();
    // Only a version with a call inside lets another join.
    assertTrue(active.join());
    active.leave();
    release.countDown();
    assertEquals(new Outcome.Answered<>("c", true), slow.get());
    assertFalse(active.join());
  }

  private CompletableFuture<Outcome<Boolean>> linger(
      Implementation<String> strategy, CountDownLatch release) throws Exception {
    CompletableFuture<Thread> inside = new CompletableFuture<>();
    CompletableFuture<Outcome<Boolean>> outcome = new CompletableFuture<>();
    ExtensionCall<String, Boolean> waits =
        s -> inside.complete(Thread.currentThread()) && release.await(2, TimeUnit.MINUTES);
    Thread caller = new Thread(() -> outcome.complete(call(strategy, waits)));
    caller.start();
    assertSame(caller, inside.get());
    return outcome;
  }

  @Test
  public void aServersThreadThatCouldNotTellItsClientIsNotLent() throws Exception {
    Implementation<String> strategy = strategy(AMPLE);
    CompletableFuture<Thread> used = new CompletableFuture<>();
    ServerThread server = new ServerThread();
    server.start(() -> used.complete(answer(strategy, s -> Thread.currentThread())));
    assertNotSame(server, used.get());
  }

  @Test
  public void questionsThatLeadBackToItEndInADenial() {
    Implementation<String> strategy = strategy(AMPLE);
    assertTrue(askItself(strategy).toString().contains("lead back to itself"));
  }

  private Outcome<String> askItself(Implementation<String> strategy) {
    return call(strategy, s -> askItself(strategy).toString());
  }
}
