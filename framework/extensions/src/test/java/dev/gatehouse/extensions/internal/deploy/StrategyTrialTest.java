package dev.gatehouse.extensions.internal.deploy;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.gatehouse.api.extension.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import org.junit.Test;

public class StrategyTrialTest {
  private static final Outcome<Boolean> ALLOW = new Outcome.Answered<>("A", true);
  private static final Outcome<Boolean> FAIL = new Outcome.Failed<>("A", "it threw");
  private static final List<Outcome<Boolean>> OUTCOMES =
      List.of(ALLOW, new Outcome.Answered<>("A", false), FAIL);

  @Test
  public void aStrategyIsBrokenExactlyIfItFailsOnAllThatTheServingOneAnswers() {
    Random random = new Random(12);
    for (int round = 0; round < 300; round++) {
      List<StrategyTrial.Pair> pairs = new ArrayList<>();
      for (int i = random.nextInt(6); i > 0; i--) {
        Outcome<Boolean> serving = OUTCOMES.get(random.nextInt(3));
        Outcome<Boolean> next = OUTCOMES.get(random.nextInt(3));
        pairs.add(new StrategyTrial.Pair(() -> serving, () -> next));
      }
      StrategyTrial.Counts counts = StrategyTrial.run(pairs, Duration.ofMinutes(1));
      List<StrategyTrial.Pair> answered =
          pairs.stream().filter(p -> p.serving().get() != FAIL).toList();
      assertEquals(
          !answered.isEmpty() && answered.stream().allMatch(p -> p.next().get() == FAIL),
          counts.broken());
      assertEquals(
          pairs.stream()
              .filter(p -> (p.serving().get() == ALLOW) != (p.next().get() == ALLOW))
              .count(),
          counts.gained() + counts.lost());
    }
  }

  @Test(timeout = 60_000)
  public void aServingStrategyThatHangsDoesNotHoldUpItsSuccessor() {
    Semaphore never = new Semaphore(0);
    StrategyTrial.Pair pair =
        new StrategyTrial.Pair(
            () -> {
              never.acquireUninterruptibly();
              return FAIL;
            },
            () -> ALLOW);
    assertFalse(StrategyTrial.run(List.of(pair), Duration.ofDays(1)).broken());
    never.release();
  }
}
