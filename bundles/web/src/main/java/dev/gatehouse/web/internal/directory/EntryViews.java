package dev.gatehouse.web.internal.directory;

import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Store;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Entries as the API shows them: their own fields, and what a page would otherwise ask for row by
 * row.
 */
final class EntryViews {
  /**
   * A user.
   *
   * @param active whether the user is enabled and has an effective role
   * @param source the sync job or login pack that owns the user; null for a local one
   */
  record UserView(
      String id,
      String name,
      @Nullable String alias,
      @Nullable String description,
      boolean enabled,
      @Nullable String extended,
      Attributes attributes,
      List<String> groupIds,
      List<String> roleIds,
      Map<String, String> groupNames,
      Map<String, String> roleNames,
      boolean active,
      boolean hasPassword,
      boolean builtIn,
      @Nullable String source) {}

  /** A group, with how many subgroups and members it has directly. */
  record GroupView(
      String id,
      @Nullable String parentId,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String code,
      List<RoleForGroup> roles,
      Map<String, String> roleNames,
      int childCount,
      int userCount,
      boolean builtIn,
      @Nullable String source) {}

  /** A role, with how many users and groups it is assigned to. */
  record RoleView(
      String id,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String groupId,
      @Nullable String systemId,
      List<String> functionIds,
      @Nullable String groupName,
      int userCount,
      int groupCount,
      boolean builtIn,
      @Nullable String source) {}

  /** An {@link EffectiveRole}, with the names of the groups in its chains. */
  record EffectiveRoleView(
      Role role, boolean direct, List<List<String>> groupChains, Map<String, String> groupNames) {}

  private final Directory directory;

  EntryViews(Store store) {
    this.directory = store.snapshot().directory();
  }

  UserView user(User user) {
    Principal principal = directory.principal(user.id());
    Account account = directory.account(user.id());
    return new UserView(
        user.id(),
        user.name(),
        user.alias(),
        user.description(),
        user.enabled(),
        user.extended(),
        user.attributes(),
        user.groupIds(),
        user.roleIds(),
        names(user.groupIds().stream(), directory::group, Group::name),
        names(user.roleIds().stream(), directory::role, Role::name),
        principal != null && principal.active(),
        account != null && account.password() != null && !account.password().isEmpty(),
        user.id().equals(User.ADMIN),
        source(EntryKind.USER, user.id()));
  }

  GroupView group(Group group) {
    String id = group.id();
    return new GroupView(
        id,
        group.parentId(),
        group.name(),
        group.alias(),
        group.description(),
        group.code(),
        group.roles(),
        names(group.roles().stream().map(RoleForGroup::roleId), directory::role, Role::name),
        directory.childGroupIds(id).size(),
        directory.memberIds(id).size(),
        id.equals(Group.ROOT),
        source(EntryKind.GROUP, id));
  }

  RoleView role(Role role) {
    String id = role.id();
    Group owner = role.groupId() == null ? null : directory.group(role.groupId());
    return new RoleView(
        id,
        role.name(),
        role.alias(),
        role.description(),
        role.groupId(),
        role.systemId(),
        role.functionIds(),
        owner == null ? null : owner.name(),
        directory.userIdsWithRole(id).size(),
        directory.groupIdsWithRole(id).size(),
        id.equals(Role.ADMINS),
        source(EntryKind.ROLE, id));
  }

  EffectiveRoleView effectiveRole(EffectiveRole held) {
    return new EffectiveRoleView(
        held.role(),
        held.direct(),
        held.groupChains(),
        names(held.groupChains().stream().flatMap(List::stream), directory::group, Group::name));
  }

  private @Nullable String source(EntryKind kind, String id) {
    Origin origin = directory.origin(kind, id);
    return origin == null ? null : origin.source();
  }

  private static <T> Map<String, String> names(
      Stream<String> ids, Function<String, @Nullable T> byId, Function<T, String> name) {
    Map<String, String> names = new LinkedHashMap<>();
    ids.forEach(
        id -> {
          T entry = byId.apply(id);
          if (entry != null) {
            names.put(id, name.apply(entry));
          }
        });
    return names;
  }
}
