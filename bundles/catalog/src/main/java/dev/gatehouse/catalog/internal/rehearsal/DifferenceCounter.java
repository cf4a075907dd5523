package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.catalog.Comparison;
import dev.gatehouse.catalog.Comparison.Difference;
import dev.gatehouse.catalog.internal.decision.ExplainedVerdict;
import dev.gatehouse.catalog.internal.decision.ResourceView;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Counts every comparison, and keeps a bounded number of the differences. Thread-safe. */
final class DifferenceCounter {
  /** The most entries in each of the three lists. */
  static final int MAX_LISTED = 500;

  private static final int MAX_REASON = 500;

  private static final Comparator<Difference> ORDER =
      Comparator.comparing(Difference::userName)
          .thenComparing(Difference::resourcePath)
          .thenComparing(Difference::permission);

  /** The differences of one kind. */
  private final class Kind {
    private final Map<Check, Difference> listed = new HashMap<>();
    private long count;

    /** Builds a difference only if it is going to be listed: reasons are costly. */
    void list(Check check, long times, Supplier<Difference> difference) {
      Difference known = listed.get(check);
      if (known != null) {
        listed.put(check, repeated(known, times));
      } else if (listed.size() < MAX_LISTED) {
        listed.put(check, difference.get());
      } else {
        truncated = true;
      }
    }

    void merge(long more, List<Difference> differences) {
      count += more;
      for (Difference each : differences) {
        Check check = new Check(each.userId(), each.resourceId(), each.permission());
        list(check, each.times(), () -> each);
      }
    }

    List<Difference> sorted() {
      return listed.values().stream().sorted(ORDER).toList();
    }
  }

  private final Kind gains = new Kind();
  private final Kind losses = new Kind();
  private final Kind failures = new Kind();
  private long agreed;
  private boolean truncated;

  synchronized void add(
      Snapshot snapshot, Check check, ExplainedVerdict current, ExplainedVerdict candidate) {
    if (!candidate.failed() && candidate.allowed() == current.allowed()) {
      agreed++;
      return;
    }
    Kind kind = candidate.failed() ? failures : candidate.allowed() ? gains : losses;
    kind.count++;
    // One line for a user, a resource and a permission, in however many contexts they were asked.
    kind.list(
        new Check(check.userId(), check.resourceId(), check.permission()),
        1,
        () -> difference(snapshot, check, current, candidate));
  }

  synchronized void merge(Comparison other) {
    agreed += other.agreed();
    truncated |= other.truncated();
    gains.merge(other.gained(), other.gains());
    losses.merge(other.lost(), other.losses());
    failures.merge(other.failed(), other.failures());
  }

  synchronized Comparison comparison() {
    return new Comparison(
        agreed + gains.count + losses.count + failures.count,
        agreed,
        gains.count,
        losses.count,
        failures.count,
        gains.sorted(),
        losses.sorted(),
        failures.sorted(),
        truncated);
  }

  private static Difference difference(
      Snapshot snapshot, Check check, ExplainedVerdict current, ExplainedVerdict candidate) {
    Account user = Objects.requireNonNull(snapshot.directory().account(check.userId()));
    ResourceNode node = Objects.requireNonNull(snapshot.resources().node(check.resourceId()));
    return new Difference(
        check.userId(),
        user.user().name(),
        check.resourceId(),
        new ResourceView(snapshot, node).path(),
        check.permission(),
        brief(current.reason()),
        brief(candidate.reason()),
        1);
  }

  private static String brief(String reason) {
    return reason.codePointCount(0, reason.length()) <= MAX_REASON
        ? reason
        : reason.substring(0, reason.offsetByCodePoints(0, MAX_REASON)) + "...";
  }

  private static Difference repeated(Difference known, long times) {
    return new Difference(
        known.userId(),
        known.userName(),
        known.resourceId(),
        known.resourcePath(),
        known.permission(),
        known.currentReason(),
        known.candidateReason(),
        known.times() + times);
  }
}
