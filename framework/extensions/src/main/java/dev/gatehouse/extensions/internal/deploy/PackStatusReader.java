package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.PackState;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.ExtensionRouter;
import dev.gatehouse.extensions.internal.choice.RoutingInputs;
import dev.gatehouse.extensions.internal.choice.RoutingTable;
import dev.gatehouse.extensions.internal.jvm.StoppedVersions;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.Promotion;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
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
public final class PackStatusReader {
  private final ExtensionRouter router;
  private final ChangeCoordinator coordinator;
  private final StoppedVersions stopped;
  private final NodeReports nodes;
  private final Function<String, List<String>> fileProblems;

  /** The function tells what is wrong with a pack's files in this home. */
  public PackStatusReader(
      ExtensionRouter router,
      ChangeCoordinator coordinator,
      StoppedVersions stopped,
      NodeReports nodes,
      Function<String, List<String>> fileProblems) {
    this.router = router;
    this.coordinator = coordinator;
    this.stopped = stopped;
    this.nodes = nodes;
    this.fileProblems = fileProblems;
  }

  /** What this node serves, for the other nodes to show. */
  public NodeReports.Report report() {
    RoutingTable table = router.table();
    Map<String, PackStatus.PackOnNode> packs = new TreeMap<>();
    names(table.inputs()).forEach(name -> packs.put(name, here(table, name)));
    return new NodeReports.Report(packs);
  }

  List<PackStatus> all() {
    RoutingTable table = router.table();
    Map<String, NodeReports.Report> others = nodes.others();
    List<Packs.StrayThread> threads = stopped.strayThreads();
    return names(table.inputs()).stream().map(name -> of(table, name, others, threads)).toList();
  }

  /** Also of a pack that has just been removed. */
  PackStatus one(String name) {
    return all().stream()
        .filter(pack -> pack.name().equals(name))
        .findFirst()
        .orElseGet(() -> of(router.table(), name, Map.of(), List.of()));
  }

  private static Set<String> names(RoutingInputs inputs) {
    Set<String> names = new TreeSet<>(inputs.live().keySet());
    inputs.desired().packs().values().stream()
        .filter(StoredPack::exists)
        .forEach(pack -> names.add(pack.name()));
    Stream.ofNullable(inputs.desired().shadowRelease())
        .forEach(release -> names.add(release.name()));
    return names;
  }

  private PackStatus.PackOnNode here(RoutingTable table, String name) {
    PackVersion serving = table.inputs().live().get(name);
    List<String> errors = new ArrayList<>(fileProblems.apply(name));
    Stream.ofNullable(coordinator.problems().get(name)).forEach(f -> errors.add(0, f.reason()));
    errors.addAll(0, denials(table, name));
    table
        .demoted()
        .filter(one -> name.equals(one.pack()))
        .forEach(one -> errors.add(one.demotion()));
    if (table.inputs().safe()) {
      errors.add("It does not run, because " + RoutingInputs.SAFE_START);
    }
    return new PackStatus.PackOnNode(
        nodes.self(),
        serving == null ? null : serving.release().version(),
        serving == null ? null : serving.release().checksum(),
        errors.isEmpty() ? null : String.join(". ", errors));
  }

  private PackStatus of(
      RoutingTable table,
      String name,
      Map<String, NodeReports.Report> others,
      List<Packs.StrayThread> threads) {
    RoutingInputs inputs = table.inputs();
    StoredPack pack = inputs.desired().pack(name);
    StoredPack.Attempt attempt = pack.attempt();
    PackVersion serving = inputs.live().get(name);
    Release shadow = inputs.desired().shadowRelease();
    PackStatus.PackOnNode here = here(table, name);

    Promotion promotion = inputs.desired().promotionOf(name);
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
        state(table, name, !waitingFor.isEmpty()),
        errors.isEmpty() ? null : String.join(". ", errors),
        List.copyOf(waitingFor),
        editionOrNull(pack.current()),
        editionOrNull(attempt == null ? null : attempt.release()),
        editionOrNull(shadow != null && shadow.name().equals(name) ? shadow : null),
        pack.previous().stream().map(PackStatusReader::edition).toList(),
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
        onNodes,
        serving == null ? List.of() : serving.trials(),
        promotion == null ? null : promotion.className());
  }

  /** Why classes of the serving version that are in force cannot answer. */
  private static List<String> denials(RoutingTable table, String name) {
    List<String> denials = new ArrayList<>();
    for (String point : new TreeSet<>(table.slots().keySet())) {
      if (table.binding(point) instanceof Binding.Missing missing
          && missing.holder() != null
          && missing.holder().name().equals(name)) {
        denials.add("Every " + point + " question is denied: " + missing.cause());
      }
    }
    return denials;
  }

  private static PackState state(RoutingTable table, String name, boolean waiting) {
    RoutingInputs inputs = table.inputs();
    Release shadow = inputs.desired().shadowRelease();
    Set<PackState.Fact> facts = EnumSet.allOf(PackState.Fact.class);
    facts.removeIf(
        fact ->
            !switch (fact) {
              case SERVES -> inputs.live().containsKey(name);
              case DENIES -> !denials(table, name).isEmpty();
              case WANTED -> !inputs.safe() && inputs.desired().pack(name).exists();
              case LACKS -> waiting;
              case REHEARSED -> !inputs.safe() && shadow != null && shadow.name().equals(name);
            });
    return PackState.of(facts);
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
