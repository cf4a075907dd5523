package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.runtime.WaitingChanges;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lets one change at a time happen on this node, each on top of what the database holds. Between
 * changes it follows the other nodes and starts packs that have stopped waiting.
 */
public final class ChangeCoordinator {
  private static final Caller HOST = Caller.system("extensions");

  private final DesiredStore store;
  private final JarStore jars;
  private final ExtensionRouter router;
  private final Rollouts rollouts;
  private final WaitingChanges waitingChanges;
  private final DeploymentLog deploymentLog;
  private final Runnable onSettled;
  private final ReentrantLock lock = new ReentrantLock(true);
  private final StartFailureMemory startFailures = new StartFailureMemory(System::nanoTime);
  private final ShadowFollower shadow;
  private final ConstructorRetries repairs;
  private final Map<String, Map<String, String>> notedChoices = new HashMap<>();
  private final Map<String, PackFailure> reported = new HashMap<>();
  private volatile Map<String, PackFailure> problems = Map.of();
  private volatile boolean following;
  private volatile boolean stopped;

  public ChangeCoordinator(
      DesiredStore store,
      JarStore jars,
      ExtensionRouter router,
      Rollouts rollouts,
      WaitingChanges waitingChanges,
      DeploymentLog deploymentLog,
      Runnable onSettled) {
    this.store = store;
    this.jars = jars;
    this.router = router;
    this.rollouts = rollouts;
    this.waitingChanges = waitingChanges;
    this.deploymentLog = deploymentLog;
    this.onSettled = onSettled;
    shadow = new ShadowFollower(router, rollouts, startFailures);
    repairs = new ConstructorRetries(router, startFailures, deploymentLog);
  }

  /** Why this node does not serve what the others do, by pack. */
  Map<String, PackFailure> problems() {
    return problems;
  }

  /** Starts the stored packs. Changes made before this are only stored. */
  public void start() {
    following = true;
    follow();
  }

  public void follow() {
    locked(this::catchUp);
  }

  /** Stops all packs, without waiting for a deployment that is under way. */
  public void stop() {
    stopped = true;
    rollouts.stopAll();
  }

  /** Runs a change alone, on the latest stored state. */
  void exclusively(Consumer<DesiredState> change) {
    locked(
        () -> {
          catchUp();
          try {
            change.accept(store.read().desired());
          } finally {
            catchUpIfPossible();
          }
        });
  }

  /** The same for a change that takes the place of whatever version of the pack is starting. */
  void superseding(String name, Consumer<DesiredState> change) {
    WaitingChanges.Claim claim = waitingChanges.claim(name, () -> true);
    lock.lock();
    try {
      claim.close();
      exclusively(change);
    } finally {
      lock.unlock();
    }
  }

  /**
   * Tries an edit on this node, stores it with its audit entries, and switches. Only within {@link
   * #exclusively}.
   */
  void apply(String name, UnaryOperator<DesiredState> edit, Function<Rollout, List<Entry>> audit) {
    DesiredState target = edit.apply(store.read().desired());
    Set<String> names = Set.of(name);
    startFailures.anyway(
        StartFailureMemory.goals(target, names),
        rollouts.generation(),
        () -> lead(target, names, edit, audit));
  }

  private void lead(
      DesiredState target,
      Set<String> names,
      UnaryOperator<DesiredState> edit,
      Function<Rollout, List<Entry>> audit) {
    roll(
        target,
        names,
        CheckLevel.FULL,
        rollout ->
            store.update(now -> rollout.noteChoices(edit.apply(now)), () -> audit.apply(rollout)));
  }

  private void roll(
      DesiredState target,
      Set<String> names,
      CheckLevel checkLevel,
      Function<Rollout, DesiredStore.Revision> persist) {
    rollouts.run(
        target,
        names,
        checkLevel,
        rollout -> {
          requireRunning();
          Map<String, Map<String, String>> chosen = new HashMap<>();
          rollout.fresh().forEach(instance -> chosen.put(instance.name(), instance.holds()));
          DesiredStore.Revision stored = persist.apply(rollout);
          notedChoices.keySet().removeAll(rollout.replaced());
          notedChoices.putAll(chosen);
          return stored;
        });
  }

  private void locked(Runnable work) {
    lock.lock();
    try {
      requireRunning();
      work.run();
    } finally {
      lock.unlock();
      onSettled.run();
    }
  }

