package dev.gatehouse.client;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import java.util.List;

/**
 * Reads an entry with its ETag, for a later write that must not undo someone else's. An entry that
 * does not exist is refused with {@code NOT_FOUND}. Thread-safe.
 */
public final class TaggedReads {
  private final Transport host;

  TaggedReads(Transport host) {
    this.host = host;
  }

  public Tagged<User> user(String id) {
    return host.tagged(Request.get("/users/{id}", id), Values::user);
  }

  /** The tag also covers the group's members. List them after this call, not before. */
  public Tagged<Group> group(String id) {
    return host.tagged(Request.get("/groups/{id}", id), Values::group);
  }

  /** The tag also covers the role's users and groups. List them after this call, not before. */
  public Tagged<Role> role(String id) {
    return host.tagged(Request.get("/roles/{id}", id), Values::role);
  }

  /** A resource's own grants. The tag also covers the resource's fields. */
  public Tagged<List<Grant>> grants(String resourceId) {
    return host.tagged(
        Request.get("/resources/{resourceId}/grants", resourceId),
        json -> json.objects("items", Values::grant));
  }
}
