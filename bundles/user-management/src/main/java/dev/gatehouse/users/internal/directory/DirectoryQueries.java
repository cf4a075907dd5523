package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupQuery;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleQuery;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.RoleSource;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers questions about one state of the directory. */
final class DirectoryQueries {
  private final Directory directory;

  DirectoryQueries(Directory directory) {
    this.directory = directory;
  }

  /**
   * The entry, which must exist.
   *
   * @param kind null for a function
   */
  static <T> T found(@Nullable T entry, @Nullable EntryKind kind, String id) {
    if (entry == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND,
          "There is no " + Violation.noun(kind) + " with the id " + Violation.quoted(id));
    }
    return entry;
  }

  @Nullable User user(String id) {
    Account account = directory.account(id);
    return account == null ? null : account.user();
  }

  <T> @Nullable T named(EntryKind kind, String name, Function<String, @Nullable T> byId) {
    Set<String> ids = directory.idsNamed(kind, name);
    if (ids.size() > 1) {
      throw new GatehouseException(
          ErrorCode.DUPLICATE_NAME,
          ids.size()
              + " "
              + Violation.noun(kind)
              + "s are named "
              + Violation.quoted(name)
              + "; gatehouse doctor lists them");
    }
    return ids.isEmpty() ? null : byId.apply(ids.iterator().next());
  }

  Page<User> users(UserQuery query, PageRequest page) {
    return users(query, page, false);
  }

  Page<User> usersInNaturalOrder(UserQuery query, PageRequest page) {
    return users(query, page, true);
  }

  private Page<User> users(UserQuery query, PageRequest page, boolean natural) {
    Predicate<User> filter = null;
    List<Set<String>> candidates = null;
    Boolean enabled = query.enabled();
    if (enabled != null) {
      filter = user -> user.enabled() == enabled;
    }
    String roleId = query.roleId();
    if (roleId != null) {
      found(directory.role(roleId), EntryKind.ROLE, roleId);
      filter = both(filter, user -> user.roleIds().contains(roleId));
      candidates = List.of(directory.userIdsWithRole(roleId));
    }
    String groupId = query.groupId();
    if (groupId != null) {
      found(directory.group(groupId), EntryKind.GROUP, groupId);
      Set<String> groupIds =
          query.subgroups()
              ? new HashSet<>(GroupInheritance.subtree(directory, groupId))
              : Set.of(groupId);
      filter = both(filter, user -> !Collections.disjoint(groupIds, user.groupIds()));
      candidates = groupIds.stream().map(directory::memberIds).toList();
    }
    Text text = new Text(query.text());
    if (filter == null || candidates == null || !areFew(candidates)) {
      return natural
          ? EntryPages.usersInNaturalOrder(directory, text.wanted, filter, page)
          : EntryPages.users(directory, text.wanted, filter, page);
    }
    return EntryPages.page(
        candidates.stream()
            .flatMap(Set::stream)
            .distinct()
            .map(this::user)
            .filter(Objects::nonNull)
            .filter(filter.and(user -> text.isIn(user.id(), user.name(), user.alias()))),
        User::id,
        natural ? EntryPages::naturalKey : User::name,
        page);
  }

  private static Predicate<User> both(@Nullable Predicate<User> first, Predicate<User> second) {
    return first == null ? second : first.and(second);
  }

  /** Looking a user up costs about as much as passing ten in the index. */
  private boolean areFew(List<Set<String>> ids) {
    return ids.stream().mapToLong(Set::size).sum() * 10 < directory.accounts().size();
  }

  Page<Group> groups(GroupQuery query, PageRequest page) {
    String parentId = query.parentId();
    String roleId = query.roleId();
    Stream<Group> groups = directory.groups().stream();
    if (parentId != null) {
      found(directory.group(parentId), EntryKind.GROUP, parentId);
      groups =
          directory.childGroupIds(parentId).stream().map(directory::group).filter(Objects::nonNull);
    }
    if (roleId != null) {
      found(directory.role(roleId), EntryKind.ROLE, roleId);
      Set<String> holders = directory.groupIdsWithRole(roleId);
      groups = groups.filter(group -> holders.contains(group.id()));
    }
    Text text = new Text(query.text());
    return EntryPages.page(
        groups.filter(group -> text.isIn(group.id(), group.name(), group.alias())),
        Group::id,
        Group::name,
        page);
  }

  Page<Role> roles(RoleQuery query, PageRequest page) {
    String groupId = query.groupId();
    String functionId = query.functionId();
    Stream<Role> roles = directory.roles().stream();
    if (groupId != null) {
      found(directory.group(groupId), EntryKind.GROUP, groupId);
      roles = roles.filter(role -> groupId.equals(role.groupId()));
    }
    if (functionId != null) {
      found(directory.function(functionId), null, functionId);
      roles = roles.filter(role -> role.functionIds().contains(functionId));
    }
    Text text = new Text(query.text());
    return EntryPages.page(
        roles.filter(role -> text.isIn(role.id(), role.name(), role.alias())),
        Role::id,
        Role::name,
        page);
  }

  List<FunctionNode> functions() {
    return directory.functions().stream()
        .sorted(EntryPages.byName(FunctionNode::id, FunctionNode::name))
        .toList();
  }

  List<FunctionNode> effectiveFunctions(String userId) {
    Principal principal = found(directory.principal(userId), EntryKind.USER, userId);
    // A strategy may read this, and must see one exact state.
    return functions().stream()
        .filter(each -> principal.hasFunction(each.id()) || principal.losesFunction(each.id()))
        .toList();
  }

  List<EffectiveRole> effectiveRoles(String userId) {
    if (found(directory.principal(userId), EntryKind.USER, userId).changing()) {
      // Applications decide by these roles, as the Spring Boot starter does for each request.
      throw new GatehouseException(ErrorCode.UNAVAILABLE, Snapshot.PENDING_REASON);
    }
    List<EffectiveRole> roles = new ArrayList<>();
    directory.roleSources(userId).stream()
        .collect(
            Collectors.groupingBy(
                RoleSource::roleId, Collectors.mapping(RoleSource::groupIds, Collectors.toList())))
        .forEach(
            (roleId, chains) ->
                roles.add(
                    new EffectiveRole(
                        found(directory.role(roleId), EntryKind.ROLE, roleId),
                        chains.stream().anyMatch(List::isEmpty),
                        EntryMerge.without(chains, List::isEmpty))));
    roles.sort(EntryPages.byName(each -> each.role().id(), each -> each.role().name()));
    return List.copyOf(roles);
  }

  @Nullable Group defaultGroup(String userId) {
    return existing(found(user(userId), EntryKind.USER, userId).groupIds()).stream()
        .findFirst()
        .orElse(null);
  }

  List<Group> ancestors(String groupId) {
    found(directory.group(groupId), EntryKind.GROUP, groupId);
    return existing(directory.ancestorIds(groupId));
  }

  private List<Group> existing(List<String> groupIds) {
    return groupIds.stream().map(directory::group).filter(Objects::nonNull).toList();
  }

  /** What a search box holds. */
  private static final class Text {
    private final String wanted;

    Text(@Nullable String typed) {
      wanted = typed == null ? "" : Names.searchable(typed.strip());
    }

    boolean isIn(String id, String name, @Nullable String alias) {
      return wanted.isEmpty() || isIn(name) || (alias != null && isIn(alias)) || isIn(id);
    }

    private boolean isIn(String text) {
      return Names.searchable(text).contains(wanted);
    }
  }
}