  private void requireRunning() {
    if (stopped) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, "The host is stopping");
    }
  }

  /** The change itself is over, so its caller must hear its outcome and not this one. */
  private void catchUpIfPossible() {
    try {
      catchUp();
    } catch (GatehouseException e) {
      deploymentLog.warn("Packs will be brought up to date later: " + e.getMessage());
    }
  }

  private void catchUp() {
    if (!following) {
      return;
    }
    if (router.inputs().safe()) {
      DesiredStore.Revision stored = store.read();
      router.update(inputs -> inputs.adopting(stored));
      return;
    }
    Map<String, PackFailure> found = new TreeMap<>();
    long generation;
    do {
      generation = rollouts.generation();
      found.clear();
      found.putAll(followStored());
      startWaiting();
    } while (generation != rollouts.generation());
    noteLateChoices();
    DesiredStore.Revision stored = store.read();
    shadow.follow(stored, found);
    if (router.inputs().open()) {
      repairs.retry(stored, generation, names -> takeUp(stored, names, CheckLevel.NONE));
    }
    found.forEach(
        (name, failure) -> {
          if (problems.get(name) != failure) {
            deploymentLog.warn(
                "Pack " + name + " does not start on this node. " + failure.reason());
          }
        });
    problems = found;
    startFailures.keepOnly(stored.desired());
    Set<String> needed = new HashSet<>(stored.desired().checksums());
    router.inputs().live().values().forEach(instance -> needed.add(instance.release().checksum()));
    jars.keepOnly(needed);
  }

  private Map<String, PackFailure> followStored() {
    DesiredStore.Revision stored = store.read();
    DesiredState desired = stored.desired();
    Map<String, PackVersion> live = router.inputs().live();
    Set<String> behind = new TreeSet<>(live.keySet());
    desired.packs().values().stream()
        .filter(pack -> pack.current() != null)
        .forEach(pack -> behind.add(pack.name()));
    live.values().stream()
        .filter(instance -> instance.matches(desired.pack(instance.name())))
        .forEach(instance -> behind.remove(instance.name()));
    CheckLevel checkLevel = router.inputs().open() ? CheckLevel.TRIAL : CheckLevel.NONE;
    Consumer<Set<String>> attempt =
        names ->
            startFailures.unlessHopeless(
                StartFailureMemory.goals(desired, names),
                rollouts.generation(),
                () -> takeUp(stored, names, checkLevel));
    if (router.inputs().open()) {
      // Changes that are heard of together switch together, or calls between them would be denied
      // in the name of a pack that is yet to start.
      Set<String> news = new TreeSet<>(behind);
      news.removeAll(problems.keySet());
      behind.removeAll(StartOrderSearch.together(news, attempt));
    }
    Map<String, PackFailure> failures = StartOrderSearch.settle(behind, attempt);
    // The inputs may be ahead of the table, while another thread is still working that out.
    if (stored.number() > router.table().inputs().stored().number()) {
      router.update(inputs -> inputs.adopting(stored));
    }
    return failures;
  }

  /** Starts what is stored already. The first node to run a version also stores what it chose. */
  private void takeUp(DesiredStore.Revision stored, Set<String> names, CheckLevel checkLevel) {
    boolean first = names.stream().anyMatch(name -> stored.desired().pack(name).holdsStale());
    roll(
        stored.desired(),
        names,
        checkLevel,
        rollout -> first ? store.update(rollout::noteChoices) : stored);
  }

  private void startWaiting() {
    Map<String, Release> waiting = new TreeMap<>();
    for (StoredPack pack : store.read().desired().packs().values()) {
      Stream.ofNullable(pack.waiting()).forEach(release -> waiting.put(pack.name(), release));
    }
    StartOrderSearch.settle(
            waiting.keySet(),
            names ->
                startWaiting(
                    waiting.values().stream().filter(r -> names.contains(r.name())).toList()))
        .forEach(
            (name, failure) ->
                noteStillWaiting(Objects.requireNonNull(waiting.get(name)), failure));
  }

  private void startWaiting(List<Release> releases) {
    Set<String> names =
        releases.stream().map(Release::name).collect(Collectors.toCollection(TreeSet::new));
    // Every node tries this; the first to store it is the one that tells the audit log.
    List<Release> started = new ArrayList<>();
    UnaryOperator<DesiredState> edit =
        desired -> {
          started.clear();
          DesiredState next = desired;
          for (Release release : releases) {
            if (release.equals(desired.pack(release.name()).waiting())) {
              started.add(release);
              next = next.withPack(release.name(), pack -> pack.deployed(release));
            }
          }
          return next;
        };
    DesiredState target = edit.apply(store.read().desired());
    if (started.isEmpty()) {
      return;
    }
    Function<Rollout, List<Entry>> audit =
        rollout -> started.stream().map(release -> startOf(release, rollout)).toList();
    startFailures.unlessHopeless(
        StartFailureMemory.goals(target, names),
        rollouts.generation(),
        () -> lead(target, names, edit, audit));
  }

  private static Entry startOf(Release release, Rollout rollout) {
    String detail = release.describe() + ", requested by " + release.by();
    return new Entry(HOST, "pack.deploy", release.name(), detail + rollout.effects(release.name()));
  }

  /** Each failure is stored once, or two nodes could overwrite each other's words for ever. */
  private void noteStillWaiting(Release release, PackFailure failure) {
    StoredPack.Attempt attempt =
        new StoredPack.Attempt(release, release.fileName(), failure.reason(), failure.waitingFor());
    if (!failure.equals(reported.put(release.name(), failure))) {
      store.update(
          desired ->
              desired.withPack(
                  release.name(),
                  pack -> release.equals(pack.waiting()) ? pack.withAttempt(attempt) : pack));
    }
  }

  private void noteLateChoices() {
    for (PackVersion instance : router.inputs().live().values()) {
      Map<String, String> holds = instance.holds();
      if (!holds.equals(notedChoices.get(instance.name()))) {
        String name = instance.name();
        Rollout late = new Rollout(Set.of(), List.of(instance));
        String detail = instance.release().describe() + late.effects(name);
        store.update(
            late::noteChoices, new Entry(Caller.pack(name), "strategy.choose", name, detail));
        notedChoices.put(name, holds);
      }
    }
  }
}
