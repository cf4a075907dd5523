package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.osgi.service.component.annotations.Component;

/**
 * The last few different checks on this node that a strategy had a say in, kept in memory. It takes
 * a few each second and then rests, so that nearly every check costs it one volatile read.
 */
@Component(service = RecentChecks.class)
public final class RecentChecks {
  static final int SIZE = 64;

  private final Executor afterRest;
  private final Set<Check> checks = new LinkedHashSet<>();
  private int taken;
  private volatile boolean resting;

  public RecentChecks() {
    this(CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run));
    // The JDK's timer thread keeps the class loader of its first user, which must not be a pack.
    afterRest.execute(() -> {});
  }

  RecentChecks(Executor afterRest) {
    this.afterRest = afterRest;
  }

  void saw(
      Snapshot snapshot,
      String userId,
      String resourceId,
      Permission permission,
      Map<String, String> context) {
    if (!resting) {
      take(snapshot, new Check(userId, resourceId, permission, context));
    }
  }

  private synchronized void take(Snapshot snapshot, Check check) {
    if (CheckEvaluation.open(snapshot, check)) {
      checks.remove(check);
      checks.add(check);
      if (checks.size() > SIZE) {
        checks.remove(checks.iterator().next());
      }
    }
    if (++taken % SIZE == 0) {
      resting = true;
      afterRest.execute(() -> resting = false);
    }
  }

  /** Those that a strategy would still have a say in, newest first. */
  synchronized List<Check> open(Snapshot snapshot) {
    List<Check> open = new ArrayList<>(checks);
    open.removeIf(check -> !CheckEvaluation.open(snapshot, check));
    Collections.reverse(open);
    return open;
  }
}
