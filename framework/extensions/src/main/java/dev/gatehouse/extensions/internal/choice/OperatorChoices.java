package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.link.LinkFault;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operator's choices. They never wait for a deployment, which may be hanging. */
public final class OperatorChoices implements StrategyChoices {
  private final ExtensionRouter router;
  private final DesiredStore store;

  public OperatorChoices(ExtensionRouter router, DesiredStore store) {
    this.router = router;
    this.store = store;
  }

  /** Takes up another node's choice, unless it came with a pack that has yet to start here. */
  public void follow() {
    DesiredStore.Revision stored = store.read();
    DesiredStore.Revision known = router.inputs().stored();
    if (stored.number() > known.number() && samePacks(stored.desired(), known.desired())) {
      router.update(inputs -> inputs.adopting(stored));
    }
  }

  private static boolean samePacks(DesiredState one, DesiredState other) {
    return (one.shadowRelease() == null || one.shadowRelease().equals(other.shadowRelease()))
        && Stream.concat(one.packs().keySet().stream(), other.packs().keySet().stream())
            .allMatch(name -> Objects.equals(one.pack(name).current(), other.pack(name).current()));
  }

  @Override
  public List<PointStatus> points() {
    return slots(router.table()).map(OperatorChoices::describe).toList();
  }

  private static PointStatus describe(PointRoute<?> slot) {
    ExtensionPoint<?> point = slot.point();
    return new PointStatus(
        point.id(),
        point.type().getName(),
        point.mode(),
        point.deadline().toMillis(),
        slot.pack(),
        slot.serving().stream()
            .map(one -> new PointExtension(one.className(), one.pack(), one.hangingCalls()))
            .toList());
  }

  @Override
  public List<StrategyStatus> strategies() {
    RoutingTable table = router.table();
    return slots(table).filter(PointRoute::isChosen).map(slot -> status(table, slot)).toList();
  }

  private static Stream<PointRoute<?>> slots(RoutingTable table) {
    return table.slots().values().stream().sorted(Comparator.comparing(slot -> slot.point().id()));
  }

  private static PointRoute<?> chosenSlot(RoutingTable table, String id) {
    PointRoute<?> slot = table.slots().get(id);
    if (slot == null || !slot.isChosen()) {
      List<String> ids =
          slots(table).filter(PointRoute::isChosen).map(one -> one.point().id()).toList();
      throw new GatehouseException(
          ErrorCode.NOT_FOUND,
          (slot == null
                  ? "There is no extension point " + id
                  : "All implementations of " + id + " take part, so none is chosen")
              + ". A strategy can be chosen for "
              + String.join(", ", ids));
    }
    return slot;
  }

  @Override
  public StrategyStatus status(String point) {
    RoutingTable table = router.table();
    return status(table, chosenSlot(table, point));
  }

  private static StrategyStatus status(RoutingTable table, PointRoute<?> slot) {
    ExtensionPoint<?> point = slot.point();
    List<StrategyCandidate> candidates = new ArrayList<>();
    for (PackVersion instance : table.inputs().byPrecedence()) {
      Set<String> names = new TreeSet<>(instance.classes().candidates(point));
      PackVersion.Chosen chosen = instance.chosen(point);
      if (chosen != null && chosen.strategy() != null) {
        names.add(chosen.className());
      }
      names.forEach(
          name ->
              candidates.add(
                  new StrategyCandidate(name, instance.name(), instance.release().version())));
    }
    Binding shadow = slot.owner().isRehearsed() ? table.shadow() : null;
    return new StrategyStatus(
        point.id(),
        slot.choices().get(0),
        slot.binding() instanceof Binding.Bound bound ? bound.instance().name() : null,
        slot.binding() instanceof Binding.Missing missing ? missing.cause() : null,
        slot.choices().subList(1, slot.choices().size()),
        candidates,
        table.inputs().xml().warning(),
        shadow == null ? null : shadow.className());
  }

  @Override
  public StrategyStatus set(Caller caller, String id, String className, boolean force) {
    ExtensionPoint<?> point = chosenSlot(router.table(), id).point();
    String name = className.strip();
    String origin = "";
    if (!name.equals(BUILT_IN)) {
      Binding.Bound bound = require(router.inputs(), point, name, null);
      if (!force) {
        requireLinked(bound);
      }
      origin = origin(bound);
    }
    DesiredState.OperatorChoice pick =
        new DesiredState.OperatorChoice(name, caller.name(), Instant.now());
    return change(caller, "strategy.set", point, pick, origin);
  }

  @Override
  public StrategyStatus clear(Caller caller, String id) {
    ExtensionPoint<?> point = chosenSlot(router.table(), id).point();
    return store.read().desired().operator().containsKey(point.id())
        ? change(caller, "strategy.clear", point, null, "")
        : status(id);
  }

  private StrategyStatus change(
      Caller caller,
      String action,
      ExtensionPoint<?> point,
      DesiredState.@Nullable OperatorChoice pick,
      String origin) {
    String before = router.table().binding(point.id()).className();
    RoutingInputs now = router.inputs();
    Binding after =
        RoutingTable.of(now.supposing(now.desired().withOperatorChoice(point, pick)))
            .binding(point.id());
    String from = origin.isEmpty() && after instanceof Binding.Bound bound ? origin(bound) : origin;
    DesiredStore.Revision stored =
        store.update(
            desired -> desired.withOperatorChoice(point, pick),
            new Entry(
                caller, action, point.id(), after.className() + from + ", in place of " + before));
    router.update(inputs -> inputs.adopting(stored));
    return status(point.id());
  }

  /** A class that nobody had chosen was not checked when its pack was deployed. */
  public static void requireLinked(Binding.Bound bound) {
    List<LinkFault> faults = bound.instance().linkFaults(List.of(bound.className()));
    if (!faults.isEmpty()) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "className", LinkFault.describe(faults) + PackFailure.OVERRIDE);
    }
  }

  /** Where a class comes from, for the audit log. */
  public static String origin(Binding.Bound bound) {
    return " (pack " + bound.instance().name() + ", " + bound.instance().release().describe() + ")";
  }

  /** Finds a class that somebody asks for, giving a failed constructor another chance. */
  public static Binding.Bound require(
      RoutingInputs inputs, ExtensionPoint<?> point, String className, @Nullable PackVersion own) {
    inputs.live().values().forEach(instance -> instance.classes().forgetFailure(className));
    Binding found = inputs.find(point, className, own);
    if (found instanceof Binding.Missing missing) {
      throw GatehouseException.forField(
          missing.absent() ? ErrorCode.NOT_FOUND : ErrorCode.INVALID, "className", missing.cause());
    }
    return (Binding.Bound) found;
  }
}
