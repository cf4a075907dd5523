package dev.gatehouse.api.directory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a user. A null field keeps the stored value, and an empty string or list clears it.
 *
 * @param password plain text, and never empty
 * @param groupIds the default group first; empty means the root group
 * @param removePassword whether to leave the user without a local password
 * @param attributes merged into the stored ones, after any change to {@code extended}
 */
public record UserPatch(
    @Nullable String name,
    @Nullable String alias,
    @Nullable String description,
    @Nullable String password,
    @Nullable Boolean enabled,
    @Nullable String extended,
    @Nullable List<String> groupIds,
    @Nullable List<String> roleIds,
    boolean removePassword,
    @Nullable Attributes attributes) {
  public UserPatch {
    groupIds = groupIds == null ? null : List.copyOf(groupIds);
    roleIds = roleIds == null ? null : List.copyOf(roleIds);
  }

  /** Without attributes. */
  public UserPatch(
      @Nullable String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String password,
      @Nullable Boolean enabled,
      @Nullable String extended,
      @Nullable List<String> groupIds,
      @Nullable List<String> roleIds,
      boolean removePassword) {
    this(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        null);
  }

  /** Changes nothing; add changes with the {@code with} methods. */
  public static UserPatch empty() {
    return new UserPatch(null, null, null, null, null, null, null, null, false);
  }

  public UserPatch withName(@Nullable String name) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withAlias(@Nullable String alias) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withDescription(@Nullable String description) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withPassword(@Nullable String password) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withEnabled(@Nullable Boolean enabled) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withExtended(@Nullable String extended) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withAttributes(@Nullable Attributes attributes) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withGroupIds(List<String> groupIds) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withRoleIds(List<String> roleIds) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  public UserPatch withRemovePassword(boolean removePassword) {
    return new UserPatch(
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        removePassword,
        attributes);
  }

  /** Leaves the password out. */
  @Override
  public String toString() {
    return "UserPatch[name=" + name + ", enabled=" + enabled + "]";
  }
}
