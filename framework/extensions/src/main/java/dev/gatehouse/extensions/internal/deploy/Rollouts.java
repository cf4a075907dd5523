package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.Lineup;
import dev.gatehouse.extensions.internal.choice.PointRules;
import dev.gatehouse.extensions.internal.choice.Slot;
import dev.gatehouse.extensions.internal.choice.Switchboard;
import dev.gatehouse.extensions.internal.choice.Table;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.Cohort;
import dev.gatehouse.extensions.internal.runtime.Container;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.Desired;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Journal;
import dev.gatehouse.extensions.internal.state.Release;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts versions beside the serving ones, checks them, and switches. One caller at a time. */
public final class Rollouts {
  private final Container container;
  private final Switchboard board;
  private final JarStore jars;
  private final Journal journal;
  private final Runnable onLateChange;
  private long generation;
  private boolean shadowStale;

  /** The listener hears when a serving version makes a choice, or its services change. */
  public Rollouts(
      Container container,
      Switchboard board,
      JarStore jars,
      Journal journal,
      Runnable onLateChange) {
    this.container = container;
    this.board = board;
    this.jars = jars;
    this.journal = journal;
    this.onLateChange = onLateChange;
  }

  /** Grows with each switch, after which a waiting pack may have what it lacked. */
  long generation() {
    return generation;
  }

  /**
   * Brings the named packs to the target, with their dependents, or changes nothing.
   *
   * @param persist stores the change between the checks and the switch, so that a crash leaves
   *     either the old state or a new one that is known to work
   */
  void run(Desired target, Set<String> names, Function<Rollout, DesiredStore.Revision> persist) {
    long began = System.nanoTime();
    Lineup before = board.lineup();
    Rollout rollout = new Rollout(withDependents(before, names), new ArrayList<>());
    boolean switched = false;
    try {
      stageSafely(rollout, before, target, names);
      commit(rollout, persist.apply(rollout));
      switched = true;
    } catch (PackFailure failure) {
      throw blame(failure, names);
    } finally {
      journal.swapped(switched, began);
      if (!switched) {
        container.retire(rollout.fresh().stream().filter(this::isUnused).toList());
      }
    }
  }

  private boolean isUnused(Instance instance) {
    return board.lineup().live().get(instance.name()) != instance;
  }

  private static Set<String> withDependents(Lineup lineup, Set<String> names) {
    List<String> all = new ArrayList<>(names);
    for (int i = 0; i < all.size(); i++) {
      Instance leaving = lineup.live().get(all.get(i));
      for (Instance other : lineup.live().values()) {
        if (leaving != null && !all.contains(other.name()) && other.dependsOn(leaving)) {
          all.add(other.name());
        }
      }
    }
    return new LinkedHashSet<>(all);
  }

  /** Whatever an odd jar makes the framework throw is that pack's failure, not the host's. */
  private void stageSafely(Rollout rollout, Lineup before, Desired target, Set<String> names) {
    try {
      stage(rollout, before, target, names);
    } catch (GatehouseException e) {
      throw e;
    } catch (RuntimeException | LinkageError e) {
      throw new PackFailure(names.iterator().next(), "The framework cannot load it: " + e);
    }
  }

  private void stage(Rollout rollout, Lineup before, Desired target, Set<String> names) {
    Cohort cohort = container.newCohort(rollout.replaced());
    for (String name : rollout.replaced()) {
      Instance dependent = names.contains(name) ? null : before.live().get(name);
      Release release = dependent != null ? dependent.release() : target.pack(name).current();
      Map<String, String> settings =
          dependent != null ? dependent.storedSettings() : target.pack(name).settings();
      if (release != null) {
        rollout.fresh().add(container.install(release, jars.open(release), settings, cohort));
      }
    }
    container.start(rollout.fresh());
    Lineup after =
        board
            .lineup()
            .replacing(rollout.replaced(), rollout.fresh())
            .supposing(rollout.noteChoices(target));
    Table next = Table.of(after);
    board.lendTable(rollout.fresh(), next);
    for (Instance instance : rollout.fresh()) {
      PointRules.requireFit(next, instance);
      requireOwnChoices(next, instance);
      requireSettings(before.live().get(instance.name()), instance);
    }
    requireOthersChoices(rollout, next, names, target);
    PointRules.askOwners(board.table(), next, names.iterator().next());
  }

  private static void requireOwnChoices(Table after, Instance instance) {
    for (Slot<?> slot : after.slots().values()) {
      ExtensionPoint<?> point = slot.point();
      Instance.Chosen chosen = instance.chosen(point);
      if (chosen != null
          && !chosen.className().equals(StrategyChoices.BUILT_IN)
          && after.lineup().find(point, chosen.className(), instance)
              instanceof Binding.Missing missing) {
        throw missing.absent()
            ? PackFailure.waiting(
                instance.name(),
                List.of(
                    "the class "
                        + chosen.className()
                        + ", which its module chose but no deployed pack has"))
            : new PackFailure(
                instance.name(), "Its module chose an unusable class: " + missing.cause());
      }
    }
  }

