package dev.gatehouse.users;

import dev.gatehouse.host.Caller;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The packs' listeners, as an operator sees them. Every node gives the same figures. */
@ProviderType
public interface Listeners {
  /** Where a listener stands. */
  enum State {
    /** It has heard every event. */
    CURRENT,
    /** Events are on their way to it. */
    BEHIND,
    /** It did not take the next event, which is being repeated. */
    FAILING,
    /** No pack on this node offers it. Its events are kept for its return. */
    ABSENT
  }

  /**
   * One listener.
   *
   * @param name its pack's name, and after a colon its own if it has one
   * @param lagEvents how many events it has yet to hear
   * @param lagSeconds the age of the oldest of them
   * @param node the node that last called it
   */
  record ListenerStatus(
      String name,
      State state,
      long lagEvents,
      long lagSeconds,
      @Nullable String node,
      @Nullable String failure) {}

  /** By name. */
  List<ListenerStatus> list();

  /** Gives up the one event that a listener is failing on. */
  void skip(Caller caller, String name);

  /** Stops keeping events for an absent listener. If it returns, it starts as a new one. */
  void forget(Caller caller, String name);
}
