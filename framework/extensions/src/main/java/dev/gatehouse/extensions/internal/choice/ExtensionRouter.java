package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PinnedStrategy;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import dev.gatehouse.extensions.internal.runtime.PackClasses;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.Release;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the table in force. A call reads it once and enters the version it names; a change puts a
 * whole new table in its place, and only then closes the versions that left.
 */
public final class ExtensionRouter implements Strategies {
  private static final Logger LOG = LoggerFactory.getLogger(ExtensionRouter.class);
  private static final String CLOSED = "The host is starting or stopping";

  private final Function<Bundle, @Nullable PackVersion> instances;
  private final Consumer<String> onNewPoint;

  /**
   * The tables of versions that do not serve yet, or no longer do. An update of a point's owner
   * brings a new copy of its interface, so only these tables hold implementations that fit theirs.
   */
  private final Map<PackVersion, RoutingTable> ownTables = new ConcurrentHashMap<>();

  private RoutingInputs inputs = RoutingInputs.EMPTY;
  private long changes;
  private long published;
  private volatile RoutingTable table = RoutingTable.of(RoutingInputs.EMPTY);

  /**
   * @param instances the version that a bundle is, or null
   * @param onNewPoint hears the id of each point of the mode {@code ONE} as it opens
   */
  public ExtensionRouter(
      Function<Bundle, @Nullable PackVersion> instances, Consumer<String> onNewPoint) {
    this.instances = instances;
    this.onNewPoint = onNewPoint;
  }

  public RoutingTable table() {
    return table;
  }

  public synchronized RoutingInputs inputs() {
    return inputs;
  }

  /** Changes the inputs. On return, no new call is answered by a table from before the change. */
  public void update(UnaryOperator<RoutingInputs> change) {
    RoutingInputs next;
    long number;
    synchronized (this) {
      next = change.apply(inputs);
      inputs = next;
      number = ++changes;
    }
    // Outside the lock, because this may wait for a strategy's constructor.
    RoutingTable built = RoutingTable.of(next);
    RoutingTable before;
    synchronized (this) {
      if (number < published) {
        return;
      }
      published = number;
      before = table;
      table = built;
    }
    built.slots().values().forEach(slot -> announce(slot, before.slots().get(slot.point().id())));
  }

  private void announce(PointRoute<?> slot, @Nullable PointRoute<?> before) {
    if (before == null && slot.isChosen()) {
      onNewPoint.accept(slot.point().id());
    }
    try {
      if (!slot.serving().equals(before == null ? List.of() : before.serving())) {
        slot.owner().afterSwitch();
      }
    } catch (RuntimeException e) {
      LOG.warn("The owner of the extension point {} failed after a switch", slot.point().id(), e);
    }
  }

  /** Lets these versions call points as the given table has them, until {@link #releaseTables}. */
  public void lendTable(Collection<PackVersion> versions, RoutingTable own) {
    for (PackVersion version : versions) {
      if (ownTables.put(version, own) == null) {
        version.whenStopped(() -> ownTables.remove(version));
      }
    }
  }

  /** For versions that now serve. Their table would keep its other versions in memory. */
  public void releaseTables(Collection<PackVersion> versions) {
    versions.forEach(ownTables::remove);
  }

  @Override
  public boolean isBuiltIn(ExtensionPoint<?> point) {
    RoutingTable now = table;
    PointRoute<?> slot = now.slot(point);
    return now.inputs().open() && slot != null && slot.binding() instanceof Binding.BuiltIn;
  }

  @Override
  public int identity(ExtensionPoint<?> point) {
    PointRoute<?> slot = table.slot(point);
    return slot != null && slot.binding() instanceof Binding.Bound bound
        ? System.identityHashCode(bound.strategy())
        : 0;
  }

  @Override
  public <S> Outcome<PinnedStrategy<S>> pin(ExtensionPoint<S> point) {
    RoutingTable now = table;
    PointRoute<S> slot = now.slot(point);
    if (slot == null || !now.inputs().open()) {
      return notOpen(now, point);
    }
    if (slot.binding() instanceof Binding.Missing missing) {
      return new Outcome.Failed<>(missing.className(), missing.cause());
    }
    if (!(slot.binding() instanceof Binding.Bound bound)) {
      return new Outcome.BuiltIn<>();
    }
    Release release = bound.instance().release();
    return new Outcome.Answered<>(
        bound.className(),
        new PinnedStrategy<>(
            slot.serving().get(0),
            release.name(),
            release.version(),
            release.checksum(),
            slot.point().deadline()));
  }

