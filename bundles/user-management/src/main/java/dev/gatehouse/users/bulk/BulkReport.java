package dev.gatehouse.users.bulk;

import dev.gatehouse.api.ErrorCode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a bulk change does, or would do.
 *
 * @param approval stands for exactly this outcome; null if there are refusals
 * @param changed how many of the users change
 * @param users each selected user once, in the order given
 * @param unknown the ids and names that find nobody
 * @param groupNames by id, for the groups that the report mentions
 */
public record BulkReport(
    boolean applied,
    @Nullable String approval,
    int changed,
    List<UserOutcome> users,
    List<String> unknown,
    List<UserRefusal> refusals,
    Map<String, String> groupNames,
    Map<String, String> roleNames) {

  /**
   * What happens to one user.
   *
   * @param source the system that owns the user, and may set their groups and roles again
   * @param enabled the new value, or null if it stays
   * @param keptDisabled their source had disabled them, and can no longer enable them
   * @param roles their own roles
   * @param effectiveRoles their own roles together with those of their groups
   * @param keptRoleIds roles that were to be taken, but still come through a group
   */
  public record UserOutcome(
      String id,
      String name,
      @Nullable String alias,
      @Nullable String source,
      boolean changed,
      @Nullable Boolean enabled,
      boolean keptDisabled,
      IdChanges groups,
      IdChanges roles,
      IdChanges effectiveRoles,
      List<String> keptRoleIds) {}

  /** The ids that a list gains and loses, each sorted. */
  public record IdChanges(List<String> added, List<String> removed) {}

  /** Why a user cannot be changed, with the code and sentence that a single change would get. */
  public record UserRefusal(String userId, String userName, ErrorCode code, String detail) {}
}
