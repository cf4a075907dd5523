package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.StrategyChoices.Source;
import dev.gatehouse.extensions.StrategyChoices.StrategyChoice;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.Desired;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is in force, worked out once for a lineup and never changed.
 *
 * @param slots every open point, by id
 * @param shadow the candidate of the shadow run, if there is one
 */
public record Table(Lineup lineup, Map<String, Slot<?>> slots, @Nullable Binding shadow) {
  public static Table of(Lineup lineup) {
    Map<String, Slot<?>> slots = new HashMap<>();
    lineup.hostPoints().forEach((id, point) -> slots.put(id, fill(lineup, point)));
    for (Instance instance : lineup.byPrecedence()) {
      for (ExtensionPoint<?> point : instance.contributions().points()) {
        slots.computeIfAbsent(point.id(), id -> fill(lineup, point, instance));
      }
    }
    return new Table(lineup, Collections.unmodifiableMap(slots), shadow(lineup));
  }

  /** The point's slot, or null unless it is open with this very interface and mode. */
  @SuppressWarnings("unchecked") // The types have just been compared.
  public <S> @Nullable Slot<S> slot(ExtensionPoint<S> point) {
    Slot<?> slot = slots.get(point.id());
    return slot != null
            && slot.point().type() == point.type()
            && slot.point().mode() == point.mode()
        ? (Slot<S>) slot
        : null;
  }

  /** What answers the point with this id; the built-in rules if it is not open. */
  public Binding binding(String id) {
    Slot<?> slot = slots.get(id);
    return slot == null ? new Binding.BuiltIn() : slot.binding();
  }

  private static <S> Slot<S> fill(Lineup lineup, HostPoint<S> host) {
    return fill(lineup, host.point(), null, host.owner(), host.provided());
  }

  private static <S> Slot<S> fill(Lineup lineup, ExtensionPoint<S> point, Instance pack) {
    return fill(lineup, point, pack.name(), new PointOwner<>() {}, List.of());
  }

  private static <S> Slot<S> fill(
      Lineup lineup,
      ExtensionPoint<S> point,
      @Nullable String pack,
      PointOwner<S> owner,
      List<Implementation<S>> provided) {
    List<Implementation<S>> serving = new ArrayList<>(provided);
    List<StrategyChoice> choices = List.of();
    Binding binding = new Binding.BuiltIn();
    if (point.mode() == ExtensionPoint.Mode.ALL) {
      lineup.byPrecedence().forEach(one -> serving.addAll(one.contributions().offered(point)));
    } else {
      choices = choices(lineup, point);
      binding = bind(lineup, point, choices.get(0));
      if (binding instanceof Binding.Bound bound) {
        serving.add(
            bound
                .instance()
                .contributions()
                .implementation(point, bound.className(), bound.strategy()));
      }
    }
    return new Slot<>(point, pack, owner, choices, binding, List.copyOf(serving));
  }

  private static List<StrategyChoice> choices(Lineup lineup, ExtensionPoint<?> point) {
    List<StrategyChoice> choices = new ArrayList<>();
    Desired.Pick pick = lineup.desired().operator().get(point.id());
    if (pick != null) {
      choices.add(new StrategyChoice(pick.className(), Source.OPERATOR, pick.by(), pick.at()));
    }
    for (Release release : lineup.releasesByPrecedence()) {
      String className = choiceOf(lineup, release.name(), point);
      if (className != null) {
        choices.add(new StrategyChoice(className, Source.MODULE, release.name(), null));
      }
    }
    String configured = lineup.xml().unknown() ? "unknown" : lineup.xml().classes().get(point.id());
    if (configured != null) {
      choices.add(new StrategyChoice(configured, Source.XML, XmlChoices.FILE, null));
    }
    choices.add(new StrategyChoice(StrategyChoices.BUILT_IN, Source.DEFAULT, null, null));
    return List.copyOf(choices);
  }

  /** What the pack chose here; or else what this very version chose before, or on another node. */
  private static @Nullable String choiceOf(Lineup lineup, String name, ExtensionPoint<?> point) {
    Instance instance = lineup.live().get(name);
    Instance.Chosen chosen = instance == null ? null : instance.chosen(point);
    if (chosen != null) {
      return chosen.className();
    }
    StoredPack pack = lineup.desired().pack(name);
    return instance == null || instance.matches(pack) ? pack.holds().get(point.id()) : null;
  }

  private static Binding bind(Lineup lineup, ExtensionPoint<?> point, StrategyChoice choice) {
    String className = choice.className();
    Instance chooser = choice.source() == Source.MODULE ? lineup.live().get(choice.by()) : null;
    if (choice.source() == Source.MODULE && (chooser == null || chooser.chosen(point) == null)) {
      String absent = lineup.safe() ? "does not run: " + Lineup.SAFE_START : "cannot start";
      String why = chooser == null ? absent : "has started but not chosen it yet";
      return new Binding.Missing(
          className,
          className + " is missing: the pack " + choice.by() + ", which chose it, " + why,
          false);
    }
    if (choice.source() == Source.XML && lineup.xml().unknown()) {
      return new Binding.Missing(
          className, XmlChoices.FILE + " is malformed, so what it chooses is unknown", false);
    }
    return className.equals(StrategyChoices.BUILT_IN)
        ? new Binding.BuiltIn()
        : lineup.find(point, className, chooser);
  }

  private static @Nullable Binding shadow(Lineup lineup) {
    Desired.Trial trial = lineup.desired().trial();
    ExtensionPoint<?> point = lineup.rehearsed();
    if (trial == null || point == null) {
      return null;
    }
    Release release = trial.release();
    Instance own = release == null ? null : lineup.shadow();
    if (release != null && (own == null || !own.release().checksum().equals(release.checksum()))) {
      return new Binding.Missing(
          trial.className(), "The shadow of " + release.name() + " is not running here", false);
    }
    return lineup.find(point, trial.className(), own);
  }
}