  @Override
  public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return call(null, point, call);
  }

  <S, R> Outcome<R> call(
      @Nullable Bundle caller, ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    requireMode(point, ExtensionPoint.Mode.ONE);
    while (true) {
      RoutingTable now = table;
      PointRoute<S> current = now.slot(point);
      PointRoute<S> slot = current != null ? current : ownSlot(caller, point);
      if (slot == null) {
        if (now == table) {
          return notOpen(now, point);
        }
      } else if (current != null && !now.inputs().open()) {
        return new Outcome.Failed<>(slot.binding().className(), CLOSED);
      } else if (slot.binding() instanceof Binding.Missing missing) {
        return new Outcome.Failed<>(missing.className(), missing.cause());
      } else if (slot.serving().isEmpty()) {
        return new Outcome.BuiltIn<>();
      } else {
        Implementation<S> chosen = slot.serving().get(0);
        if (chosen.gate().enter()) {
          try {
            return chosen.callHeld(call);
          } finally {
            chosen.gate().leave();
          }
        }
        if (current == null) {
          // It left together with the caller, and so stops only after the caller's last call.
          return chosen.callHeld(call);
        }
      }
    }
  }

  @Override
  public <S, R> Outcome<R> callDirectly(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    PointRoute<S> slot = enter(point);
    return slot == null ? call(point, call) : slot.serving().get(0).callEntered(slot.owner(), call);
  }

  @Override
  public <S, R> void submit(
      ExtensionPoint<S> point, ExtensionCall<S, R> call, Consumer<Outcome<R>> done) {
    PointRoute<S> slot = enter(point);
    if (slot == null) {
      done.accept(call(point, call));
    } else {
      slot.serving().get(0).submitEntered(slot.owner(), call, done);
    }
  }

  /**
   * Enters the version whose strategy is in force. Null leaves all other cases to {@link #call}.
   */
  private <S> @Nullable PointRoute<S> enter(ExtensionPoint<S> point) {
    while (true) {
      RoutingTable now = table;
      PointRoute<S> slot = now.slot(point);
      if (slot == null || !now.inputs().open() || !(slot.binding() instanceof Binding.Bound)) {
        return null;
      }
      if (slot.serving().get(0).gate().enter()) {
        return slot;
      }
    }
  }

  <S, R> List<Outcome<R>> callAll(
      @Nullable Bundle caller, ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    requireMode(point, ExtensionPoint.Mode.ALL);
    while (true) {
      RoutingTable now = table;
      PointRoute<S> current = now.slot(point);
      PointRoute<S> slot = current != null ? current : ownSlot(caller, point);
      if (slot == null && now != table) {
        continue;
      }
      if (slot == null || (current != null && !now.inputs().open())) {
        return List.of(notOpen(now, point));
      }
      List<Implementation<S>> entered = new ArrayList<>();
      try {
        slot.serving().stream().filter(one -> one.gate().enter()).forEachOrdered(entered::add);
        if (current == null || entered.size() == slot.serving().size()) {
          return slot.serving().stream().map(one -> one.callHeld(call)).toList();
        }
      } finally {
        entered.forEach(one -> one.gate().leave());
      }
    }
  }

  private <S> @Nullable PointRoute<S> ownSlot(@Nullable Bundle caller, ExtensionPoint<S> point) {
    PackVersion version = caller == null ? null : instances.apply(caller);
    RoutingTable own = version == null ? null : ownTables.get(version);
    return own == null ? null : own.slot(point);
  }

  private static <R> Outcome<R> notOpen(RoutingTable now, ExtensionPoint<?> point) {
    return new Outcome.Failed<>(
        point.type().getName(),
        now.inputs().open()
            ? "No serving pack has registered the extension point %s with %s and the mode %s"
                .formatted(point.id(), point.type().getName(), point.mode())
            : CLOSED);
  }

  private static void requireMode(ExtensionPoint<?> point, ExtensionPoint.Mode mode) {
    if (point.mode() != mode) {
      throw new GatehouseException(
          ErrorCode.INVALID,
          mode == ExtensionPoint.Mode.ONE
              ? "All implementations of " + point.id() + " take part: use callAll, and choose none"
              : "One implementation of " + point.id() + " is chosen: use call");
    }
  }

  @Override
  public void choose(Bundle pack, ExtensionPoint<?> point, String className) {
    if (Objects.requireNonNull(className, "The chosen class name is null").isBlank()) {
      throw new GatehouseException(ErrorCode.INVALID, "The chosen class name is empty");
    }
    record(pack, point, new PackVersion.Chosen(className.strip(), null));
  }

  @Override
  public <S> void choose(Bundle pack, ExtensionPoint<S> point, S strategy) {
    Objects.requireNonNull(strategy, "The chosen strategy is null");
    record(pack, point, new PackVersion.Chosen(PackClasses.nameOf(strategy), strategy));
  }

  private void record(Bundle pack, ExtensionPoint<?> point, PackVersion.Chosen chosen) {
    requireMode(point, ExtensionPoint.Mode.ONE);
    requirePack(pack, "choose a strategy").choose(point, chosen);
  }

  PackVersion requirePack(Bundle bundle, String toDo) {
    PackVersion instance = instances.apply(bundle);
    if (instance == null) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          bundle.getSymbolicName() + " is not a deployed pack, so it cannot " + toDo);
    }
    return instance;
  }
}
