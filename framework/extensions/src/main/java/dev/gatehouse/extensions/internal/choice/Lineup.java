package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.Desired;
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
public record Lineup(
    boolean open,
    boolean safe,
    Map<String, HostPoint<?>> hostPoints,
    Map<String, Instance> live,
    DesiredStore.Revision stored,
    XmlChoices xml,
    @Nullable Instance shadow) {

  public static final String SAFE_START = "this node was started with --safe";

  static final Lineup EMPTY =
      new Lineup(
          false,
          false,
          Map.of(),
          Map.of(),
          new DesiredStore.Revision(0, Desired.NOTHING),
          XmlChoices.NONE,
          null);

  private static final Comparator<Release> PRECEDENCE =
      Comparator.comparingInt(Release::priority).thenComparing(Release::name);

  public Desired desired() {
    return stored.desired();
  }

  public Lineup withOpen(boolean next) {
    return new Lineup(next, safe, hostPoints, live, stored, xml, shadow);
  }

  public Lineup safely() {
    return new Lineup(open, true, hostPoints, live, stored, xml, shadow);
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
  Lineup withHostPoint(String id, @Nullable HostPoint<?> point) {
    Map<String, HostPoint<?>> next = new TreeMap<>(hostPoints);
    next.compute(id, (same, before) -> point);
    return new Lineup(open, safe, Collections.unmodifiableMap(next), live, stored, xml, shadow);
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
  public Lineup replacing(Set<String> names, Collection<Instance> fresh) {
    Map<String, Instance> next = new TreeMap<>(live);
    next.keySet().removeAll(names);
    fresh.forEach(instance -> next.put(instance.name(), instance));
    return new Lineup(
        open, safe, hostPoints, Collections.unmodifiableMap(next), stored, xml, shadow);
  }

  /** Takes up a revision, unless a later one is known already. */
  public Lineup adopting(DesiredStore.Revision revision) {
    return revision.number() > stored.number()
        ? new Lineup(open, safe, hostPoints, live, revision, xml, shadow)
        : this;
  }

  /** As it would be if this were stored; for previews. */
  public Lineup supposing(Desired next) {
    return new Lineup(
        open,
        safe,
        hostPoints,
        live,
        new DesiredStore.Revision(stored.number(), next),
        xml,
        shadow);
  }

  public Lineup withXml(XmlChoices next) {
    return new Lineup(open, safe, hostPoints, live, stored, next, shadow);
  }

  public Lineup withShadow(@Nullable Instance next) {
    return new Lineup(open, safe, hostPoints, live, stored, xml, next);
  }

  /** The serving versions, the one whose word counts most first. */
  public List<Instance> byPrecedence() {
    return live.values().stream()
        .sorted(Comparator.comparing(Instance::release, PRECEDENCE))
        .toList();
  }

  /** The packs that serve here or ought to, in the same order. */
  List<Release> releasesByPrecedence() {
    Stream<Release> absent =
        desired().packs().values().stream()
            .filter(pack -> !live.containsKey(pack.name()))
            .flatMap(pack -> Stream.ofNullable(pack.current()));
    return Stream.concat(live.values().stream().map(Instance::release), absent)
        .sorted(PRECEDENCE)
        .toList();
  }

  /**
   * Finds a class among the packs' services, or else among their classes. This may run its
   * constructor, under a deadline.
   *
   * @param own the chooser's pack, whose class comes before any other of that name
   */
  public Binding find(ExtensionPoint<?> point, String className, @Nullable Instance own) {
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
      List<Instance> instances, ExtensionPoint<?> point, String className) {
    for (Instance instance : instances) {
      Instance.Chosen chosen = instance.chosen(point);
      Object strategy =
          chosen != null && chosen.className().equals(className) ? chosen.strategy() : null;
      if (!point.type().isInstance(strategy)) {
        strategy = instance.classes().registered(point, className);
      }
      if (strategy != null) {
        return new Binding.Bound(className, instance, strategy);
      }
    }
    for (Instance instance : instances) {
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
