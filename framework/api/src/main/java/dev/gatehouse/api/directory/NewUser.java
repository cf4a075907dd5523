package dev.gatehouse.api.directory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user to create.
 *
 * @param id null to have one made up
 * @param password plain text; null or empty for a user without a local password
 * @param groupIds the default group first; empty means the root group
 * @param attributes merged into {@code extended}; null for none
 */
public record NewUser(
    @Nullable String id,
    String name,
    @Nullable String alias,
    @Nullable String description,
    @Nullable String password,
    boolean enabled,
    @Nullable String extended,
    List<String> groupIds,
    List<String> roleIds,
    @Nullable Attributes attributes) {
  public NewUser {
    groupIds = List.copyOf(groupIds);
    roleIds = List.copyOf(roleIds);
  }

  /** Without attributes. */
  public NewUser(
      @Nullable String id,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String password,
      boolean enabled,
      @Nullable String extended,
      List<String> groupIds,
      List<String> roleIds) {
    this(id, name, alias, description, password, enabled, extended, groupIds, roleIds, null);
  }

  /** An enabled user in the root group, without a password or a role. */
  public static NewUser named(String name) {
    return new NewUser(null, name, null, null, null, true, null, List.of(), List.of());
  }

  public NewUser withId(@Nullable String id) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withAlias(@Nullable String alias) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withDescription(@Nullable String description) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withPassword(@Nullable String password) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withEnabled(boolean enabled) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withExtended(@Nullable String extended) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withAttributes(@Nullable Attributes attributes) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withGroupIds(List<String> groupIds) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  public NewUser withRoleIds(List<String> roleIds) {
    return new NewUser(
        id, name, alias, description, password, enabled, extended, groupIds, roleIds, attributes);
  }

  /** Leaves the password out. */
  @Override
  public String toString() {
    return "NewUser[id=" + id + ", name=" + name + "]";
  }
}
