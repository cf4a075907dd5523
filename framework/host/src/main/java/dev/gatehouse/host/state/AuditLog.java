package dev.gatehouse.host.state;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The stored record of who changed what. */
@ProviderType
public interface AuditLog {
  /**
   * One stored event.
   *
   * @param action a stable dotted name, such as {@code user.create} or {@code pack.deploy}
   * @param target the id or name of what was changed
   * @param targetName what the user, group, role, function or resource was called at that time
   */
  record Event(
      long id,
      Instant time,
      String node,
      String actor,
      String action,
      String target,
      @Nullable String targetName,
      String detail) {}

  /** An event that is yet to be stored. The detail must hold no secret. */
  record Entry(Caller caller, String action, String target, String detail) {}

  /** What to look for; null matches anything, and {@code action} is a prefix. */
  record Filter(
      @Nullable String actor,
      @Nullable String action,
      @Nullable String target,
      @Nullable Instant from,
      @Nullable Instant to) {}

  /** Stores an event in a transaction of its own. The detail must hold no secret. */
  void record(Caller caller, String action, String target, String detail);

  /** Matching events, newest first. */
  Page<Event> search(Filter filter, PageRequest page);
}
