package dev.gatehouse.client;

import dev.gatehouse.api.Page;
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
    return host.tagged(Request.get("/users/{id}", id), User.class);
  }

  /** The tag also covers the group's members. List them after this call, not before. */
  public Tagged<Group> group(String id) {
    return host.tagged(Request.get("/groups/{id}", id), Group.class);
  }

  /** The tag also covers the role's users and groups. List them after this call, not before. */
  public Tagged<Role> role(String id) {
    return host.tagged(Request.get("/roles/{id}", id), Role.class);
  }

  /** A resource's own grants. The tag also covers the resource's fields. */
  public Tagged<List<Grant>> grants(String resourceId) {
    Tagged<Page<Grant>> page =
        host.tagged(
            Request.get("/resources/{resourceId}/grants", resourceId), Answers.pageOf(Grant.class));
    return new Tagged<>(page.value().items(), page.etag());
  }
}
