package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.TrialResult;
import dev.gatehouse.extensions.internal.choice.Lineup;
import dev.gatehouse.extensions.internal.choice.PointRules;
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
  void run(
      Desired target,
      Set<String> names,
      Scrutiny scrutiny,
      Function<Rollout, DesiredStore.Revision> persist) {
    long began = System.nanoTime();
    Rollout rollout = new Rollout(new LinkedHashSet<>(names), new ArrayList<>());
    boolean switched = false;
    try {
      if (!board.lineup().safe()) {
        stageSafely(rollout, target, names, scrutiny);
      }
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

  /** Whatever an odd jar makes the framework throw is that pack's failure, not the host's. */
  private void stageSafely(Rollout rollout, Desired target, Set<String> names, Scrutiny scrutiny) {
    try {
      start(rollout, target, names);
      examine(rollout, target, names, scrutiny);
    } catch (GatehouseException e) {
      throw e;
    } catch (RuntimeException | LinkageError e) {
      throw new PackFailure(names.iterator().next(), "The framework cannot load it: " + e);
    }
  }

  /**
   * Only a running version shows which services it offers. If they would restart a component of a
   * serving pack, under its callers, all begins again with a fresh copy of that pack as well.
   */
  private void start(Rollout rollout, Desired target, Set<String> names) {
    Map<String, Instance> live = board.lineup().live();
    do {
      container.retire(List.copyOf(rollout.fresh()));
      rollout.fresh().clear();
      addDependents(rollout.replaced(), live);
      Cohort cohort = container.newCohort(rollout.replaced());
      for (String name : rollout.replaced()) {
        Instance dependent = names.contains(name) ? null : live.get(name);
        Release release = dependent != null ? dependent.release() : target.pack(name).current();
        Map<String, String> settings =
            dependent != null ? dependent.storedSettings() : target.pack(name).settings();
        if (release != null) {
          rollout.fresh().add(container.install(release, jars.open(release), settings, cohort));
        }
      }
      for (Instance fresh : rollout.fresh()) {
        fresh.requireValidChangeFrom(live.getOrDefault(fresh.name(), fresh).storedSettings());
      }
      container.start(rollout.fresh());
    } while (rollout
        .replaced()
        .addAll(
            live.values().stream()
                .filter(
                    other ->
                        rollout.fresh().stream().anyMatch(one -> one.offers().wouldRestart(other)))
                .map(Instance::name)
                .toList()));
  }

  private void addDependents(Set<String> names, Map<String, Instance> live) {
    List<String> all = new ArrayList<>(names);
    for (int i = 0; i < all.size(); i++) {
      Instance leaving = live.get(all.get(i));
      for (Instance other : live.values()) {
        if (leaving != null && !all.contains(other.name()) && uses(other, leaving)) {
          all.add(other.name());
        }
      }
    }
    names.addAll(all);
  }

  private boolean uses(Instance user, Instance used) {
    if (used.offers().includePackages() && !user.dependsOn(used)) {
      // This wires a package that the user would otherwise import only with some later call.
      UpdateChecks.linkFaults(board.table(), user);
    }
    return user.dependsOn(used) || used.offers().areWantedBy(user);
  }

  private void examine(Rollout rollout, Desired target, Set<String> names, Scrutiny scrutiny) {
    List<Instance> asked = rollout.among(names);
    if (scrutiny == Scrutiny.FULL) {
      rollout
          .fresh()
          .forEach(fresh -> UpdateChecks.awaitChoices(board.lineup().desired(), target, fresh));
    }
    Table before = board.table();
    Table next =
        Table.of(
            board
                .lineup()
                .replacing(rollout.replaced(), rollout.fresh())
                .supposing(rollout.noteChoices(target)));
    board.lendTable(rollout.fresh(), next);
    rollout.fresh().forEach(instance -> PointRules.requireFit(next, instance));
    new SwitchRules(before, next, names).require(rollout);
    for (Instance fresh : scrutiny == Scrutiny.FULL ? rollout.fresh() : List.<Instance>of()) {
      if (asked.contains(fresh)) {
        UpdateChecks.require(before, next, fresh);
      } else {
        UpdateChecks.requireRewired(before, next, fresh);
      }
    }
    PointRules.askOwners(before, next, names.iterator().next());
    if (scrutiny != Scrutiny.NONE) {
      List<TrialResult> results = new Trials(before, next, asked, rollout.fresh(), scrutiny).run();
      asked.forEach(fresh -> fresh.noteTrials(results));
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
    board.lineup().requirePacksMayRun();
    Cohort cohort = container.newCohort(Set.of(release.name()));
    Instance shadow = container.install(release, jars.open(release), settings, cohort);
    try {
      container.start(List.of(shadow));
      shadow.becomeShadow();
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
      Set<String> replaced = new LinkedHashSet<>(Set.of(shadow.name()));
      addDependents(replaced, now.live());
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
