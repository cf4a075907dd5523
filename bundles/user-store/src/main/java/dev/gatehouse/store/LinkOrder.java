package dev.gatehouse.store;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Puts an entry's links in the one order that reading its rows gives on every node. */
public final class LinkOrder {
  private LinkOrder() {}

  public static Account of(Account account) {
    User user = account.user();
    List<String> groupIds = user.groupIds();
    if (groupIds.size() > 1) {
      groupIds = firstThenSorted(groupIds.get(0), groupIds);
    }
    return withLinks(account, groupIds, sorted(user.roleIds()));
  }

  public static Group of(Group group) {
    return withRoles(group, roles(group.roles()));
  }

  public static Role of(Role role) {
    return withFunctions(role, role.functionIds());
  }

  /** The account with these links, in the order given. */
  public static Account withLinks(Account account, List<String> groupIds, List<String> roleIds) {
    User user = account.user();
    if (groupIds.equals(user.groupIds()) && roleIds.equals(user.roleIds())) {
      return account;
    }
    return new Account(
        new User(
            user.id(),
            user.name(),
            user.alias(),
            user.description(),
            user.enabled(),
            user.extended(),
            groupIds,
            roleIds),
        account.password());
  }

  /** The group with these roles, in the order given. */
  public static Group withRoles(Group group, List<RoleForGroup> roles) {
    return new Group(
        group.id(),
        group.parentId(),
        group.name(),
        group.alias(),
        group.description(),
        group.code(),
        roles);
  }

  /** The role with these functions, sorted and without repeats. */
  public static Role withFunctions(Role role, List<String> functionIds) {
    return new Role(
        role.id(),
        role.name(),
        role.alias(),
        role.description(),
        role.groupId(),
        role.systemId(),
        sorted(functionIds));
  }

  public static List<String> sorted(List<String> ids) {
    return ids.size() < 2 ? ids : List.copyOf(new TreeSet<>(ids));
  }

  public static List<String> firstThenSorted(String first, List<String> ids) {
    Set<String> ordered = new LinkedHashSet<>();
    ordered.add(first);
    ordered.addAll(sorted(ids));
    return List.copyOf(ordered);
  }

  /** Of links that disagree on whether a role descends, the narrower holds. */
  public static List<RoleForGroup> roles(List<RoleForGroup> links) {
    Map<String, RoleForGroup> byRole = new TreeMap<>();
    for (RoleForGroup link : links) {
      byRole.merge(link.roleId(), link, (one, other) -> one.descend() ? other : one);
    }
    return List.copyOf(byRole.values());
  }
}
