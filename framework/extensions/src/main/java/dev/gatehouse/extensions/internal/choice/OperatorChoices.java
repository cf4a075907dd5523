package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.link.LinkFault;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.Desired;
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
  private final Switchboard board;
  private final DesiredStore store;

  public OperatorChoices(Switchboard board, DesiredStore store) {
    this.board = board;
    this.store = store;
  }

  /** Takes up another node's choice, unless it came with a pack that has yet to start here. */
  public void follow() {
    DesiredStore.Revision stored = store.read();
    DesiredStore.Revision known = board.lineup().stored();
    if (stored.number() > known.number() && samePacks(stored.desired(), known.desired())) {
      board.update(lineup -> lineup.adopting(stored));
    }
  }

  private static boolean samePacks(Desired one, Desired other) {
    return (one.shadowRelease() == null || one.shadowRelease().equals(other.shadowRelease()))
        && Stream.concat(one.packs().keySet().stream(), other.packs().keySet().stream())
            .allMatch(name -> Objects.equals(one.pack(name).current(), other.pack(name).current()));
  }

  @Override
  public List<PointStatus> points() {
    return slots(board.table()).map(OperatorChoices::describe).toList();
  }

  private static PointStatus describe(Slot<?> slot) {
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
    Table table = board.table();
    return slots(table).filter(Slot::isChosen).map(slot -> status(table, slot)).toList();
  }

  private static Stream<Slot<?>> slots(Table table) {
    return table.slots().values().stream().sorted(Comparator.comparing(slot -> slot.point().id()));
  }

  private static Slot<?> chosenSlot(Table table, String id) {
    Slot<?> slot = table.slots().get(id);
    if (slot == null || !slot.isChosen()) {
      List<String> ids = slots(table).filter(Slot::isChosen).map(one -> one.point().id()).toList();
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
    Table table = board.table();
    return status(table, chosenSlot(table, point));
  }

  private static StrategyStatus status(Table table, Slot<?> slot) {
    ExtensionPoint<?> point = slot.point();
    List<StrategyCandidate> candidates = new ArrayList<>();
    for (Instance instance : table.lineup().byPrecedence()) {
      Set<String> names = new TreeSet<>(instance.classes().candidates(point));
      Instance.Chosen chosen = instance.chosen(point);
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
        table.lineup().xml().warning(),
        shadow == null ? null : shadow.className());
  }

  @Override
  public StrategyStatus set(Caller caller, String id, String className, boolean force) {
    ExtensionPoint<?> point = chosenSlot(board.table(), id).point();
    String name = className.strip();
    String origin = "";
    if (!name.equals(BUILT_IN)) {
      Binding.Bound bound = require(board.lineup(), point, name, null);
      if (!force) {
        requireLinked(bound);
      }
      origin = origin(bound);
    }
    Desired.Pick pick = new Desired.Pick(name, caller.name(), Instant.now());
    return change(caller, "strategy.set", point, pick, origin);
  }

  @Override
  public StrategyStatus clear(Caller caller, String id) {
    ExtensionPoint<?> point = chosenSlot(board.table(), id).point();
    return store.read().desired().operator().containsKey(point.id())
        ? change(caller, "strategy.clear", point, null, "")
        : status(id);
  }

  private StrategyStatus change(
      Caller caller,
      String action,
      ExtensionPoint<?> point,
      Desired.@Nullable Pick pick,
      String origin) {
    String before = board.table().binding(point.id()).className();
    Lineup now = board.lineup();
    Binding after =
        Table.of(now.supposing(now.desired().withPick(point, pick))).binding(point.id());
    String from = origin.isEmpty() && after instanceof Binding.Bound bound ? origin(bound) : origin;
    DesiredStore.Revision stored =
        store.update(
            desired -> desired.withPick(point, pick),
            new Entry(
                caller, action, point.id(), after.className() + from + ", in place of " + before));
    board.update(lineup -> lineup.adopting(stored));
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
      Lineup lineup, ExtensionPoint<?> point, String className, @Nullable Instance own) {
    lineup.live().values().forEach(instance -> instance.classes().forgetFailure(className));
    Binding found = lineup.find(point, className, own);
    if (found instanceof Binding.Missing missing) {
      throw GatehouseException.forField(
          missing.absent() ? ErrorCode.NOT_FOUND : ErrorCode.INVALID, "className", missing.cause());
    }
    return (Binding.Bound) found;
  }
}
