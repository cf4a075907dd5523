package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.host.DaemonThreads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts the same questions to a new strategy and to the serving one, a few at a time. It ends early
 * once the new one is seen to work, so that a slow strategy does not hold up its own successor.
 */
final class StrategyTrial {
  private static final int CALLERS = 4;

  /** How long answers are still collected after the new strategy has given its first. */
  private static final long COUNTING_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** One question, ready to be asked of each. */
  record Pair(Supplier<Outcome<Boolean>> serving, Supplier<Outcome<Boolean>> next) {}

  /**
   * What was heard.
   *
   * @param broken whether the new strategy failed on all that the serving one answered
   */
  record Counts(
      int asked, int gained, int lost, int failed, @Nullable String cause, boolean broken) {}

  private final Queue<Pair> left;
  private final int size;
  private long countUntil;
  private boolean nextHasAnswered;
  private boolean bothAnswered;
  private Counts counts = new Counts(0, 0, 0, 0, null, false);

  private StrategyTrial(List<Pair> questions) {
    left = new ArrayDeque<>(questions);
    size = questions.size();
  }

  /** Calls that are under way at the limit run on until their own deadline, and are not counted. */
  static Counts run(List<Pair> questions, Duration limit) {
    StrategyTrial trial = new StrategyTrial(questions);
    for (int i = 0; i < Math.min(CALLERS, questions.size()); i++) {
      DaemonThreads.create("gatehouse-trial", trial::askAll).start();
    }
    return trial.await(System.nanoTime() + limit.toNanos());
  }

  private void askAll() {
    for (Pair pair = take(); pair != null; pair = take()) {
      Outcome<Boolean> next = pair.next().get();
      if (next instanceof Outcome.Answered) {
        noteAnswer();
      }
      count(pair.serving().get(), next);
    }
  }

  private synchronized @Nullable Pair take() {
    return left.poll();
  }

  private synchronized void noteAnswer() {
    if (!nextHasAnswered) {
      nextHasAnswered = true;
      countUntil = System.nanoTime() + COUNTING_NANOS;
      notifyAll();
    }
  }

  private synchronized void count(Outcome<Boolean> serving, Outcome<Boolean> next) {
    String cause = next instanceof Outcome.Failed<Boolean> failed ? failed.cause() : null;
    boolean comparable = serving instanceof Outcome.Answered;
    bothAnswered |= comparable && cause == null;
    counts =
        new Counts(
            counts.asked() + 1,
            counts.gained() + (allows(next) && !allows(serving) ? 1 : 0),
            counts.lost() + (allows(serving) && !allows(next) ? 1 : 0),
            counts.failed() + (cause == null ? 0 : 1),
            counts.cause() == null ? cause : counts.cause(),
            !bothAnswered && (comparable || counts.broken()));
    notifyAll();
  }

  private static boolean allows(Outcome<Boolean> outcome) {
    return outcome instanceof Outcome.Answered<Boolean> answer && answer.value();
  }

  private synchronized Counts await(long due) {
    try {
      while (counts.asked() < size) {
        long now = System.nanoTime();
        long wait =
            nextHasAnswered && !counts.broken() ? Math.min(countUntil - now, due - now) : due - now;
        if (wait <= 0) {
          break;
        }
        TimeUnit.NANOSECONDS.timedWait(this, wait);
      }
      return counts;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(ErrorCode.UNAVAILABLE, "The host is stopping");
    } finally {
      left.clear();
    }
  }
}
