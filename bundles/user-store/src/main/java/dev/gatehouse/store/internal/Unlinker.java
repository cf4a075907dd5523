package dev.gatehouse.store.internal;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;

/** Takes one user, group, role or function out of every entry that names it. */
record Unlinker(Transaction transaction, Topic topic, String id) {
  /** Edits the entries that name the id in this snapshot. */
  void unlink(Snapshot source) {
    unlinkDirectory(source);
    if (topic != Topic.FUNCTION) {
      source.resources().idsNaming(topic.grantee(), id).forEach(this::unlinkResource);
      Origin origin = source.directory().origin(topic.entryKind(), id);
      if (origin != null && origin.equals(now().origin(origin.kind(), id))) {
        transaction.removeOrigin(origin.kind(), id);
      }
    }
  }

  /** Edits only the users, groups and roles. */
  void unlinkDirectory(Snapshot source) {
    Directory directory = source.directory();
    if (topic == Topic.FUNCTION) {
      directory.roles().stream()
          .filter(role -> role.functionIds().contains(id))
          .forEach(role -> unlinkRole(role.id()));
    } else if (topic == Topic.GROUP) {
      directory.memberIds(id).forEach(this::unlinkUser);
    } else if (topic == Topic.ROLE) {
      directory.userIdsWithRole(id).forEach(this::unlinkUser);
      directory.groupIdsWithRole(id).forEach(this::unlinkGroup);
    }
  }

  private void unlinkUser(String userId) {
    Account account = now().account(userId);
    if (account != null) {
      User user = account.user();
      transaction.putAccount(
          topic == Topic.GROUP
              ? LinkOrder.withLinks(account, without(user.groupIds()), user.roleIds())
              : LinkOrder.withLinks(account, user.groupIds(), without(user.roleIds())));
    }
  }

  private void unlinkGroup(String groupId) {
    Group group = now().group(groupId);
    if (group != null) {
      transaction.putGroup(
          LinkOrder.withRoles(
              group, group.roles().stream().filter(role -> !role.roleId().equals(id)).toList()));
    }
  }

  private void unlinkRole(String roleId) {
    Role role = now().role(roleId);
    if (role != null) {
      transaction.putRole(LinkOrder.withFunctions(role, without(role.functionIds())));
    }
  }

  private void unlinkResource(String resourceId) {
    ResourceNode node = transaction.after().resources().node(resourceId);
    if (node != null) {
      boolean owner = topic == Topic.USER && id.equals(node.ownerId());
      List<Grant> grants =
          node.grants().stream()
              .filter(grant -> grant.to() != topic.grantee() || !id.equals(grant.id()))
              .toList();
      transaction.putResource(
          new ResourceNode(
              node.id(),
              node.parentId(),
              node.name(),
              node.type(),
              owner ? null : node.ownerId(),
              node.inherits(),
              grants));
    }
  }

  private Directory now() {
    return transaction.after().directory();
  }

  private List<String> without(List<String> ids) {
    return ids.stream().filter(each -> !each.equals(id)).toList();
  }
}
