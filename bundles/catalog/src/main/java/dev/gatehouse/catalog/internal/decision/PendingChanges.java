package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import java.util.Arrays;
import java.util.List;

/** Finds the checks in which a strategy's yes may be outdated by {@link Snapshot#pending}. */
final class PendingChanges {
  private PendingChanges() {}

  /**
   * Whether they alter the user or the resource, or end a grant that the strategy may have read. A
   * strategy can be any rule, so a gain counts like a loss.
   */
  static boolean concern(Snapshot snapshot, Check check, AccessRequest request) {
    Snapshot pending = snapshot.pending();
    if (pending == null) {
      return false;
    }
    Principal user = (Principal) request.subject();
    AccessRequest next = CheckEvaluation.request(pending, check);
    return next == null
        || user.changing()
        || !facts(request.resource()).equals(facts(next.resource()))
        || (BuiltInVerdict.allows(
                snapshot.resources(), user, check.resourceId(), check.permission())
            && !new BuiltInVerdict(pending, check).allowed());
  }

  private static List<?> facts(Resource it) {
    return Arrays.asList(
        it.name(), it.type(), it.path(), it.parentId(), it.ownerId(), it.inherits());
  }
}
