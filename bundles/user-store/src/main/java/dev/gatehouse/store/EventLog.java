package dev.gatehouse.store;

import dev.gatehouse.api.event.Event;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The events that listeners have yet to hear, numbered in one order for all nodes, and how far each
 * listener has got. An event commits with its change. None is kept while there is no listener.
 */
@ProviderType
public interface EventLog {
  /**
   * How far a listener has got.
   *
   * @param heard the number of the last event that it has heard
   * @param behind how many events come after that
   * @param waitingSince the time of the oldest of them that is still kept
   * @param node the node that last stored this
   * @param failure why the next event could not be delivered
   */
  record Bookmark(
      String listener,
      long heard,
      long behind,
      @Nullable Instant waitingSince,
      @Nullable String node,
      @Nullable String failure) {}

  /** An event in its place. One that stands for missed events has the number of the last. */
  record Numbered(long number, Event event) {}

  /** Lets a listener start after the newest event, unless it is known already. */
  void enrol(String listener);

  /** The bookmarks of all known listeners, by name. */
  List<Bookmark> bookmarks();

  /** Some of the events that follow this number; none if there are none. */
  List<Numbered> after(long number);

  /**
   * Stores a listener's progress. Returns false, and stores nothing, unless it stood at {@code
   * from}.
   */
  boolean move(String listener, long from, long to, @Nullable String failure);

  /** Returns whether the listener was known. */
  boolean forget(String listener);
}
