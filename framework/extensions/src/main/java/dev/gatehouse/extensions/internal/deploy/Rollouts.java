package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.TrialResult;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.PointRules;
import dev.gatehouse.extensions.internal.choice.RoutingInputs;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackContainer;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.runtime.VersionGroup;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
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
  private final PackContainer container;
  private final ExtensionRouter router;
  private final JarStore jars;
  private final DeploymentLog deploymentLog;
  private final Runnable onLateChange;
  private long generation;
  private boolean shadowStale;

  /** The listener hears when a serving version makes a choice, or its services change. */
  public Rollouts(
      PackContainer container,
      ExtensionRouter router,
      JarStore jars,
      DeploymentLog deploymentLog,
      Runnable onLateChange) {
    this.container = container;
    this.router = router;
    this.jars = jars;
    this.deploymentLog = deploymentLog;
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
      DesiredState target,
      Set<String> names,
      CheckLevel checkLevel,
      Function<Rollout, DesiredStore.Revision> persist) {
    long began = System.nanoTime();
    Rollout rollout = new Rollout(new LinkedHashSet<>(names), new ArrayList<>());
    boolean switched = false;
    try {
      if (!router.inputs().safe()) {
        stageSafely(rollout, target, names, checkLevel);
      }
      commit(rollout, persist.apply(rollout));
      switched = true;
    } catch (PackFailure failure) {
      throw blame(failure, names);
    } finally {
      deploymentLog.swapped(switched, began);
      if (!switched) {
        container.retire(rollout.fresh().stream().filter(this::isUnused).toList());
      }
    }
  }

  private boolean isUnused(PackVersion instance) {
    return router.inputs().live().get(instance.name()) != instance;
  }

  /** Whatever an odd jar makes the framework throw is that pack's failure, not the host's. */
  private void stageSafely(
      Rollout rollout, DesiredState target, Set<String> names, CheckLevel checkLevel) {
    try {
      start(rollout, target, names);
      examine(rollout, target, names, checkLevel);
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
  private void start(Rollout rollout, DesiredState target, Set<String> names) {
    Map<String, PackVersion> live = router.inputs().live();
    do {
      container.retire(List.copyOf(rollout.fresh()));
      rollout.fresh().clear();
      addDependents(rollout.replaced(), live);
      VersionGroup versionGroup = container.newVersionGroup(rollout.replaced());
      for (String name : rollout.replaced()) {
        PackVersion dependent = names.contains(name) ? null : live.get(name);
        Release release = dependent != null ? dependent.release() : target.pack(name).current();
        Map<String, String> settings =
            dependent != null ? dependent.storedSettings() : target.pack(name).settings();
        if (release != null) {
          rollout
              .fresh()
              .add(container.install(release, jars.open(release), settings, versionGroup));
        }
      }
      for (PackVersion fresh : rollout.fresh()) {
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
                .map(PackVersion::name)
                .toList()));
  }

  private void addDependents(Set<String> names, Map<String, PackVersion> live) {
    List<String> all = new ArrayList<>(names);
    for (int i = 0; i < all.size(); i++) {
      PackVersion leaving = live.get(all.get(i));
      for (PackVersion other : live.values()) {
        if (leaving != null && !all.contains(other.name()) && uses(other, leaving)) {
          all.add(other.name());
        }
      }
    }
    names.addAll(all);
  }

  private boolean uses(PackVersion user, PackVersion used) {
    if (used.offers().includePackages() && !user.dependsOn(used)) {
      // This wires a package that the user would otherwise import only with some later call.
      UpdateChecks.linkFaults(router.table(), user);
    }
    return user.dependsOn(used) || used.offers().areWantedBy(user);
  }

  private void examine(
      Rollout rollout, DesiredState target, Set<String> names, CheckLevel checkLevel) {
    List<PackVersion> asked = rollout.among(names);
    if (checkLevel == CheckLevel.FULL) {
      rollout
          .fresh()
          .forEach(fresh -> UpdateChecks.awaitChoices(router.inputs().desired(), target, fresh));
    }
    RoutingTable before = router.table();
    RoutingTable next =
        RoutingTable.of(
            router
                .inputs()
                .replacing(rollout.replaced(), rollout.fresh())
                .supposing(rollout.noteChoices(target)));
    router.lendTable(rollout.fresh(), next);
    rollout.fresh().forEach(instance -> PointRules.requireFit(next, instance));
    new SwitchRules(before, next, names).require(rollout);
    for (PackVersion fresh :
        checkLevel == CheckLevel.FULL ? rollout.fresh() : List.<PackVersion>of()) {
      if (asked.contains(fresh)) {
        UpdateChecks.require(before, next, fresh);
      } else {
        UpdateChecks.requireRewired(before, next, fresh);
      }
    }
    PointRules.askOwners(before, next, names.iterator().next());
    if (checkLevel != CheckLevel.NONE) {
      List<TrialResult> results =
          new RolloutTrials(before, next, asked, rollout.fresh(), checkLevel).run();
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
    Map<String, PackVersion> live = router.inputs().live();
    List<PackVersion> leaving =
        rollout.replaced().stream().flatMap(name -> Stream.ofNullable(live.get(name))).toList();
    router.lendTable(leaving, router.table());
    router.update(
        inputs -> {
          rollout.fresh().forEach(instance -> instance.goLive(this::lateChange));
          return inputs.replacing(rollout.replaced(), rollout.fresh()).adopting(stored);
        });
    router.releaseTables(rollout.fresh());
    generation++;
    PackVersion shadow = router.inputs().shadow();
    shadowStale |= shadow != null && leaving.stream().anyMatch(shadow::dependsOn);
    rollout.fresh().forEach(PackVersion::publish);
    container.retire(leaving);
  }

  private void lateChange() {
    router.update(UnaryOperator.identity());
    onLateChange.run();
  }

  /** Starts a version that nobody will ever see; the caller must {@link #showShadow} or drop it. */
  PackVersion startShadow(Release release, Map<String, String> settings) {
    router.inputs().requirePacksMayRun();
    VersionGroup versionGroup = container.newVersionGroup(Set.of(release.name()));
    PackVersion shadow = container.install(release, jars.open(release), settings, versionGroup);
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
  private void lendTable(PackVersion shadow) {
    if (!shadow.contributions().points().isEmpty()) {
      RoutingInputs now = router.inputs();
      Set<String> replaced = new LinkedHashSet<>(Set.of(shadow.name()));
      addDependents(replaced, now.live());
      router.lendTable(List.of(shadow), RoutingTable.of(now.replacing(replaced, List.of(shadow))));
    }
  }

  /** Makes this the running shadow, or ends it if null. */
  void showShadow(@Nullable PackVersion shadow, DesiredStore.Revision stored) {
    PackVersion before = router.inputs().shadow();
    router.update(inputs -> inputs.withShadow(shadow).adopting(stored));
    shadowStale = false;
    if (before != null) {
      drop(before);
    }
  }

  /** Whether the running shadow uses a version that has been replaced. */
  boolean isShadowStale() {
    return shadowStale;
  }

  void drop(PackVersion instance) {
    container.retire(List.of(instance));
  }

  /** Denies everything from now on, and stops every version. */
  void stopAll() {
    List<PackVersion> all = new ArrayList<>();
    router.update(
        inputs -> {
          all.addAll(inputs.live().values());
          Stream.ofNullable(inputs.shadow()).forEach(all::add);
          return inputs
              .withOpen(false)
              .withShadow(null)
              .replacing(inputs.live().keySet(), List.of());
        });
    container.retire(all);
  }
}
