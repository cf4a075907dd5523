package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Snapshot;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One finding of a search. It is small, as there may be a million, and holds nothing of a pack.
 *
 * @param reason the strategy's, or null if the built-in rules decided
 */
public record AllowedCheck(String userId, String resourceId, @Nullable String reason) {
  /** The verdict that was given, from the snapshot, permission and strategy of the search. */
  public ExplainedVerdict verdict(Snapshot snapshot, Permission permission, String className) {
    if (reason == null) {
      return new BuiltInVerdict(snapshot, userId, resourceId, permission);
    }
    AccessRequest request =
        new AccessRequest(
            Objects.requireNonNull(snapshot.directory().principal(userId)),
            resource(snapshot),
            permission,
            Map.of());
    return new StrategyVerdict(Basis.STRATEGY, true, className, reason, request);
  }

  public ResourceView resource(Snapshot snapshot) {
    return new ResourceView(
        snapshot, Objects.requireNonNull(snapshot.resources().node(resourceId)));
  }
}
