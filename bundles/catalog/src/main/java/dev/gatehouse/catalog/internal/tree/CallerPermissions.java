package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckEvaluation;
import dev.gatehouse.catalog.internal.decision.ExplainedVerdict;
import dev.gatehouse.catalog.internal.decision.ResourcePages;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one caller may do in one snapshot. */
final class CallerPermissions {
  private final AuthorizerSource authorizerSource;
  private final Snapshot snapshot;

  /** Null for a caller whom no strategy may stop. */
  private final @Nullable String userId;

  CallerPermissions(AuthorizerSource authorizerSource, Snapshot snapshot, Caller caller) {
    this.authorizerSource = authorizerSource;
    this.snapshot = snapshot;
    if (caller.trusted()) {
      userId = null;
    } else {
      Principal user = snapshot.directory().principal(Objects.requireNonNull(caller.userId()));
      userId = user != null && user.active() && user.admin() ? null : caller.userId();
    }
  }

  /** The resource, if the caller holds the permission on it. A refusal blames the field. */
  ResourceNode require(String id, Permission permission, @Nullable String field) {
    ResourceNode node = snapshot.resources().node(id);
    boolean root = id.equals(Resource.ROOT);
    if (userId != null && !(root && permission == Permission.REFERENCE)) {
      List<Check> checks =
          Stream.of(permission, Permission.REFERENCE)
              .distinct()
              .map(each -> new Check(userId, id, each))
              .toList();
      CheckEvaluation evaluation = CheckEvaluation.of(authorizerSource, snapshot, checks);
      ExplainedVerdict verdict = evaluation.verdicts().get(0);
      if (!verdict.allowed()) {
        evaluation.requireNoGeneralFailure(authorizerSource, snapshot, checks.get(0));
      }
      if (evaluation.gaveUp() && verdict.failed()) {
        ExplainedVerdict reference = evaluation.verdicts().get(checks.size() - 1);
        throw root || reference.allowed() || reference.failed()
            ? new GatehouseException(ErrorCode.UNAVAILABLE, verdict.reason())
            : missing(id, field);
      }
      if (!root
          && !verdict.failed()
          && evaluation.verdicts().stream().noneMatch(ExplainedVerdict::allowed)) {
        throw missing(id, field);
      }
      if (!verdict.allowed()) {
        String message = "You need " + permission + " on \"" + id + "\". " + verdict.reason();
        throw new GatehouseException(ErrorCode.FORBIDDEN, message, field, null);
      }
    }
    if (node == null) {
      throw missing(id, field);
    }
    return node;
  }

  /** Those of the stored resources on which the caller holds the permission. */
  Collection<String> permitted(Collection<String> ids, Permission permission) {
    return userId == null
        ? ids
        : ResourcePages.permitted(authorizerSource, snapshot, userId, permission, ids, null);
  }

  /** The children that the caller may reference, of a resource that they may reference. */
  Collection<String> children(String id) {
    Set<String> ids = snapshot.resources().childIds(id);
    if (userId != null) {
      return ResourcePages.permitted(
          authorizerSource, snapshot, userId, Permission.REFERENCE, ids, id);
    }
    require(id, Permission.REFERENCE, null);
    return ids;
  }

  private GatehouseException missing(String id, @Nullable String field) {
    String message = ResourcePages.notFound(id, userId != null);
    return new GatehouseException(ErrorCode.NOT_FOUND, message, field, null);
  }
}
