package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.StrategyChoices.StrategyChoice;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who answers one extension point.
 *
 * @param pack the pack that registered the point, or null if the host did
 * @param choices strongest first, and the first is in force; none if all take part
 * @param binding what answers in the name of the first choice
 */
public record PointRoute<S>(
    ExtensionPoint<S> point,
    @Nullable String pack,
    PointOwner<S> owner,
    List<StrategyChoice> choices,
    Binding binding,
    List<Implementation<S>> serving) {

  public List<Extension<S>> extensions() {
    return Collections.unmodifiableList(serving);
  }

  public boolean isChosen() {
    return point.mode() == ExtensionPoint.Mode.ONE;
  }

  public boolean isAnsweredBy(String packName) {
    return serving.stream().anyMatch(one -> packName.equals(one.pack()));
  }
}
