package dev.gatehouse.api.directory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stored user. It never carries a password.
 *
 * @param name the login name, unique regardless of letter case
 * @param extended free text for the application's own use; a JSON object in it holds the attributes
 * @param groupIds the groups as assigned, the default group first
 * @param roleIds the roles as assigned, without those inherited through groups
 */
public record User(
    String id,
    String name,
    @Nullable String alias,
    @Nullable String description,
    boolean enabled,
    @Nullable String extended,
    List<String> groupIds,
    List<String> roleIds) {
  /** The id and name of the built-in administrator. */
  public static final String ADMIN = "admin";

  public User {
    groupIds = List.copyOf(groupIds);
    roleIds = List.copyOf(roleIds);
  }

  /** The attributes in {@link #extended()}, read anew on each call. */
  public Attributes attributes() {
    return Attributes.in(extended);
  }
}
