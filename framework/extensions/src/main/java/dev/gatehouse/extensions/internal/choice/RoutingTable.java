package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.StrategyChoices.Source;
import dev.gatehouse.extensions.StrategyChoices.StrategyChoice;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.Release;
import dev.gatehouse.extensions.internal.state.StoredPack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is in force, worked out once from its inputs and never changed.
 *
 * @param slots every open point, by id
 * @param shadow the candidate of the shadow run, if there is one
 */
public record RoutingTable(
    RoutingInputs inputs, Map<String, PointRoute<?>> slots, @Nullable Binding shadow) {
  public static RoutingTable of(RoutingInputs inputs) {
    Map<String, PointRoute<?>> slots = new HashMap<>();
    inputs.hostPoints().forEach((id, point) -> slots.put(id, fill(inputs, point)));
    for (PackVersion instance : inputs.byPrecedence()) {
      for (ExtensionPoint<?> point : instance.contributions().points()) {
        slots.computeIfAbsent(point.id(), id -> fill(inputs, point, instance));
      }
    }
    return new RoutingTable(inputs, Collections.unmodifiableMap(slots), shadow(inputs));
  }

  /** The point's slot, or null unless it is open with this very interface and mode. */
  @SuppressWarnings("unchecked") // The types have just been compared.
  public <S> @Nullable PointRoute<S> slot(ExtensionPoint<S> point) {
    PointRoute<?> slot = slots.get(point.id());
    return slot != null
            && slot.point().type() == point.type()
            && slot.point().mode() == point.mode()
        ? (PointRoute<S>) slot
        : null;
  }

  /** Those in force that said they never block, and were moved back to their own threads. */
  public Stream<Implementation<?>> demoted() {
    return slots.values().stream()
        .<Implementation<?>>flatMap(slot -> slot.serving().stream())
        .filter(one -> one.demotion() != null);
  }

  /** What answers the point with this id; the built-in rules if it is not open. */
  public Binding binding(String id) {
    PointRoute<?> slot = slots.get(id);
    return slot == null ? new Binding.BuiltIn() : slot.binding();
  }

  private static <S> PointRoute<S> fill(RoutingInputs inputs, HostPoint<S> host) {
    return fill(inputs, host.point(), null, host.owner(), host.provided());
  }

  private static <S> PointRoute<S> fill(
      RoutingInputs inputs, ExtensionPoint<S> point, PackVersion pack) {
    return fill(inputs, point, pack.name(), new PointOwner<>() {}, List.of());
  }

  private static <S> PointRoute<S> fill(
      RoutingInputs inputs,
      ExtensionPoint<S> point,
      @Nullable String pack,
      PointOwner<S> owner,
      List<Implementation<S>> provided) {
    List<Implementation<S>> serving = new ArrayList<>(provided);
    List<StrategyChoice> choices = List.of();
    Binding binding = new Binding.BuiltIn();
    if (point.mode() == ExtensionPoint.Mode.ALL) {
      inputs.byPrecedence().forEach(one -> serving.addAll(one.contributions().offered(point)));
    } else {
      choices = choices(inputs, point);
      binding = bind(inputs, point, choices.get(0));
      if (binding instanceof Binding.Bound bound) {
        serving.add(
            bound
                .instance()
                .contributions()
                .implementation(point, bound.className(), bound.strategy()));
      }
    }
    return new PointRoute<>(point, pack, owner, choices, binding, List.copyOf(serving));
  }

  private static List<StrategyChoice> choices(RoutingInputs inputs, ExtensionPoint<?> point) {
    List<StrategyChoice> choices = new ArrayList<>();
    DesiredState.OperatorChoice pick = inputs.desired().operator().get(point.id());
    if (pick != null) {
      choices.add(new StrategyChoice(pick.className(), Source.OPERATOR, pick.by(), pick.at()));
    }
    for (Release release : inputs.releasesByPrecedence()) {
      String className = choiceOf(inputs, release.name(), point);
      if (className != null) {
        choices.add(new StrategyChoice(className, Source.MODULE, release.name(), null));
      }
    }
    String configured = inputs.xml().unknown() ? "unknown" : inputs.xml().classes().get(point.id());
    if (configured != null) {
      choices.add(new StrategyChoice(configured, Source.XML, XmlChoices.FILE, null));
    }
    choices.add(new StrategyChoice(StrategyChoices.BUILT_IN, Source.DEFAULT, null, null));
    return List.copyOf(choices);
  }

  /** What the pack chose here; or else what this very version chose before, or on another node. */
  private static @Nullable String choiceOf(
      RoutingInputs inputs, String name, ExtensionPoint<?> point) {
    PackVersion instance = inputs.live().get(name);
    PackVersion.Chosen chosen = instance == null ? null : instance.chosen(point);
    if (chosen != null) {
      return chosen.className();
    }
    StoredPack pack = inputs.desired().pack(name);
    return instance == null || instance.matches(pack) ? pack.holds().get(point.id()) : null;
  }

  private static Binding bind(
      RoutingInputs inputs, ExtensionPoint<?> point, StrategyChoice choice) {
    String className = choice.className();
    PackVersion chooser = choice.source() == Source.MODULE ? inputs.live().get(choice.by()) : null;
    if (choice.source() == Source.MODULE && (chooser == null || chooser.chosen(point) == null)) {
      String absent = inputs.safe() ? "does not run: " + RoutingInputs.SAFE_START : "cannot start";
      String why = chooser == null ? absent : "has started but not chosen it yet";
      return new Binding.Missing(
          className,
          className + " is missing: the pack " + choice.by() + ", which chose it, " + why,
          false);
    }
    if (choice.source() == Source.XML && inputs.xml().unknown()) {
      return new Binding.Missing(
          className, XmlChoices.FILE + " is malformed, so what it chooses is unknown", false);
    }
    return className.equals(StrategyChoices.BUILT_IN)
        ? new Binding.BuiltIn()
        : inputs.find(point, className, chooser);
  }

  private static @Nullable Binding shadow(RoutingInputs inputs) {
    DesiredState.Trial trial = inputs.desired().trial();
    ExtensionPoint<?> point = inputs.rehearsed();
    if (trial == null || point == null) {
      return null;
    }
    Release release = trial.release();
    PackVersion own = release == null ? null : inputs.shadow();
    if (release != null && (own == null || !own.release().checksum().equals(release.checksum()))) {
      return new Binding.Missing(
          trial.className(), "The shadow of " + release.name() + " is not running here", false);
    }
    return inputs.find(point, trial.className(), own);
  }
}
