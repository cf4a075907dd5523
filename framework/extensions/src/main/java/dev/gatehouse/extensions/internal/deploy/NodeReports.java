package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.internal.state.RecordText;
import dev.gatehouse.host.state.SharedState;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the other nodes what this one serves, and reads what they do. */
public final class NodeReports {
  private static final Logger LOG = LoggerFactory.getLogger(NodeReports.class);
  private static final String SPACE = "extension-nodes";
  private static final Duration LEASE = Duration.ofSeconds(30);

  /** One node's stored report, by pack. */
  public record Report(Map<String, PackStatus.PackOnNode> packs) {}

  private final SharedState shared;
  private final String node;
  private @Nullable Report told;
  private long renewAt = System.nanoTime();

  public NodeReports(SharedState shared, String node) {
    this.shared = shared;
    this.node = node;
  }

  String self() {
    return node;
  }

  /** Stores the report if it has changed, and keeps up the lease that says this node is alive. */
  public synchronized void tell(Report report) {
    if (System.nanoTime() - renewAt >= 0) {
      shared.acquire(lease(node), node, LEASE);
      renewAt = System.nanoTime() + LEASE.toNanos() / 3;
      if (shared.get(SPACE, node) == null) {
        told = null;
      }
    }
    if (!report.equals(told)) {
      shared.put(SPACE, node, RecordText.write(report));
      told = report;
    }
  }

  public void leave() {
    try {
      shared.delete(SPACE, node);
      shared.release(lease(node), node);
    } catch (GatehouseException e) {
      LOG.debug("This node stays listed until its lease ends", e);
    }
  }

  /** The reports of the other running nodes; none while the database is away. */
  Map<String, Report> others() {
    Map<String, Report> reports = new TreeMap<>();
    try {
      for (SharedState.Document document : shared.list(SPACE, "")) {
        String other = document.key();
        if (other.equals(node)) {
          continue;
        }
        if (shared.holder(lease(other)) == null) {
          shared.delete(SPACE, other);
        } else {
          reports.put(other, RecordText.read(document.text(), Report.class));
        }
      }
    } catch (GatehouseException e) {
      LOG.debug("The other nodes cannot be listed", e);
    }
    return reports;
  }

  private static String lease(String node) {
    return "node/" + node;
  }
}
