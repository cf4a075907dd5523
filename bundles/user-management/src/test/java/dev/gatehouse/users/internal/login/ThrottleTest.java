package dev.gatehouse.users.internal.login;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.Test;

public class ThrottleTest {
  private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1000);
  private final Throttle throttle =
      new Throttle(key -> key.equals("login.throttle.failures") ? "5" : null, now::get);

  @Test
  public void fiveFailuresStopANameAtAnAddressForThirtySeconds() {
    for (String spelling : List.of("analyst", "Analyst", "ANALYST", " analyst", "analyst ")) {
      assertTrue(guess(spelling, "a"));
    }
    GatehouseException refusal =
        assertThrows(GatehouseException.class, () -> throttle.begin("analyst", "a", ""));
    assertEquals("Too many failed attempts; try again in 30 s", refusal.getMessage());
    assertTrue(guess("analyst", "b"));
    assertTrue(guess("auditor", "a"));
    now.addAndGet(TimeUnit.SECONDS.toNanos(29));
    assertFalse(guess("analyst", "a"));
    now.addAndGet(TimeUnit.SECONDS.toNanos(1));
    assertTrue(guess("analyst", "a"));
    assertFalse(guess("analyst", "a"));
  }

  @Test
  public void whoeverWaitsAsToldIsAdmittedAndNotASecondEarlier() {
    IntStream.range(0, 5).forEach(i -> guess("analyst", "a"));
    for (int waited = 0; waited < 29_000; waited += 700) {
      now.addAndGet(TimeUnit.MILLISECONDS.toNanos(waited));
      long refusedAt = now.get();
      Duration wait =
          assertThrows(GatehouseException.class, () -> throttle.begin("analyst", "a", ""))
              .retryAfter();
      now.set(refusedAt + wait.minusSeconds(1).toNanos());
      assertFalse(guess("analyst", "a"));
      now.set(refusedAt + wait.toNanos());
      assertTrue(guess("analyst", "a"));
    }
  }

  @Test
  public void guessesFromManyAddressesAreLimitedButSpareAFamiliarOne() {
    succeed("admin", "desk");
    assertEquals(20, IntStream.range(0, 100).filter(i -> guess("admin", "stranger" + i)).count());
    succeed("admin", "desk");
  }

  @Test
  public void guessesAtManyNamesAreLimitedButSpareAFamiliarOne() {
    succeed("analyst", "office");
    assertEquals(100, IntStream.range(0, 300).filter(i -> guess("name" + i, "office")).count());
    succeed("analyst", "office");
  }

  @Test
  public void oneIpv6NetworkCountsAsOneAddress() {
    assertEquals(
        5,
        IntStream.range(1, 20).filter(i -> guess("analyst", "[2001:db8:0:1::" + i + "]")).count());
    assertTrue(guess("analyst", "2001:db8:0:2::1"));
  }

  @Test
  public void attemptsThatGotNoAnswerCountForNothing() {
    IntStream.range(0, 50).forEach(i -> throttle.begin("analyst", "a", "").close());
    assertEquals(0, throttle.size());
  }

  @Test
  public void aSixthParallelAttemptWaitsAndIsRefusedIfTheOthersFail() throws Exception {
    assertFalse(sixthAfterFive(Throttle.Attempt::failed));
  }

  @Test
  public void aSixthParallelAttemptWaitsAndGoesOnIfTheOthersSucceed() throws Exception {
    assertTrue(sixthAfterFive(Throttle.Attempt::succeeded));
  }

  @Test
  public void memoryIsBounded() {
    IntStream.range(0, Throttle.CAPACITY / 2).forEach(i -> guess("name" + i, "address" + i));
    assertEquals(Throttle.CAPACITY, throttle.size());
  }

  private boolean sixthAfterFive(Consumer<Throttle.Attempt> ending) throws Exception {
    List<Throttle.Attempt> five =
        IntStream.range(0, 5).mapToObj(i -> throttle.begin("analyst", "a", "")).toList();
    CompletableFuture<Boolean> admitted = new CompletableFuture<>();
    Thread sixth = new Thread(() -> admitted.complete(guess("analyst", "a")));
    sixth.start();
    await().until(() -> sixth.getState() == Thread.State.WAITING);
    five.forEach(ending.andThen(Throttle.Attempt::close));
    return admitted.get(30, TimeUnit.SECONDS);
  }

  private void succeed(String name, String address) {
    try (Throttle.Attempt attempt = throttle.begin(name, address, "")) {
      attempt.succeeded();
    }
  }

  /** Makes a wrong guess, and says whether it was let through. */
  private boolean guess(String name, String address) {
    try (Throttle.Attempt attempt = throttle.begin(name, address, "")) {
      attempt.failed();
      return true;
    } catch (GatehouseException e) {
      assertEquals(ErrorCode.THROTTLED, e.code());
      return false;
    }
  }
}
