package dev.gatehouse.users.plan;

import dev.gatehouse.api.directory.EntryKind;
import java.util.List;

/**
 * A role, or a group that the source maps to, which a plan takes from users who stay enabled. A
 * role counts however it was held, also through a group.
 *
 * @param holders how many of the enabled users that the source answers for had it beforehand
 */
public record WithdrawnAccess(
    EntryKind kind, String id, String name, int holders, List<WithdrawnAccess.Loser> losers) {
  /** A user who loses it. */
  public record Loser(String id, String name) {}
}
