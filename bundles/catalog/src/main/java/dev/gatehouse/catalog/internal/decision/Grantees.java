package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The users, roles and groups that grants name. */
public final class Grantees {
  private Grantees() {}

  /** The holder's name, or null for everyone and for an id that names nothing. */
  public static @Nullable String nameOf(Directory directory, Grantee kind, @Nullable String id) {
    if (id == null) {
      return null;
    }
    return switch (kind) {
      case USER ->
          Optional.ofNullable(directory.account(id)).map(it -> it.user().name()).orElse(null);
      case ROLE -> Optional.ofNullable(directory.role(id)).map(it -> it.name()).orElse(null);
      case GROUP -> Optional.ofNullable(directory.group(id)).map(Group::name).orElse(null);
      case EVERYONE -> null;
    };
  }

  /** Whether the user is among those the grant is for. */
  static boolean includes(Grant grant, Principal user) {
    String id = grant.id();
    return switch (grant.to()) {
      case USER -> user.id().equals(id);
      case ROLE -> id != null && user.hasRole(id);
      case GROUP -> id != null && user.inGroup(id, grant.descend());
      case EVERYONE -> true;
    };
  }
}
