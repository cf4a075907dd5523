package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the log, the audit log and the metrics what was done. */
public final class DeploymentLog {
  private static final Logger LOG = LoggerFactory.getLogger("dev.gatehouse.extensions");

  private final AuditLog audit;
  private final LongAdder switched;
  private final LongAdder failed;
  private final DoubleAdder seconds;

  public DeploymentLog(AuditLog audit, Metrics metrics) {
    this.audit = audit;
    String help = "Attempts to change the packs that this node serves.";
    switched = metrics.counter("gatehouse_swaps_total", help, "outcome", "switched");
    failed = metrics.counter("gatehouse_swaps_total", help, "outcome", "failed");
    seconds =
        metrics.secondsCounter(
            "gatehouse_swap_seconds_total", "Time taken by attempts to change the packs.");
  }

  /** Records what changes nothing in the database, so a failure to store it is only logged. */
  public void record(Entry entry) {
    log(entry);
    try {
      audit.record(entry.caller(), entry.action(), entry.target(), entry.detail());
    } catch (GatehouseException e) {
      LOG.error("The audit log lacks {} {}: {}", entry.action(), entry.target(), e.getMessage());
    }
  }

  void log(Entry entry) {
    LOG.info(
        "{}",
        oneLine(
            entry.action()
                + " "
                + entry.target()
                + " by "
                + entry.caller().name()
                + ": "
                + entry.detail()));
  }

  public void warn(String text) {
    LOG.warn("{}", oneLine(text));
  }

  public void swapped(boolean succeeded, long startNanos) {
    (succeeded ? switched : failed).increment();
    seconds.add((System.nanoTime() - startNanos) / 1e9);
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cntrl}", " ");
  }
}
