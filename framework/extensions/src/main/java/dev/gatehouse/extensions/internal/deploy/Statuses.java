package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.internal.choice.Lineup;
import dev.gatehouse.extensions.internal.choice.Switchboard;
import dev.gatehouse.extensions.internal.choice.Table;
import dev.gatehouse.extensions.internal.jvm.StoppedVersions;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the packs from what this node has in memory. */
public final class Statuses {
  private final Switchboard board;
  private final Coordinator coordinator;
  private final StoppedVersions stopped;
  private final Nodes nodes;
  private final Function<String, List<String>> fileProblems;

  /** The function tells what is wrong with a pack's files in this home. */
  public Statuses(
      Switchboard board,
      Coordinator coordinator,
      StoppedVersions stopped,
      Nodes nodes,
      Function<String, List<String>> fileProblems) {
    this.board = board;
    this.coordinator = coordinator;
    this.stopped = stopped;
    this.nodes = nodes;
    this.fileProblems = fileProblems;
  }

  /** What this node serves, for the other nodes to show. */
  public Nodes.Report report() {
    Lineup lineup = board.table().lineup();
    Map<String, PackStatus.PackOnNode> packs = new TreeMap<>();
    names(lineup).forEach(name -> packs.put(name, here(lineup, name)));
    return new Nodes.Report(packs);
  }

  List<PackStatus> all() {
    Table table = board.table();
    Map<String, Nodes.Report> others = nodes.others();
    List<Packs.StrayThread> threads = stopped.strayThreads();
    return names(table.lineup()).stream().map(name -> of(table, name, others, threads)).toList();
  }

  private static Set<String> names(Lineup lineup) {
    Set<String> names = new TreeSet<>(lineup.live().keySet());
    lineup.desired().packs().values().stream()
        .filter(StoredPack::exists)
        .forEach(pack -> names.add(pack.name()));
    Stream.ofNullable(lineup.desired().shadowRelease())
        .forEach(release -> names.add(release.name()));
    return names;
  }

  private PackStatus.PackOnNode here(Lineup lineup, String name) {
    Instance serving = lineup.live().get(name);
    List<String> errors = new ArrayList<>(fileProblems.apply(name));
    Stream.ofNullable(coordinator.problems().get(name)).forEach(f -> errors.add(0, f.reason()));
    return new PackStatus.PackOnNode(
        nodes.self(),
        serving == null ? null : serving.release().version(),
        serving == null ? null : serving.release().checksum(),
        errors.isEmpty() ? null : String.join(". ", errors));
  }

  private PackStatus of(
      Table table, String name, Map<String, Nodes.Report> others, List<Packs.StrayThread> threads) {
    Lineup lineup = table.lineup();
    StoredPack pack = lineup.desired().pack(name);
    StoredPack.Attempt attempt = pack.attempt();
    Instance serving = lineup.live().get(name);
    Release shadow = lineup.desired().shadowRelease();
    PackStatus.PackOnNode here = here(lineup, name);

    Set<String> errors = new LinkedHashSet<>();
    Set<String> waitingFor = new LinkedHashSet<>();
    Stream.ofNullable(here.error()).forEach(errors::add);
    Stream.ofNullable(coordinator.problems().get(name))
        .forEach(f -> waitingFor.addAll(f.waitingFor()));
    if (attempt != null) {
      errors.add(attempt.error());
      waitingFor.addAll(attempt.waitingFor());
    }
    if (serving != null && !serving.unconfigured().isEmpty()) {
      waitingFor.add("settings, which " + String.join(", ", serving.unconfigured()) + " needs");
    }

    List<PackStatus.PackOnNode> onNodes = new ArrayList<>(List.of(here));
    others.forEach(
        (node, report) ->
            onNodes.add(
                report
                    .packs()
                    .getOrDefault(name, new PackStatus.PackOnNode(node, null, null, null))));
    onNodes.sort(Comparator.comparing(PackStatus.PackOnNode::node));
    return new PackStatus(
        name,
        here.version(),
        state(pack, serving != null, !waitingFor.isEmpty()),
        errors.isEmpty() ? null : String.join(". ", errors),
        List.copyOf(waitingFor),
        editionOrNull(pack.current()),
        editionOrNull(attempt == null ? null : attempt.release()),
        editionOrNull(shadow != null && shadow.name().equals(name) ? shadow : null),
        pack.previous().stream().map(Statuses::edition).toList(),
        table.slots().values().stream()
            .filter(slot -> slot.isAnsweredBy(name))
            .map(slot -> slot.point().id())
            .sorted()
            .toList(),
        threads.stream()
            .filter(t -> t.pack().equals(name))
            .map(Packs.StrayThread::thread)
            .distinct()
            .toList(),
        onNodes);
  }

  private static PackStatus.State state(StoredPack pack, boolean serving, boolean waiting) {
    if (serving) {
      return PackStatus.State.ACTIVE;
    }
    if (!pack.exists()) {
      return PackStatus.State.SHADOW;
    }
    return waiting ? PackStatus.State.WAITING : PackStatus.State.FAILED;
  }

  private static PackStatus.@Nullable PackEdition editionOrNull(@Nullable Release release) {
    return release == null ? null : edition(release);
  }

  private static PackStatus.PackEdition edition(Release release) {
    return new PackStatus.PackEdition(
        release.version(),
        release.checksum(),
        release.fileName(),
        release.priority(),
        release.at(),
        release.by());
  }
}
