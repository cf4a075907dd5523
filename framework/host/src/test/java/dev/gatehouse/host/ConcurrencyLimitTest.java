package dev.gatehouse.host;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

public class ConcurrencyLimitTest {
  private long seconds;
  private final ConcurrencyLimit limit =
      new ConcurrencyLimit(2, "full", () -> TimeUnit.SECONDS.toNanos(seconds));

  @Test
  public void theWaitIsWhatTheOldestWorkHasLeftIfItTakesAsLongAsTheLast() {
    long first = limit.enter();
    seconds = 90;
    limit.leave(first);
    limit.enter();
    seconds += 20;
    limit.enter();
    assertEquals(70, refusedFor());
    seconds += 69;
    assertEquals(1, refusedFor());
  }

  @Test
  public void withNothingToGoByTheWaitGrowsWithTheWorkUpToHalfAMinute() {
    long first = limit.enter();
    limit.enter();
    assertEquals(1, refusedFor());
    seconds = 7;
    assertEquals(7, refusedFor());
    seconds = 600;
    assertEquals(30, refusedFor());
    limit.leave(first);
    limit.enter();
    assertEquals(1, refusedFor());
  }

  private long refusedFor() {
    GatehouseException refusal = assertThrows(GatehouseException.class, limit::enter);
    assertEquals(ErrorCode.THROTTLED, refusal.code());
    return refusal.retryAfter().toSeconds();
  }
}