  /** An update must not hand a strategy back to the built-in rules for want of a setting. */
  private static void requireSettings(@Nullable Instance old, Instance fresh) {
    if (old != null
        && !old.release().checksum().equals(fresh.release().checksum())
        && !fresh.unconfigured().isEmpty()
        && !fresh.holds().keySet().containsAll(old.holds().keySet())) {
      throw PackFailure.waiting(
          fresh.name(),
          List.of("settings, which " + String.join(", ", fresh.unconfigured()) + " needs"));
    }
  }

  /** An update must keep the classes in force working. A removal may take them away. */
  private void requireOthersChoices(
      Rollout rollout, Table after, Set<String> names, Desired target) {
    for (Slot<?> slot : board.table().slots().values()) {
      String point = slot.point().id();
      if (slot.binding() instanceof Binding.Bound bound
          && rollout.replaced().contains(bound.instance().name())
          && (!names.contains(bound.instance().name())
              || target.pack(bound.instance().name()).current() != null)
          && after.binding(point) instanceof Binding.Missing missing
          && missing.className().equals(bound.className())) {
        throw new PackFailure(
            bound.instance().name(),
            "The %s strategy in force would stop working (%s): choose another class first"
                .formatted(
                    point,
                    missing.absent()
                        ? "this version lacks " + missing.className()
                        : missing.cause()));
      }
    }
  }

  private static PackFailure blame(PackFailure failure, Set<String> names) {
    if (names.contains(failure.pack())) {
      return failure;
    }
    return new PackFailure(
        names.iterator().next(),
        "The pack " + failure.pack() + " depends on it and would not start. " + failure.reason(),
        failure.waits()
            ? List.of("a version of " + failure.pack() + " that works with it")
            : List.of());
  }

  private void commit(Rollout rollout, DesiredStore.Revision stored) {
    Map<String, Instance> live = board.lineup().live();
    List<Instance> leaving =
        rollout.replaced().stream().flatMap(name -> Stream.ofNullable(live.get(name))).toList();
    board.lendTable(leaving, board.table());
    board.update(
        lineup -> {
          rollout.fresh().forEach(instance -> instance.goLive(this::lateChange));
          return lineup.replacing(rollout.replaced(), rollout.fresh()).adopting(stored);
        });
    board.releaseTables(rollout.fresh());
    generation++;
    Instance shadow = board.lineup().shadow();
    shadowStale |= shadow != null && leaving.stream().anyMatch(shadow::dependsOn);
    rollout.fresh().forEach(Instance::publish);
    container.retire(leaving);
  }

  private void lateChange() {
    board.update(UnaryOperator.identity());
    onLateChange.run();
  }

  /** Starts a version that nobody will ever see; the caller must {@link #showShadow} or drop it. */
  Instance startShadow(Release release, Map<String, String> settings) {
    Cohort cohort = container.newCohort(Set.of(release.name()));
    Instance shadow = container.install(release, jars.open(release), settings, cohort);
    try {
      container.start(List.of(shadow));
      lendTable(shadow);
      return shadow;
    } catch (RuntimeException e) {
      drop(shadow);
      throw e;
    }
  }

  /** Lets a shadow call the points of its own pack, which nobody else sees. */
  private void lendTable(Instance shadow) {
    if (!shadow.contributions().points().isEmpty()) {
      Lineup now = board.lineup();
      Set<String> replaced = withDependents(now, Set.of(shadow.name()));
      board.lendTable(List.of(shadow), Table.of(now.replacing(replaced, List.of(shadow))));
    }
  }

  /** Makes this the running shadow, or ends it if null. */
  void showShadow(@Nullable Instance shadow, DesiredStore.Revision stored) {
    Instance before = board.lineup().shadow();
    board.update(lineup -> lineup.withShadow(shadow).adopting(stored));
    shadowStale = false;
    if (before != null) {
      drop(before);
    }
  }

  /** Whether the running shadow uses a version that has been replaced. */
  boolean isShadowStale() {
    return shadowStale;
  }

  void drop(Instance instance) {
    container.retire(List.of(instance));
  }

  /** Denies everything from now on, and stops every version. */
  void stopAll() {
    List<Instance> all = new ArrayList<>();
    board.update(
        lineup -> {
          all.addAll(lineup.live().values());
          Stream.ofNullable(lineup.shadow()).forEach(all::add);
          return lineup
              .withOpen(false)
              .withShadow(null)
              .replacing(lineup.live().keySet(), List.of());
        });
    container.retire(all);
  }
}
