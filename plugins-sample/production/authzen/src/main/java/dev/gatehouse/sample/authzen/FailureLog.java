package dev.gatehouse.sample.authzen;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each kind of failure once a minute, since an outage fails every check. */
final class FailureLog {
  private static final Logger LOG = LoggerFactory.getLogger(FailureLog.class);
  private static final long QUIET = TimeUnit.MINUTES.toNanos(1);

  private final Map<String, Long> loggedAt = new HashMap<>();
  private final LongSupplier nanos;

  FailureLog(LongSupplier nanos) {
    this.nanos = nanos;
  }

  synchronized void add(ServiceException failure) {
    long now = nanos.getAsLong();
    loggedAt.values().removeIf(time -> now - time >= QUIET);
    if (loggedAt.putIfAbsent(failure.reason(), now) == null) {
      LOG.warn("{}", failure.report());
    }
  }
}
