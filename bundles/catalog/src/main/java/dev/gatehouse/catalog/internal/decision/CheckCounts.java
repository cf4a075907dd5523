package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Metrics;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** The metric of checks by their result. */
public final class CheckCounts {
  private final LongAdder allowed;
  private final LongAdder denied;
  private final LongAdder failed;

  public CheckCounts(Metrics metrics) {
    allowed = counter(metrics, "allowed");
    denied = counter(metrics, "denied");
    failed = counter(metrics, "failed");
  }

  void count(ExplainedVerdict verdict) {
    (verdict.allowed() ? allowed : verdict.failed() ? failed : denied).increment();
  }

  /** Runs what is no check, but must show in the metric if the strategy fails to answer it. */
  public <T> T countingFailure(Supplier<T> request) {
    try {
      return request.get();
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.UNAVAILABLE) {
        failed.increment();
      }
      throw e;
    }
  }

  private static LongAdder counter(Metrics metrics, String result) {
    return metrics.counter(
        "gatehouse_checks_total",
        "Resource permission checks. A failed one was denied because the strategy gave no answer.",
        "result",
        result);
  }
}
