package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The questions with which a new strategy is tried before it serves. They must hold no password,
 * and asking them must change nothing.
 *
 * @param madeUp whether nobody has really asked them
 */
public record TrialSample<S>(List<Question<S>> questions, boolean madeUp) {
  /** One question. It is asked of both strategies, on a thread of the trial's. */
  @FunctionalInterface
  public interface Question<S> {
    /**
     * Whether it is allowed, or why there is no answer.
     *
     * @param strategy null for the built-in rules
     */
    Outcome<Boolean> ask(@Nullable Extension<S> strategy);
  }
}
