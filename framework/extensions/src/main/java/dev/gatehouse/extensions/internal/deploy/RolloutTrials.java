package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.TrialResult;
import dev.gatehouse.extensions.TrialSample;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.PointRoute;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries each strategy that a rollout would put in force, on the sample that its point's owner
 * gives.
 *
 * @param asked the new versions that were asked for
 * @param fresh those, and the copies of the packs that use them
 */
record RolloutTrials(
    RoutingTable before,
    RoutingTable after,
    List<PackVersion> asked,
    List<PackVersion> fresh,
    CheckLevel checkLevel) {
  /** The longest that a trial takes whose result can refuse nothing. */
  private static final Duration REPORT_ONLY = Duration.ofSeconds(1);

  List<TrialResult> run() {
    return after.slots().values().stream()
        .filter(PointRoute::isChosen)
        .sorted(Comparator.comparing(slot -> slot.point().id()))
        .flatMap(slot -> Stream.ofNullable(run(slot)))
        .toList();
  }

  private <S> @Nullable TrialResult run(PointRoute<S> next) {
    PointRoute<S> now = before.slot(next.point());
    if (now == null || now.serving().equals(next.serving()) || !isNews(next)) {
      return null;
    }

    // The built-in rules are no version to keep: a pack that is to replace them may start by
    // denying.
    String serving = now.binding() instanceof Binding.Bound bound ? bound.instance().name() : null;
    boolean mayRefuse = serving != null && asked.stream().noneMatch(one -> one.release().forced());
    TrialSample<S> sample =
        mayRefuse || checkLevel == CheckLevel.FULL ? next.owner().sample() : null;
    if (sample == null) {
      return null;
    }
    StrategyTrial.Counts counts =
        StrategyTrial.run(
            sample.questions().stream()
                .map(one -> new StrategyTrial.Pair(() -> ask(one, now), () -> ask(one, next)))
                .toList(),
            mayRefuse ? next.point().deadline().multipliedBy(2).plusMillis(200) : REPORT_ONLY);
    if (mayRefuse && counts.broken()) {
      String reason =
          "Its %s strategy failed on every check that the serving one answers, of %d %s ones (%s)"
              .formatted(
                  next.point().id(),
                  counts.asked(),
                  sample.madeUp() ? "made-up" : "recent",
                  counts.cause());
      throw asked.isEmpty()
          ? new PackFailure(((Binding.Bound) next.binding()).instance().name(), reason)
          : UpdateChecks.refusal(asked.get(0).name(), reason);
    }
    return new TrialResult(
        next.point().id(),
        next.binding().className(),
        serving,
        counts.asked(),
        sample.madeUp(),
        counts.gained(),
        counts.lost(),
        counts.failed(),
        counts.cause());
  }

  /** A removal may hand a point to whoever is next in order, however that one answers. */
  private boolean isNews(PointRoute<?> next) {
    return next.binding() instanceof Binding.Bound bound
        ? fresh.contains(bound.instance()) || !asked.isEmpty()
        : next.binding() instanceof Binding.BuiltIn && !asked.isEmpty();
  }

  private static <S> Outcome<Boolean> ask(TrialSample.Question<S> question, PointRoute<S> slot) {
    if (slot.binding() instanceof Binding.Missing missing) {
      return new Outcome.Failed<>(missing.className(), missing.cause());
    }
    Extension<S> strategy = slot.serving().isEmpty() ? null : slot.serving().get(0);
    return question.ask(strategy);
  }
}
