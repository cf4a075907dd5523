package dev.gatehouse.users.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Counts;
import java.util.List;
import java.util.Map;

/**
 * What a request changes, or why it cannot.
 *
 * @param counts has every kind
 * @param changes may build its items on demand, so take only those needed from a large plan
 * @param errors all of them, not only the first
 * @param ownedEnabledUsers for a sync or a complete import, how many enabled users it answered for
 *     beforehand
 * @param losingAccess for the same, the ids of enabled users that the plan disables or deletes for
 *     any reason
 * @param withdrawals for the same, what the users who stay enabled lose
 */
public record Plan(
    boolean applied,
    Map<EntryKind, Counts> counts,
    List<Change> changes,
    List<Remark> errors,
    List<Remark> warnings,
    int ownedEnabledUsers,
    List<String> losingAccess,
    List<WithdrawnAccess> withdrawals) {
  /** A plan that withdraws nothing. */
  public Plan(
      boolean applied,
      Map<EntryKind, Counts> counts,
      List<Change> changes,
      List<Remark> errors,
      List<Remark> warnings,
      int ownedEnabledUsers,
      List<String> losingAccess) {
    this(applied, counts, changes, errors, warnings, ownedEnabledUsers, losingAccess, List.of());
  }
}
