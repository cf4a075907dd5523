package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.choice.Switchboard;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.runtime.Successors;
import dev.gatehouse.extensions.internal.state.Desired;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.JarStore;
import dev.gatehouse.extensions.internal.state.Journal;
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
public final class Coordinator {
  private static final Caller HOST = Caller.system("extensions");

  private final DesiredStore store;
  private final JarStore jars;
  private final Switchboard board;
  private final Rollouts rollouts;
  private final Successors successors;
  private final Journal journal;
  private final Runnable onSettled;
  private final ReentrantLock lock = new ReentrantLock(true);
  private final Setbacks setbacks = new Setbacks(System::nanoTime);
  private final ShadowFollower shadow;
  private final Repairs repairs;
  private final Map<String, Map<String, String>> notedChoices = new HashMap<>();
  private final Map<String, PackFailure> reported = new HashMap<>();
  private volatile Map<String, PackFailure> problems = Map.of();
  private volatile boolean following;
  private volatile boolean stopped;

  public Coordinator(
      DesiredStore store,
      JarStore jars,
      Switchboard board,
      Rollouts rollouts,
      Successors successors,
      Journal journal,
      Runnable onSettled) {
    this.store = store;
    this.jars = jars;
    this.board = board;
    this.rollouts = rollouts;
    this.successors = successors;
    this.journal = journal;
    this.onSettled = onSettled;
    shadow = new ShadowFollower(board, rollouts, setbacks);
    repairs = new Repairs(board, setbacks, journal);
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
  void exclusively(Consumer<Desired> change) {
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
  void superseding(String name, Consumer<Desired> change) {
    Successors.Claim claim = successors.claim(name, () -> true);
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
  void apply(String name, UnaryOperator<Desired> edit, Function<Rollout, List<Entry>> audit) {
    Desired target = edit.apply(store.read().desired());
    Set<String> names = Set.of(name);
    setbacks.anyway(
        Setbacks.goals(target, names),
        rollouts.generation(),
        () -> lead(target, names, edit, audit));
  }

  private void lead(
      Desired target,
      Set<String> names,
      UnaryOperator<Desired> edit,
      Function<Rollout, List<Entry>> audit) {
    roll(
        target,
        names,
        Scrutiny.FULL,
        rollout ->
            store.update(now -> rollout.noteChoices(edit.apply(now)), () -> audit.apply(rollout)));
  }

  private void roll(
      Desired target,
      Set<String> names,
      Scrutiny scrutiny,
      Function<Rollout, DesiredStore.Revision> persist) {
    rollouts.run(
        target,
        names,
        scrutiny,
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
      journal.warn("Packs will be brought up to date later: " + e.getMessage());
    }
  }

  private void catchUp() {
    if (!following) {
      return;
    }
    if (board.lineup().safe()) {
      DesiredStore.Revision stored = store.read();
      board.update(lineup -> lineup.adopting(stored));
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
    if (board.lineup().open()) {
      repairs.retry(stored, generation, names -> takeUp(stored, names, Scrutiny.NONE));
    }
    found.forEach(
        (name, failure) -> {
          if (problems.get(name) != failure) {
            journal.warn("Pack " + name + " does not start on this node. " + failure.reason());
          }
        });
    problems = found;
    setbacks.keepOnly(stored.desired());
    Set<String> needed = new HashSet<>(stored.desired().checksums());
    board.lineup().live().values().forEach(instance -> needed.add(instance.release().checksum()));
    jars.keepOnly(needed);
  }

  private Map<String, PackFailure> followStored() {
    DesiredStore.Revision stored = store.read();
    Desired desired = stored.desired();
    Map<String, Instance> live = board.lineup().live();
    Set<String> behind = new TreeSet<>(live.keySet());
    desired.packs().values().stream()
        .filter(pack -> pack.current() != null)
        .forEach(pack -> behind.add(pack.name()));
    live.values().stream()
        .filter(instance -> instance.matches(desired.pack(instance.name())))
        .forEach(instance -> behind.remove(instance.name()));
    Scrutiny scrutiny = board.lineup().open() ? Scrutiny.TRIAL : Scrutiny.NONE;
    Consumer<Set<String>> attempt =
        names ->
            setbacks.unlessHopeless(
                Setbacks.goals(desired, names),
                rollouts.generation(),
                () -> takeUp(stored, names, scrutiny));
    if (board.lineup().open()) {
      // Changes that are heard of together switch together, or calls between them would be denied
      // in the name of a pack that is yet to start.
      Set<String> news = new TreeSet<>(behind);
      news.removeAll(problems.keySet());
      behind.removeAll(AnyOrder.together(news, attempt));
    }
    Map<String, PackFailure> failures = AnyOrder.settle(behind, attempt);
    // The lineup may be ahead of the table, while another thread is still working that out.
    if (stored.number() > board.table().lineup().stored().number()) {
      board.update(lineup -> lineup.adopting(stored));
    }
    return failures;
  }

  /** Starts what is stored already. The first node to run a version also stores what it chose. */
  private void takeUp(DesiredStore.Revision stored, Set<String> names, Scrutiny scrutiny) {
    boolean first = names.stream().anyMatch(name -> stored.desired().pack(name).holdsStale());
    roll(
        stored.desired(),
        names,
        scrutiny,
        rollout -> first ? store.update(rollout::noteChoices) : stored);
  }

  private void startWaiting() {
    Map<String, Release> waiting = new TreeMap<>();
    for (StoredPack pack : store.read().desired().packs().values()) {
      Stream.ofNullable(pack.waiting()).forEach(release -> waiting.put(pack.name(), release));
    }
    AnyOrder.settle(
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
    UnaryOperator<Desired> edit =
        desired -> {
          started.clear();
          Desired next = desired;
          for (Release release : releases) {
            if (release.equals(desired.pack(release.name()).waiting())) {
              started.add(release);
              next = next.withPack(release.name(), pack -> pack.deployed(release));
            }
          }
          return next;
        };
    Desired target = edit.apply(store.read().desired());
    if (started.isEmpty()) {
      return;
    }
    Function<Rollout, List<Entry>> audit =
        rollout -> started.stream().map(release -> startOf(release, rollout)).toList();
    setbacks.unlessHopeless(
        Setbacks.goals(target, names),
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
    for (Instance instance : board.lineup().live().values()) {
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
