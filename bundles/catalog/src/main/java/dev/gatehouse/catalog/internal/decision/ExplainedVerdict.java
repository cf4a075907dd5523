package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Explanation;

/** A verdict that can explain itself. */
public sealed interface ExplainedVerdict extends Verdict
    permits BuiltInVerdict, StatedVerdict, StrategyVerdict {
  Explanation explain();

  /** Whether this is a denial because the strategy is missing, threw, overran or gave up. */
  boolean failed();
}
