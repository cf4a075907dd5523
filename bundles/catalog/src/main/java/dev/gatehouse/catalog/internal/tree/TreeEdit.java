package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.ResourceView;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceTree;
import dev.gatehouse.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One caller's change to the tree: checked, made and audited in one transaction. */
final class TreeEdit {
  private final Transaction transaction;
  private final Caller caller;
  private final CallerPermissions guard;
  private final Directory directory;
  private final ResourceTree tree;

  TreeEdit(Transaction transaction, Caller caller, AuthorizerSource authorizerSource) {
    this.transaction = transaction;
    this.caller = caller;
    guard = new CallerPermissions(authorizerSource, transaction.before(), caller);
    directory = transaction.before().directory();
    tree = transaction.before().resources();
  }

  ResourceEntry create(NewResource given) {
    String id =
        given.id() == null ? UUID.randomUUID().toString() : ResourceFieldRules.id(given.id());
    String name = ResourceFieldRules.text("name", given.name());
    String type =
        ResourceFieldRules.text(
            "type", Objects.requireNonNullElse(given.type(), NewResource.DEFAULT_TYPE));
    String parentId =
        ResourceFieldRules.text(
            "parentId", Objects.requireNonNullElse(given.parentId(), Resource.ROOT));
    guard.require(parentId, Permission.WRITE, "parentId");
    if (tree.node(id) != null || !tree.childIds(id).isEmpty()) {
      throw GatehouseException.forField(
          ErrorCode.DUPLICATE_ID, "id", "The resource id \"" + id + "\" is taken. Choose another.");
    }
    TreeShapeRules.requireRoom(tree, id, parentId);
    String ownerId = given.ownerId() == null ? caller.userId() : owner(given.ownerId());
    List<Grant> grants = ResourceFieldRules.grants(directory, given.grants(), List.of(), "grants");
    ResourceNode node =
        new ResourceNode(id, parentId, name, type, ownerId, given.inherits(), grants);
    audit(
        "create",
        id,
        "%s \"%s\" under %s; owner: %s; inherits: %s; grants: %s"
            .formatted(type, name, parentId, orNone(ownerId), node.inherits(), describe(grants)));
    return store(node);
  }

  ResourceEntry update(String id, ResourceChange change) {
    ResourceNode old = guard.require(id, Permission.WRITE, null);
    String name =
        change.name() == null ? old.name() : ResourceFieldRules.text("name", change.name());
    String parentId =
        change.parentId() == null
            ? old.parentId()
            : ResourceFieldRules.text("parentId", change.parentId());
    String ownerId =
        change.ownerId() == null || change.ownerId().equals(old.ownerId())
            ? old.ownerId()
            : owner(change.ownerId());
    boolean inherits = Objects.requireNonNullElse(change.inherits(), old.inherits());
    boolean moved = !Objects.equals(parentId, old.parentId());
    if (moved || !name.equals(old.name())) {
      requireNotRoot(id, "renamed or moved");
    }
    if (moved || inherits != old.inherits() || !Objects.equals(ownerId, old.ownerId())) {
      guard.require(id, Permission.GRANT, null);
    }
    if (moved && parentId != null) {
      guard.require(parentId, Permission.WRITE, "parentId");
      TreeShapeRules.requireRoom(tree, id, parentId);
    }
    auditChange("rename", id, old.name(), name);
    auditChange("move", id, old.parentId(), parentId);
    auditChange("owner", id, old.ownerId(), ownerId);
    auditChange("inherits", id, old.inherits(), inherits);
    return store(new ResourceNode(id, parentId, name, old.type(), ownerId, inherits, old.grants()));
  }

  void setGrants(String id, List<Grant> given) {
    ResourceNode old = guard.require(id, Permission.GRANT, null);
    List<Grant> grants = ResourceFieldRules.grants(directory, given, old.grants(), "");
    List<Grant> added = grants.stream().filter(grant -> !old.grants().contains(grant)).toList();
    List<Grant> removed = old.grants().stream().filter(grant -> !grants.contains(grant)).toList();
    if (!added.isEmpty() || !removed.isEmpty()) {
      audit("grants", id, "added: " + describe(added) + "; removed: " + describe(removed));
      transaction.putResource(
          new ResourceNode(
              id, old.parentId(), old.name(), old.type(), old.ownerId(), old.inherits(), grants));
    }
  }

  void delete(String id, boolean recursive) {
    ResourceNode node = guard.require(id, Permission.GRANT, null);
    requireNotRoot(id, "deleted");
    if (!recursive && !tree.childIds(id).isEmpty()) {
      throw new GatehouseException(
          ErrorCode.NOT_EMPTY,
          "\"" + id + "\" has resources below it. Move them, or delete it with recursive set.");
    }
    List<String> below =
        TreeShapeRules.levels(tree, id).stream().skip(1).flatMap(List::stream).toList();
    if (!below.isEmpty() && guard.permitted(below, Permission.GRANT).size() < below.size()) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN, "You need GRANT on everything below \"" + id + "\" to delete it.");
    }
    below.forEach(transaction::removeResource);
    transaction.removeResource(id);
    audit("delete", id, "\"" + node.name() + "\" and " + below.size() + " below it");
  }

  private @Nullable String owner(String id) {
    return id.isEmpty() ? null : ResourceFieldRules.holder(directory, Grantee.USER, id, "ownerId");
  }

  private ResourceEntry store(ResourceNode node) {
    transaction.putResource(node);
    return new ResourceView(transaction.after(), node);
  }

  private static void requireNotRoot(String id, String change) {
    if (id.equals(Resource.ROOT)) {
      throw new GatehouseException(ErrorCode.BUILT_IN, "The root cannot be " + change + ".");
    }
  }

  private void auditChange(String action, String id, @Nullable Object from, @Nullable Object to) {
    if (!Objects.equals(from, to)) {
      audit(action, id, orNone(from) + " -> " + orNone(to));
    }
  }

  private void audit(String action, String id, String detail) {
    transaction.audit(caller, "resource." + action, id, detail);
  }

  private static String orNone(@Nullable Object value) {
    return Objects.toString(value, "none");
  }

  private static String describe(List<Grant> grants) {
    List<String> parts = new ArrayList<>();
    for (Grant grant : grants) {
      String holder = grant.id() == null ? "" : " " + grant.id();
      String reach = grant.descend() ? " and subgroups" : "";
      parts.add(grant.permission() + " to " + grant.to() + holder + reach);
    }
    return parts.isEmpty() ? "none" : String.join(", ", parts);
  }
}
