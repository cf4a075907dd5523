package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.Release;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides what is in force on this node.
 *
 * @param open whether the packs have started and not yet stopped
 * @param safe whether this is a safe start, in which no pack runs
 * @param hostPoints the points that host bundles have registered, by id
 * @param live the serving version of each pack
 * @param shadow the running version of a pack deployed as a shadow
 */
public record RoutingInputs(
    boolean open,
    boolean safe,
    Map<String, HostPoint<?>> hostPoints,
    Map<String, PackVersion> live,
    DesiredStore.Revision stored,
    XmlChoices xml,
    @Nullable PackVersion shadow) {

  public static final String SAFE_START = "this node was started with --safe";

  static final RoutingInputs EMPTY =
      new RoutingInputs(
          false,
          false,
          Map.of(),
          Map.of(),
          new DesiredStore.Revision(0, DesiredState.NOTHING),
          XmlChoices.NONE,
          null);

  private static final Comparator<Release> PRECEDENCE =
      Comparator.comparingInt(Release::priority).thenComparing(Release::name);

  public DesiredState desired() {
    return stored.desired();
  }

  public RoutingInputs withOpen(boolean next) {
    return new RoutingInputs(next, safe, hostPoints, live, stored, xml, shadow);
  }

  public RoutingInputs safely() {
    return new RoutingInputs(open, true, hostPoints, live, stored, xml, shadow);
  }

  /** Refuses what would run a pack's code in a safe start. */
  public void requirePacksMayRun() {
    if (safe) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "No pack can run, because "
              + SAFE_START
              + ". Undeploy, roll back or change settings, and then start it as usual");
    }
  }

  /** Registers a point of the host, or withdraws it if null. */
  RoutingInputs withHostPoint(String id, @Nullable HostPoint<?> point) {
    Map<String, HostPoint<?>> next = new TreeMap<>(hostPoints);
    next.compute(id, (same, before) -> point);
    return new RoutingInputs(
        open, safe, Collections.unmodifiableMap(next), live, stored, xml, shadow);
  }

  /** The point that shadow runs rehearse, or null if its owner has not registered it. */
  public @Nullable ExtensionPoint<?> rehearsed() {
    return hostPoints.values().stream()
        .filter(one -> one.owner().isRehearsed())
        .map(HostPoint::point)
        .findFirst()
        .orElse(null);
  }

  /** Takes the named packs out and puts the new versions in. */
  public RoutingInputs replacing(Set<String> names, Collection<PackVersion> fresh) {
    Map<String, PackVersion> next = new TreeMap<>(live);
    next.keySet().removeAll(names);
    fresh.forEach(instance -> next.put(instance.name(), instance));
    return new RoutingInputs(
        open, safe, hostPoints, Collections.unmodifiableMap(next), stored, xml, shadow);
  }

  /** Takes up a revision, unless a later one is known already. */
  public RoutingInputs adopting(DesiredStore.Revision revision) {
    return revision.number() > stored.number()
        ? new RoutingInputs(open, safe, hostPoints, live, revision, xml, shadow)
        : this;
  }

  /** As it would be if this were stored; for previews. */
  public RoutingInputs supposing(DesiredState next) {
    return new RoutingInputs(
        open,
        safe,
        hostPoints,
        live,
        new DesiredStore.Revision(stored.number(), next),
        xml,
        shadow);
  }

  public RoutingInputs withXml(XmlChoices next) {
    return new RoutingInputs(open, safe, hostPoints, live, stored, next, shadow);
  }

  public RoutingInputs withShadow(@Nullable PackVersion next) {
    return new RoutingInputs(open, safe, hostPoints, live, stored, xml, next);
  }

  /** The serving versions, the one whose word counts most first. */
  public List<PackVersion> byPrecedence() {
    return live.values().stream()
        .sorted(Comparator.comparing(PackVersion::release, PRECEDENCE))
        .toList();
  }

  /** The packs that serve here or ought to, in the same order. */
  List<Release> releasesByPrecedence() {
    Stream<Release> absent =
        desired().packs().values().stream()
            .filter(pack -> !live.containsKey(pack.name()))
            .flatMap(pack -> Stream.ofNullable(pack.current()));
    return Stream.concat(live.values().stream().map(PackVersion::release), absent)
        .sorted(PRECEDENCE)
        .toList();
  }

  /**
   * Finds a class among the packs' services, or else among their classes. This may run its
   * constructor, under a deadline.
   *
   * @param own the chooser's pack, whose class comes before any other of that name
   */
  public Binding find(ExtensionPoint<?> point, String className, @Nullable PackVersion own) {
    Binding found = own == null ? null : findIn(List.of(own), point, className);
    if (found == null) {
      found = findIn(byPrecedence(), point, className);
    }
    return found != null
        ? found
        : new Binding.Missing(
            className,
            className + " is missing: " + (safe ? SAFE_START : "no running pack has this class"),
            true);
  }

  private static @Nullable Binding findIn(
      List<PackVersion> instances, ExtensionPoint<?> point, String className) {
    for (PackVersion instance : instances) {
      PackVersion.Chosen chosen = instance.chosen(point);
      Object strategy =
          chosen != null && chosen.className().equals(className) ? chosen.strategy() : null;
      if (!point.type().isInstance(strategy)) {
        strategy = instance.classes().registered(point, className);
      }
      if (strategy != null) {
        return new Binding.Bound(className, instance, strategy);
      }
    }
    for (PackVersion instance : instances) {
      if (instance.classes().has(className)) {
        Outcome<Object> loaded = instance.classes().load(point, className);
        return loaded instanceof Outcome.Answered<Object> made
            ? new Binding.Bound(className, instance, made.value())
            : new Binding.Missing(
                className, ((Outcome.Failed<Object>) loaded).cause(), false, instance);
      }
    }
    return null;
  }
}
