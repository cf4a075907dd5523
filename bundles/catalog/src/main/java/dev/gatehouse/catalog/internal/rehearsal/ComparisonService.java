package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.catalog.Comparisons;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.store.Store;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reports on shadow runs, and compares candidates without traffic. */
@Component
public final class ComparisonService implements Comparisons {
  private final Store store;
  private final AuthorizerSource inForce;
  private final Rehearsals rehearsals;
  private final ShadowCheckFeeder watch;

  @Activate
  public ComparisonService(
      @Reference Store store,
      @Reference Strategies strategies,
      @Reference Rehearsals rehearsals,
      @Reference ShadowCheckFeeder watch) {
    this.store = store;
    this.inForce = AuthorizerSource.inForce(strategies);
    this.rehearsals = rehearsals;
    this.watch = watch;
  }

  @Override
  public ShadowReport shadowReport() {
    return watch.report();
  }

  @Override
  public DiffReport diff(String className, int maxChecks, Progress progress) {
    if (className.isBlank()) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "className", "className must name a class of a deployed pack.");
    }
    if (maxChecks < 1 || maxChecks > MAX_DIFF_CHECKS) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "maxChecks",
          "maxChecks must be from 1 to " + MAX_DIFF_CHECKS + ", not " + maxChecks + ".");
    }
    return rehearsals.withCandidate(
        className,
        candidate ->
            new StrategyDiff(
                    store.snapshot(), inForce, AuthorizerSource.of(candidate), maxChecks, progress)
                .run(candidate.className()));
  }
}
