package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupPatch;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.RolePatch;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Origin;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What each operation does to a draft. None checks a rule beyond finding what it is about. */
final class DraftOperations {
  private final DirectoryDraft draft;

  DraftOperations(DirectoryDraft draft) {
    this.draft = draft;
  }

  User addUser(String id, NewUser user, @Nullable String hash) {
    requireFree(draft.users(), EntryKind.USER, id);
    return put(
        EntryMerge.user(
            id,
            null,
            new UserEntry(
                0,
                id,
                user.name(),
                user.alias(),
                user.description(),
                null,
                user.enabled(),
                user.extended(),
                user.groupIds(),
                user.roleIds(),
                user.attributes()),
            hash));
  }

  User editUser(String id, UserPatch patch, @Nullable String hash) {
    Account old = account(id);
    String password = hash != null || patch.removePassword() ? hash : old.password();
    return put(
        EntryMerge.user(
            id,
            old,
            new UserEntry(
                0,
                id,
                patch.name(),
                patch.alias(),
                patch.description(),
                null,
                patch.enabled(),
                patch.extended(),
                patch.groupIds(),
                patch.roleIds(),
                patch.attributes()),
            password));
  }

  /** Takes over a disabling from the user's source, which can then no longer undo it. */
  void keepDisabled(String id) {
    Origin origin = draft.origin(EntryKind.USER, id);
    if (origin != null && origin.suspended()) {
      draft.replaceOrigin(origin.withSuspended(false));
    }
  }

  void deleteUser(String id) {
    account(id);
    draft.users().remove(id);
  }

  Group addGroup(String id, NewGroup group) {
    requireFree(draft.groups(), EntryKind.GROUP, id);
    return put(
        EntryMerge.group(
            id,
            null,
            new GroupEntry(
                0,
                id,
                group.name(),
                group.alias(),
                group.description(),
                group.code(),
                group.parentId(),
                group.roles())));
  }

  Group editGroup(String id, GroupPatch patch) {
    return put(
        EntryMerge.group(
            id,
            group(id),
            new GroupEntry(
                0,
                id,
                patch.name(),
                patch.alias(),
                patch.description(),
                patch.code(),
                patch.parentId(),
                patch.roles())));
  }

  void deleteGroup(String id) {
    group(id);
    draft.groups().remove(id);
  }

  Role addRole(String id, NewRole role) {
    requireFree(draft.roles(), EntryKind.ROLE, id);
    return put(
        EntryMerge.role(
            id,
            null,
            new RoleEntry(
                0,
                id,
                role.name(),
                role.alias(),
                role.description(),
                role.groupId(),
                role.systemId(),
                role.functionIds())));
  }

  Role editRole(String id, RolePatch patch) {
    return put(
        EntryMerge.role(
            id,
            role(id),
            new RoleEntry(
                0,
                id,
                patch.name(),
                patch.alias(),
                patch.description(),
                patch.groupId(),
                patch.systemId(),
                patch.functionIds())));
  }

  void deleteRole(String id) {
    role(id);
    draft.roles().remove(id);
  }

  FunctionNode addFunction(String id, NewFunction wanted) {
    requireFree(draft.functions(), null, id);
    FunctionNode function =
        EntryMerge.custom(
            new FunctionNode(
                id,
                wanted.parentId(),
                wanted.name(),
                wanted.alias(),
                wanted.description(),
                wanted.systemId(),
                false));
    draft.createFunctions(List.of(function));
    return function;
  }

  FunctionNode editFunction(String id, FunctionPatch patch) {
    FunctionNode function =
        EntryMerge.function(DirectoryQueries.found(draft.functions().get(id), null, id), patch);
    draft.functions().put(id, function);
    return function;
  }

  void deleteFunction(String id) {
    DirectoryQueries.found(draft.functions().get(id), null, id);
    draft.functions().remove(id);
    // The transaction drops the links anyway; spelling them out lets the rules see who loses what.
    for (Role role : draft.base().roles()) {
      if (!role.id().equals(Role.ADMINS) && role.functionIds().contains(id)) {
        put(LinkOrder.withFunctions(role, EntryMerge.without(role.functionIds(), id::equals)));
      }
    }
  }

  void setMembers(String groupId, List<String> userIds) {
    group(groupId);
    replace(
        draft.base().memberIds(groupId),
        userIds,
        (userId, linked) -> setMember(groupId, userId, linked));
  }

  void setMember(String groupId, String userId, boolean linked) {
    Account account = account(userId);
    List<String> old = account.user().groupIds();
    if (linked || !old.contains(groupId)) {
      group(groupId);
    }
    if (linked != old.contains(groupId)) {
      put(
          LinkOrder.withLinks(
              account,
              EntryMerge.groupIds(old, toggled(old, groupId, linked)),
              account.user().roleIds()));
    }
  }

  void setUsersOfRole(String roleId, List<String> userIds) {
    role(roleId);
    replace(
        draft.base().userIdsWithRole(roleId),
        userIds,
        (userId, linked) -> setUserRole(userId, roleId, linked));
  }

  void setUserRole(String userId, String roleId, boolean linked) {
    Account account = account(userId);
    List<String> old = account.user().roleIds();
    if (linked || !old.contains(roleId)) {
      role(roleId);
    }
    put(LinkOrder.withLinks(account, account.user().groupIds(), toggled(old, roleId, linked)));
  }

  void setGroupsOfRole(String roleId, List<String> groupIds) {
    role(roleId);
    replace(
        draft.base().groupIdsWithRole(roleId),
        groupIds,
        (groupId, linked) -> {
          Group group = group(groupId);
          put(
              LinkOrder.withRoles(
                  group,
                  linked
                      ? EntryMerge.with(group.roles(), new RoleForGroup(roleId, false))
                      : EntryMerge.without(group.roles(), link -> link.roleId().equals(roleId))));
        });
  }

  private static void replace(
      Set<String> old, List<String> wantedIds, BiConsumer<String, Boolean> link) {
    Set<String> wanted = new LinkedHashSet<>(wantedIds);
    wanted.stream().filter(id -> !old.contains(id)).forEach(id -> link.accept(id, true));
    old.stream().filter(id -> !wanted.contains(id)).forEach(id -> link.accept(id, false));
  }

  private static List<String> toggled(List<String> ids, String id, boolean linked) {
    return linked ? EntryMerge.with(ids, id) : EntryMerge.without(ids, id::equals);
  }

  private static void requireFree(DraftEntries<?> layer, @Nullable EntryKind kind, String id) {
    if (layer.get(id) != null) {
      throw new Violation(
              ErrorCode.DUPLICATE_ID,
              kind,
              id,
              "id",
              "the id " + Violation.quoted(id) + " is taken")
          .refusalToCreate();
    }
  }

  private Account account(String id) {
    return DirectoryQueries.found(draft.users().get(id), EntryKind.USER, id);
  }

  private Group group(String id) {
    return DirectoryQueries.found(draft.groups().get(id), EntryKind.GROUP, id);
  }

  private Role role(String id) {
    return DirectoryQueries.found(draft.roles().get(id), EntryKind.ROLE, id);
  }

  private User put(Account account) {
    draft.users().put(account.user().id(), account);
    return account.user();
  }

  private Group put(Group group) {
    draft.groups().put(group.id(), group);
    return group;
  }

  private Role put(Role role) {
    draft.roles().put(role.id(), role);
    return role;
  }
}
