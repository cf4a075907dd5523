package dev.gatehouse.api.plan;

import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user as a source wants it; see {@link Entry} for null and empty fields.
 *
 * @param password plain text, or a prefixed hash such as <code>{bcrypt}...</code>; empty keeps the
 *     stored one too
 * @param enabled null keeps the stored value, and creates a new user disabled
 * @param groupIds the default group first
 * @param attributes merged into the stored ones, after any change to {@code extended}
 */
public record UserEntry(
    int row,
    String id,
    @Nullable String name,
    @Nullable String alias,
    @Nullable String description,
    @Nullable String password,
    @Nullable Boolean enabled,
    @Nullable String extended,
    @Nullable List<String> groupIds,
    @Nullable List<String> roleIds,
    @Nullable Attributes attributes)
    implements Entry {
  public UserEntry {
    groupIds = groupIds == null ? null : List.copyOf(groupIds);
    roleIds = roleIds == null ? null : List.copyOf(roleIds);
  }

  /** Without attributes. */
  public UserEntry(
      int row,
      String id,
      @Nullable String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String password,
      @Nullable Boolean enabled,
      @Nullable String extended,
      @Nullable List<String> groupIds,
      @Nullable List<String> roleIds) {
    this(row, id, name, alias, description, password, enabled, extended, groupIds, roleIds, null);
  }

  /** A user with no other field set. */
  public static UserEntry of(String id, String name, boolean enabled) {
    return new UserEntry(0, id, name, null, null, null, enabled, null, null, null);
  }

  public UserEntry withAlias(@Nullable String alias) {
    return new UserEntry(
        row,
        id,
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        attributes);
  }

  public UserEntry withAttributes(@Nullable Attributes attributes) {
    return new UserEntry(
        row,
        id,
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        attributes);
  }

  public UserEntry withGroupIds(List<String> groupIds) {
    return new UserEntry(
        row,
        id,
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        attributes);
  }

  public UserEntry withRoleIds(List<String> roleIds) {
    return new UserEntry(
        row,
        id,
        name,
        alias,
        description,
        password,
        enabled,
        extended,
        groupIds,
        roleIds,
        attributes);
  }

  @Override
  public EntryKind kind() {
    return EntryKind.USER;
  }

  /** Leaves the password out. */
  @Override
  public String toString() {
    return "UserEntry[row=" + row + ", id=" + id + ", name=" + name + "]";
  }
}
