package dev.gatehouse.extensions.internal.runtime;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.host.PooledThread;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.After;
import org.junit.Test;

public class DeadlineExecutorTest {
  private static final Duration AMPLE = Duration.ofMinutes(2);

  private final ExecutorService callers = Executors.newCachedThreadPool();

  private static DeadlineExecutor executor(Duration deadline, int threads) {
    return new DeadlineExecutor(
        "test",
        deadline,
        threads,
        DeadlineExecutorTest.class::getClassLoader,
        new FailureText("test", List.of()));
  }

  private List<Outcome<String>> together(int count, Callable<Outcome<String>> call)
      throws Exception {
    List<Outcome<String>> outcomes = new ArrayList<>();
    for (Future<Outcome<String>> outcome : callers.invokeAll(Collections.nCopies(count, call))) {
      outcomes.add(outcome.get());
    }
    return outcomes;
  }

  @After
  public void stop() {
    callers.shutdownNow();
  }

  @Test
  public void slowCallsRunSideBySideAndNoneIsTurnedAway() throws Exception {
    DeadlineExecutor executor = executor(AMPLE, 256);
    CountDownLatch allInside = new CountDownLatch(200);
    ExtensionCall<String, String> slow =
        answer -> {
          allInside.countDown();
          allInside.await();
          return answer;
        };
    assertEquals(
        Set.of(new Outcome.Answered<>("c", "yes")),
        Set.copyOf(together(200, () -> executor.call("c", "yes", slow))));
  }

  @Test
  public void moreCallersThanThreadsTakeTurns() throws Exception {
    DeadlineExecutor executor = executor(AMPLE, 2);
    assertEquals(
        Set.of(new Outcome.Answered<>("c", "yes")),
        Set.copyOf(together(100, () -> executor.call("c", "yes", s -> s))));
  }

  @Test
  public void aStrategyThatIgnoresInterruptsHoldsNoMoreThanItsThreads() throws Exception {
    DeadlineExecutor executor = executor(Duration.ofMillis(200), 3);
    Semaphore release = new Semaphore(0);
    AtomicInteger entered = new AtomicInteger();
    ExtensionCall<String, String> hang =
        answer -> {
          entered.incrementAndGet();
          release.acquireUninterruptibly();
          return answer;
        };
    assertEquals(
        Set.of(new Outcome.Failed<>("c", "c did not answer within its deadline of 200 ms")),
        Set.copyOf(together(10, () -> executor.call("c", "yes", hang))));
    assertTrue(entered.get() <= 3);
    release.release(10);
    org.awaitility.Awaitility.await()
        .until(() -> executor.call("c", "yes", s -> s) instanceof Outcome.Answered);
  }

  @Test
  public void aCallFromInsideAStrategyNeedsNoSecondThread() {
    DeadlineExecutor executor = executor(AMPLE, 1);
    assertEquals(
        new Outcome.Answered<>("outer", new Outcome.Answered<>("inner", "yes")),
        executor.call("outer", "yes", outer -> executor.call("inner", outer, inner -> inner)));
  }

  @Test
  public void anExceptionThatCannotBePrintedIsStillADenial() {
    RuntimeException unprintable =
        new RuntimeException() {
          @Override
          public String getMessage() {
            throw new IllegalStateException();
          }
        };
    assertTrue(
        executor(AMPLE, 1)
                .call(
                    "c",
                    "",
                    s -> {
                      throw unprintable;
                    })
            instanceof Outcome.Failed);
  }

  @Test
  public void aServersThreadIsReplacedWhileItWaitsOrElseDoesNotWait() throws Exception {
    assertEquals(
        List.of("out", "in", new Outcome.Answered<>("c", "yes")), new Pooled(true).story());
    assertEquals(
        List.of(
            "out",
            new Outcome.Failed<>(
                "c", "c was not waited for, because too many requests wait already")),
        new Pooled(false).story());
  }

  /** Calls a strategy that answers only once this thread has been replaced. */
  private static final class Pooled extends Thread implements PooledThread {
    private final boolean room;
    private final CountDownLatch replaced = new CountDownLatch(1);
    private final List<Object> events = new ArrayList<>();

    Pooled(boolean room) {
      this.room = room;
    }

    List<Object> story() throws InterruptedException {
      start();
      join();
      return events;
    }

    @Override
    public void run() {
      events.add(
          executor(AMPLE, 1)
              .call(
                  "c",
                  "yes",
                  answer -> {
                    replaced.await();
                    return answer;
                  }));
    }

    @Override
    public boolean stepOut() {
      events.add("out");
      if (room) {
        replaced.countDown();
      }
      return room;
    }

    @Override
    public void stepIn() {
      events.add("in");
    }
  }
}
