package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.choice.PointRoute;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.link.LinkFault;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;

/**
 * Signs that a new version is a mistake although it has started. The operator can force it past
 * them, but not at the cost of another pack.
 */
final class UpdateChecks {
  private static final Duration LATE_CHOICE = Duration.ofSeconds(1);
  private static final Duration POLL = Duration.ofMillis(10);

  private UpdateChecks() {}

  static PackFailure refusal(String pack, String reason) {
    return new PackFailure(pack, reason + PackFailure.OVERRIDE);
  }

  /** Gives a module that chooses just after {@code active()} a moment to repeat its choices. */
  static void awaitChoices(DesiredState before, DesiredState target, PackVersion fresh) {
    long due = System.nanoTime() + LATE_CHOICE.toNanos();
    while (fresh.unconfigured().isEmpty()
        && !dropped(before, target, fresh).isEmpty()
        && System.nanoTime() - due < 0) {
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** For a version that was asked for. */
  static void require(RoutingTable before, RoutingTable after, PackVersion fresh) {
    if (fresh.release().forced()) {
      return;
    }
    StoredPack stored = before.inputs().desired().pack(fresh.name());
    Release old = stored.current();
    if (old != null && !stored.isAt(fresh.release().checksum())) {
      requireSamePack(old, fresh.release());
      requireChoices(before, after, fresh);
      requirePurpose(before, after, fresh);
    } else if (fresh.matches(stored)) {
      // Other settings may switch a pack off, but the same jar with the same ones has just failed.
      requireChoices(before, after, fresh);
    }
    List<LinkFault> faults = newFaults(before, after, fresh);
    if (old == null && !faults.isEmpty() && faults.stream().allMatch(LinkFault::absentClass)) {
      // Packs arrive in any order, and a plain jar has no header that says what it imports.
      throw new PackFailure(
          fresh.name(),
          LinkFault.describe(faults)
              + ", or deploy the pack that exports them"
              + PackFailure.OVERRIDE,
          faults.stream().map(LinkFault::lack).toList());
    }
    if (!faults.isEmpty()) {
      throw refusal(fresh.name(), LinkFault.describe(faults));
    }
  }

  /** For a fresh copy of a pack that uses the one that changes. */
  static void requireRewired(RoutingTable before, RoutingTable after, PackVersion fresh) {
    Map<String, String> dropped =
        dropped(before.inputs().desired(), after.inputs().desired(), fresh);
    if (!dropped.isEmpty()) {
      throw new PackFailure(
          fresh.name(),
          "It would no longer choose a " + String.join(" or ", dropped.keySet()) + " strategy");
    }
    List<LinkFault> faults = newFaults(before, after, fresh);
    if (!faults.isEmpty()) {
      throw new PackFailure(fresh.name(), LinkFault.list(faults));
    }
  }

  /** What the serving version does without is evidently not needed. */
  private static List<LinkFault> newFaults(
      RoutingTable before, RoutingTable after, PackVersion fresh) {
    List<LinkFault> faults = new ArrayList<>(linkFaults(after, fresh));
    PackVersion old = before.inputs().live().get(fresh.name());
    if (old != null && !faults.isEmpty()) {
      faults.removeAll(linkFaults(before, old));
    }
    return faults;
  }

  /** What is lacked by those of its classes that answer a point, or that its modules chose. */
  static List<LinkFault> linkFaults(RoutingTable table, PackVersion instance) {
    Set<String> used = new TreeSet<>(instance.holds().values());
    for (PointRoute<?> slot : table.slots().values()) {
      slot.serving().stream()
          .filter(one -> instance.name().equals(one.pack()))
          .forEach(one -> used.add(one.className()));
    }
    return instance.linkFaults(used);
  }

  private static void requireSamePack(Release old, Release next) {
    List<String> was = PackNames.variant(old.fileName());
    List<String> is = PackNames.variant(next.fileName());
    if (old.fileName().contains(old.version())
        && next.name().equals(PackNames.ofFile(next.fileName()))
        && !was.isEmpty()
        && !is.isEmpty()
        && !was.equals(is)) {
      throw refusal(
          next.name(),
          "%s would replace %s, but is named like another pack. If it is one, put the version last in its name"
              .formatted(next.fileName(), old.fileName()));
    }
  }

  private static void requireChoices(RoutingTable before, RoutingTable after, PackVersion fresh) {
    dropped(before.inputs().desired(), after.inputs().desired(), fresh)
        .forEach(
            (point, className) -> {
              throw refusal(
                  fresh.name(),
                  "It chooses no %s strategy, so what %s denies could be allowed. Check that its module runs; to hand the point back, have it choose \"%s\""
                      .formatted(point, className, StrategyChoices.BUILT_IN));
            });
  }

  /** The stored choices count, so that a pack which cannot start keeps its denials as well. */
  private static Map<String, String> dropped(
      DesiredState before, DesiredState target, PackVersion fresh) {
    Map<String, String> dropped = before.pack(fresh.name()).choicesBeyond(fresh.holds().keySet());
    // A promotion puts the operator's choice in its place.
    dropped
        .keySet()
        .removeIf(
            point -> !Objects.equals(before.operator().get(point), target.operator().get(point)));
    return dropped;
  }

  private static void requirePurpose(RoutingTable before, RoutingTable after, PackVersion fresh) {
    List<String> served =
        before.slots().values().stream()
            .filter(slot -> !slot.isChosen() && slot.isAnsweredBy(fresh.name()))
            .map(slot -> slot.point().id())
            .sorted()
            .toList();
    if (!served.isEmpty()
        && fresh.holds().isEmpty()
        && after.slots().values().stream().noneMatch(slot -> slot.isAnsweredBy(fresh.name()))) {
      throw refusal(
          fresh.name(),
          "It answers no extension point, while the serving version answers "
              + String.join(", ", served));
    }
  }
}
