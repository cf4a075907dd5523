package dev.gatehouse.users.internal.listeners;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.event.GatehouseListener;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.store.EventLog;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The extension point of listeners, and the names under which their positions are kept. */
final class ListenerPoint implements PointOwner<GatehouseListener> {
  static final ExtensionPoint<GatehouseListener> POINT =
      ExtensionPoint.all("listener", GatehouseListener.class).withDeadline(Duration.ofSeconds(30));

  private static final ExtensionCall<GatehouseListener, String> NAME = GatehouseListener::name;
  private static final Pattern USABLE = Pattern.compile("[A-Za-z0-9.-]{0,40}");

  private final EventLog events;

  ListenerPoint(EventLog events) {
    this.events = events;
  }

  /** The listeners by name, without those whose name is unusable or taken. */
  static Map<String, Extension<GatehouseListener>> byName(List<Extension<GatehouseListener>> all) {
    Map<String, Extension<GatehouseListener>> named = new TreeMap<>();
    for (Extension<GatehouseListener> listener : all) {
      if (listener.describe(NAME) instanceof Outcome.Answered<String> own
          && USABLE.matcher(own.value()).matches()) {
        String name = Objects.requireNonNullElse(listener.pack(), "host");
        named.putIfAbsent(own.value().isEmpty() ? name : name + ":" + own.value(), listener);
      }
    }
    return named;
  }

  /** Enrols new listeners now, so that they hear whatever follows their deployment. */
  @Override
  public void beforeSwitch(Switch<GatehouseListener> change) {
    Map<String, Extension<GatehouseListener>> next = byName(change.next());
    for (Extension<GatehouseListener> arriving : change.arriving()) {
      if (!next.containsValue(arriving)) {
        throw new GatehouseException(
            ErrorCode.INVALID,
            "The listener "
                + arriving.className()
                + " needs a name() that no other listener of its pack has, of up to 40 letters,"
                + " digits, dots and hyphens");
      }
    }
    next.keySet().forEach(events::enrol);
  }
}
