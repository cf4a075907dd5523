package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceTree;
import dev.gatehouse.store.Snapshot;
import java.util.function.Predicate;

/**
 * An answer of the built-in rules. Most callers only ask whether it allows, so the reason is worked
 * out on demand, from the snapshot that decided.
 */
public final class BuiltInVerdict implements ExplainedVerdict {
  private final Snapshot snapshot;
  private final String userId;
  private final String resourceId;
  private final Permission permission;
  private final boolean allowed;

  public BuiltInVerdict(
      Snapshot snapshot, String userId, String resourceId, Permission permission) {
    this.userId = userId;
    this.resourceId = resourceId;
    this.permission = permission;
    boolean granted = allowsIn(snapshot);
    Snapshot pending = snapshot.pending();
    if (granted && pending != null && !allowsIn(pending)) {
      this.snapshot = pending;
      allowed = false;
    } else {
      this.snapshot = snapshot;
      allowed = granted;
    }
  }

  public BuiltInVerdict(Snapshot snapshot, Check check) {
    this(snapshot, check.userId(), check.resourceId(), check.permission());
  }

  private boolean allowsIn(Snapshot state) {
    Principal user = state.directory().principal(userId);
    return user != null && allows(state.resources(), user, resourceId, permission);
  }

  /** The built-in rules, without regard to a grant that a {@link Snapshot#pending} change ends. */
  public static boolean allows(
      ResourceTree tree, Principal user, String resourceId, Permission permission) {
    return user.active()
        && (user.admin()
            ? tree.node(resourceId) != null
            : tree.gives(user, resourceId, permission));
  }

  @Override
  public boolean allowed() {
    return allowed;
  }

  @Override
  public String decidedBy() {
    return BUILT_IN;
  }

  @Override
  public String reason() {
    return explain().reason();
  }

  @Override
  public boolean failed() {
    return false;
  }

  @Override
  public Explanation explain() {
    return explain(ancestor -> true);
  }

  /** Explains without naming any resource above the one asked about that the test rejects. */
  Explanation explain(Predicate<ResourceNode> nameable) {
    return Explainer.explain(snapshot, new Check(userId, resourceId, permission), nameable);
  }

  @Override
  public String toString() {
    return (allowed ? "ALLOW: " : "DENY: ") + reason();
  }
}
