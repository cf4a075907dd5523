package dev.gatehouse.host.state;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The stored record of who changed what. */
@ProviderType
public interface AuditLog {
  /**
   * One stored event.
   *
   * @param actorName the label of the service token, if the actor is one
   * @param action a stable dotted name, such as {@code user.create} or {@code pack.deploy}
   * @param target the id or name of what was changed
   * @param targetName what the entry, token or application was called at that time
   * @param namedDetail the detail with the names of that time in place of its ids
   */
  record Event(
      long id,
      Instant time,
      String node,
      String actor,
      @Nullable String actorName,
      String action,
      String target,
      @Nullable String targetName,
      String detail,
      String namedDetail) {}

  /** An event that is yet to be stored. The detail must hold no secret. */
  record Entry(Caller caller, String action, String target, String detail) {}

  /**
   * What to look for; null matches anything. An entry is given by its id or by any name it has had.
   *
   * @param action a prefix
   * @param about an entry that is the actor or the target, or whose id is in the detail
   */
  record Filter(
      @Nullable String actor,
      @Nullable String action,
      @Nullable String target,
      @Nullable String about,
      @Nullable Instant from,
      @Nullable Instant to) {
    /** Without {@code about}. */
    public Filter(
        @Nullable String actor,
        @Nullable String action,
        @Nullable String target,
        @Nullable Instant from,
        @Nullable Instant to) {
      this(actor, action, target, null, from, to);
    }
  }

  /** Stores an event in a transaction of its own. The detail must hold no secret. */
  void record(Caller caller, String action, String target, String detail);

  /** Matching events, newest first. */
  Page<Event> search(Filter filter, PageRequest page);

  /** Hands all matching events to the consumer, newest first and a few at a time. */
  void read(Filter filter, Consumer<List<Event>> consumer);
}
