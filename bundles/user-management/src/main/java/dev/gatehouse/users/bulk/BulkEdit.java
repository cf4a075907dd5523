package dev.gatehouse.users.bulk;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to do to each selected user. Null and empty lists leave things as they are.
 *
 * @param moveToGroupId the group that replaces all of a user's groups
 */
public record BulkEdit(
    @Nullable Boolean enabled,
    @Nullable String moveToGroupId,
    List<String> addGroupIds,
    List<String> removeGroupIds,
    List<String> addRoleIds,
    List<String> removeRoleIds) {
  /** The most ids in each list. */
  public static final int MAX_LINKS = 100;

  public static BulkEdit joinGroup(String groupId) {
    return new BulkEdit(null, null, List.of(groupId), List.of(), List.of(), List.of());
  }

  public static BulkEdit giveRole(String roleId) {
    return new BulkEdit(null, null, List.of(), List.of(), List.of(roleId), List.of());
  }
}
