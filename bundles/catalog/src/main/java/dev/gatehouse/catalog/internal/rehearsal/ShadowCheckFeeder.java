package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.catalog.Comparisons.ShadowReport;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckEvaluation;
import dev.gatehouse.catalog.internal.decision.CheckObserver;
import dev.gatehouse.catalog.internal.decision.ExplainedVerdict;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Rehearsals.Shadow;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.host.state.SharedState.Document;
import dev.gatehouse.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows live checks to the shadow candidate on a thread of its own, which exists only during a run.
 * Each node stores its share, so that any node can report on all.
 */
@Component(service = {CheckObserver.class, ShadowCheckFeeder.class})
public final class ShadowCheckFeeder implements CheckObserver {
  private static final Logger LOG = LoggerFactory.getLogger(ShadowCheckFeeder.class);
  private static final String SPACE = "catalog.shadow";
  private static final Duration STORE_EVERY = Duration.ofSeconds(1);
  private static final Duration IDLE_WAIT = Duration.ofMillis(200);

  private final Rehearsals rehearsals;
  private final SharedState state;
  private final LongAdder dropped;
  private volatile @Nullable ShadowRun run;
  private volatile boolean closed;

  @Activate
  public ShadowCheckFeeder(
      @Reference Rehearsals rehearsals, @Reference SharedState state, @Reference Metrics metrics) {
    this.rehearsals = rehearsals;
    this.state = state;
    dropped =
        metrics.counter(
            "gatehouse_shadow_dropped_total",
            "Live checks that a shadow candidate never saw, as its queue was full.");
  }

  /** The thread is not interrupted: that would break a database write in progress. */
  @Deactivate
  public void close() {
    closed = true;
  }

  @Override
  public void saw(
      Snapshot snapshot,
      String userId,
      String resourceId,
      Permission permission,
      Map<String, String> context,
      ExplainedVerdict verdict) {
    Shadow shadow = rehearsals.shadow();
    if (shadow == null) {
      return;
    }
    Check check = new Check(userId, resourceId, permission, context);
    if (CheckEvaluation.open(snapshot, check)) {
      ShadowRun current = run;
      if (current == null || !current.isOf(shadow)) {
        current = begin(shadow);
      }
      if (current != null && !current.offer(snapshot, check, verdict)) {
        dropped.increment();
      }
    }
  }

  ShadowReport report() {
    Shadow shadow = rehearsals.shadow();
    ShadowRun current = shadow == null ? null : begin(shadow);
    if (shadow == null || current == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND,
          "No shadow run is in progress. Start one with \"gatehouse strategy shadow CLASS\".");
    }
    long pending = current.pending();
    List<NodeShadowResult> shares = new ArrayList<>(List.of(current.share()));
    for (Document stored : state.list(SPACE, current.prefix())) {
      if (!stored.key().equals(current.key())) {
        shares.add(NodeShadowResult.decode(stored.text()));
      }
    }
    DifferenceCounter all = new DifferenceCounter();
    shares.forEach(share -> all.merge(share.comparison()));
    return new ShadowReport(
        shadow.candidate().className(),
        shadow.pack(),
        shadow.since(),
        shares.stream().mapToLong(NodeShadowResult::dropped).sum(),
        pending,
        all.comparison());
  }

  /** This node's part of the run, begun if need be; null if the run has ended meanwhile. */
  private synchronized @Nullable ShadowRun begin(Shadow shadow) {
    ShadowRun current = run;
    if (current != null && current.isOf(shadow)) {
      return current;
    }
    ShadowRun next = new ShadowRun(shadow);
    if (!next.isOf(rehearsals.shadow())) {
      return null;
    }
    Thread worker = DaemonThreads.create("gatehouse-shadow", () -> work(next));
    run = next;
    worker.start();
    return next;
  }

  private synchronized void end(ShadowRun ended) {
    if (run == ended) {
      run = null;
    }
  }

  private void work(ShadowRun current) {
    NodeShadowResult stored = null;
    long due = System.nanoTime();
    try {
      while (!closed && compareNext(current)) {
        if (System.nanoTime() - due >= 0) {
          stored = store(current, stored);
          due = System.nanoTime() + STORE_EVERY.toNanos();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      end(current);
    }
  }

  private boolean compareNext(ShadowRun current) throws InterruptedException {
    Shadow shadow = rehearsals.shadow();
    if (shadow == null || !current.isOf(shadow)) {
      return false;
    }
    current.compareNext(AuthorizerSource.of(shadow.candidate()), IDLE_WAIT);
    return true;
  }

  /** Stores the share if it changed, and returns what is now stored. */
  private @Nullable NodeShadowResult store(ShadowRun current, @Nullable NodeShadowResult stored) {
    NodeShadowResult share = current.share();
    try {
      if (stored == null) {
        state.list(SPACE, "").stream()
            .filter(earlier -> earlier.key().compareTo(current.prefix()) < 0)
            .forEach(earlier -> state.delete(SPACE, earlier.key()));
      }
      if (!share.equals(stored)) {
        state.put(SPACE, current.key(), share.encode());
      }
      return share;
    } catch (GatehouseException e) {
      LOG.debug("The shadow run's figures could not be stored, and will be tried again", e);
      return stored;
    }
  }
}
