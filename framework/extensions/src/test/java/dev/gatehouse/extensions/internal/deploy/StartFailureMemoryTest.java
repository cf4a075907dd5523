package dev.gatehouse.extensions.internal.deploy;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

public class StartFailureMemoryTest {
  private static final Set<StartFailureMemory.Goal> GOALS =
      Set.of(new StartFailureMemory.Goal("p", "sum", Map.of(), false, false));

  private long seconds;
  private final List<Long> tries = new ArrayList<>();
  private final StartFailureMemory startFailures =
      new StartFailureMemory(() -> TimeUnit.SECONDS.toNanos(seconds));

  private void fail(PackFailure failure, long generation) {
    Runnable attempt =
        () -> {
          tries.add(seconds);
          throw failure;
        };
    assertSame(
        failure,
        assertThrows(
            PackFailure.class, () -> startFailures.unlessHopeless(GOALS, generation, attempt)));
  }

  @Test
  public void aFailureIsTriedAgainAtDoublingPausesWhateverElseIsDeployed() {
    PackFailure failure = new PackFailure("p", "no server");
    for (seconds = 0; seconds < 12_000; seconds += 10) {
      fail(failure, seconds);
    }
    assertEquals(List.of(0L, 30L, 90L, 210L, 450L, 930L, 1890L, 3810L, 7650L, 11_490L), tries);
  }

  @Test
  public void aWaitIsTriedAgainAfterEachSwitch() {
    PackFailure failure = PackFailure.waiting("p", List.of("a package"));
    for (seconds = 0; seconds < 6; seconds++) {
      fail(failure, seconds / 2);
    }
    assertEquals(List.of(0L, 2L, 4L), tries);
  }
}
