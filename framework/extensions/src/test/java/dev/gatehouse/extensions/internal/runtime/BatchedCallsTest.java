package dev.gatehouse.extensions.internal.runtime;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PointOwner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.Test;

/** A server's round of requests, put to a strategy that has been quick so far. */
public class BatchedCallsTest {
  private static final Duration AMPLE = Duration.ofMinutes(2);

  private final ActiveCalls active = new ActiveCalls();
  private DeadlineExecutor executor;
  private Implementation<String> strategy;

  private void start(Duration deadline) {
    executor =
        new DeadlineExecutor(
            "own", deadline, 16, getClass()::getClassLoader, new FailureText("test", List.of()));
    strategy = new Implementation<>("pack", "c", "strategy", active, executor);
    // The first call asks for the claim, which may be slow.
    assertTrue(active.enter());
    strategy.callEntered(new PointOwner<>() {}, s -> s);
  }

  private List<Outcome<Object>> round(List<ExtensionCall<String, Object>> calls) {
    return round(new ServerThread(), calls);
  }

  private List<Outcome<Object>> round(
      ServerThread server, List<ExtensionCall<String, Object>> calls) {
    while (!executor.isQuick()) {
      strategy.call(s -> s);
    }
    List<CompletableFuture<Outcome<Object>>> outcomes = new ArrayList<>();
    calls.forEach(call -> outcomes.add(new CompletableFuture<>()));
    server.start(
        () -> {
          for (int i = 0; i < calls.size(); i++) {
            active.enter();
            strategy.submitEntered(new PointOwner<>() {}, calls.get(i), outcomes.get(i)::complete);
          }
        });
    return outcomes.stream().map(CompletableFuture::join).toList();
  }

  @Test
  public void aRoundOfQuickCallsSharesOneOfTheVersionsThreads() {
    start(AMPLE);
    ExtensionCall<String, Object> thread = s -> Thread.currentThread().getName();
    // A round that a busy machine holds up is spread over several.
    await()
        .until(
            () -> round(Collections.nCopies(20, thread)).stream().distinct().toList(),
            distinct -> distinct.size() == 1 && distinct.toString().contains("value=own-"));
  }

  @Test
  public void callsThatTurnSlowRunSideBySideAndOnceEach() {
    start(AMPLE);
    CountDownLatch allInside = new CountDownLatch(10);
    AtomicInteger runs = new AtomicInteger();
    ExtensionCall<String, Object> slow =
        s -> {
          runs.incrementAndGet();
          allInside.countDown();
          return allInside.await(2, TimeUnit.MINUTES);
        };
    assertEquals(
        Collections.nCopies(10, new Outcome.Answered<>("c", true)),
        round(Collections.nCopies(10, slow)));
    assertEquals(10, runs.get());
    assertFalse(executor.isQuick());
  }

  @Test(timeout = 120_000)
  public void aServerThatTakesNoMoreWorkStillEndsEveryCall() {
    start(AMPLE);
    CountDownLatch refused = new CountDownLatch(1);
    ServerThread stopping =
        new ServerThread() {
          @Override
          public void dispatch(Runnable waiting) {
            refused.countDown();
            throw new RejectedExecutionException();
          }
        };
    assertEquals(
        Collections.nCopies(3, new Outcome.Answered<>("c", true)),
        round(stopping, Collections.nCopies(3, s -> refused.await(2, TimeUnit.MINUTES))));
    active.close();
    assertFalse(active.join());
  }

  @Test
  public void oneThatHangsIsDeniedAloneAndHoldsUpNoStop() throws InterruptedException {
    start(Duration.ofMillis(500));
    Semaphore release = new Semaphore(0);
    ExtensionCall<String, Object> hangs =
        s -> {
          release.acquireUninterruptibly();
          return "late";
        };
    assertEquals(
        List.of(
            new Outcome.Answered<>("c", "before"),
            new Outcome.Failed<>("c", "c did not answer within its deadline of 500 ms"),
            new Outcome.Answered<>("c", "after")),
        round(List.of(s -> "before", hangs, s -> "after")));
    assertEquals(1, strategy.hangingCalls());
    active.close();
    active.awaitEmpty();
    release.release();
    await().until(() -> strategy.hangingCalls() == 0);
  }
}
