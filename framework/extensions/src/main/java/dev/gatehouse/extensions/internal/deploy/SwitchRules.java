package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.PointRoute;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import java.util.List;
import java.util.Set;

/**
 * What no switch may do, forced or not: leave a choice without its class.
 *
 * @param names the packs that were asked to change, as opposed to those that are rewired
 */
record SwitchRules(RoutingTable before, RoutingTable after, Set<String> names) {
  void require(Rollout rollout) {
    for (PackVersion fresh : rollout.fresh()) {
      requireOwnChoices(fresh);
      requireSettings(fresh);
    }
    for (PackVersion other : after.inputs().live().values()) {
      if (!rollout.fresh().contains(other)) {
        requireChoicesOf(other);
      }
    }
    before.slots().values().forEach(this::requireInForce);
  }

  private void requireOwnChoices(PackVersion instance) {
    for (PointRoute<?> slot : after.slots().values()) {
      if (choiceOf(instance, slot.point(), after) instanceof Binding.Missing missing) {
        throw missing.absent()
            ? PackFailure.waiting(
                instance.name(),
                List.of(
                    "the class "
                        + missing.className()
                        + ", which its module chose but no deployed pack has"))
            : new PackFailure(
                instance.name(), "Its module chose an unusable class: " + missing.cause());
      }
    }
  }

  /** A module may choose another pack's class, which it then uses like an import. */
  private void requireChoicesOf(PackVersion chooser) {
    for (PointRoute<?> slot : after.slots().values()) {
      if (choiceOf(chooser, slot.point(), after) instanceof Binding.Missing missing
          && choiceOf(chooser, slot.point(), before) instanceof Binding.Bound) {
        throw new PackFailure(
            names.iterator().next(),
            "The pack %s chose a %s strategy that would stop working (%s)"
                .formatted(chooser.name(), slot.point().id(), missing.cause()));
      }
    }
  }

  private static Binding choiceOf(
      PackVersion instance, ExtensionPoint<?> point, RoutingTable table) {
    PackVersion.Chosen chosen = instance.chosen(point);
    return chosen == null || chosen.className().equals(StrategyChoices.BUILT_IN)
        ? new Binding.BuiltIn()
        : table.inputs().find(point, chosen.className(), instance);
  }

  /** An update must not hand a strategy back to the built-in rules for want of a setting. */
  private void requireSettings(PackVersion fresh) {
    PackVersion old = before.inputs().live().get(fresh.name());
    if (old != null
        && !old.release().checksum().equals(fresh.release().checksum())
        && !fresh.unconfigured().isEmpty()
        && !fresh.holds().keySet().containsAll(old.holds().keySet())) {
      throw PackFailure.waiting(
          fresh.name(),
          List.of("settings, which " + String.join(", ", fresh.unconfigured()) + " needs"));
    }
  }

  /**
   * The class in force must go on working, whichever pack would hold it. Only the removal of its
   * pack may take it away.
   */
  private void requireInForce(PointRoute<?> slot) {
    String point = slot.point().id();
    if (!(after.binding(point) instanceof Binding.Missing missing)
        || !missing.className().equals(slot.binding().className())) {
      return;
    }
    PackVersion broken = missing.holder();
    if (slot.binding() instanceof Binding.Bound bound) {
      String holder = bound.instance().name();
      PackVersion successor = after.inputs().live().get(holder);
      if (successor != null) {
        throw new PackFailure(
            successor == bound.instance() ? names.iterator().next() : holder,
            "The %s strategy in force would stop working (%s): choose another class first"
                .formatted(
                    point,
                    missing.absent()
                        ? "this version lacks " + missing.className()
                        : missing.cause()));
      }
    } else if (broken != null
        && names.contains(broken.name())
        && before.inputs().live().containsKey(broken.name())
        && broken.classes().failedToConstruct(missing.className())) {
      throw new PackFailure(
          broken.name(), "The " + point + " strategy still cannot be made: " + missing.cause());
    }
  }
}
