package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceRights;
import dev.gatehouse.store.ResourceTree;
import dev.gatehouse.store.Snapshot;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/** Weighs what grants and ownership give to a user, role or group against what someone holds. */
@Component
public final class GrantedRights implements ResourceRights {
  @Override
  public @Nullable String firstNotHeld(
      Snapshot snapshot, Principal holder, Grantee kind, String id, boolean descendingOnly) {
    if (holder.active() && holder.admin()) {
      return null;
    }
    ResourceTree tree = snapshot.resources();
    // Whoever holds a permission where it is granted also holds it, or may grant it, below.
    for (String resourceId : tree.idsNaming(kind, id)) {
      Permission given =
          strongest(Objects.requireNonNull(tree.node(resourceId)), kind, id, descendingOnly);
      if (given != null && !BuiltInVerdict.allows(tree, holder, resourceId, given)) {
        return given + " on the resource \"" + resourceId + "\"";
      }
    }
    return null;
  }

  private static @Nullable Permission strongest(
      ResourceNode node, Grantee kind, String id, boolean descendingOnly) {
    if (kind == Grantee.USER && id.equals(node.ownerId())) {
      return Permission.GRANT;
    }
    return node.grants().stream()
        .filter(grant -> grant.to() == kind && id.equals(grant.id()))
        .filter(grant -> kind != Grantee.GROUP || !descendingOnly || grant.descend())
        .map(Grant::permission)
        .max(Comparator.naturalOrder())
        .orElse(null);
  }
}
