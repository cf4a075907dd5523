package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.internal.image.Organisation.GroupEntry;
import dev.gatehouse.store.internal.image.Organisation.RoleEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Changes the directory half of an image and keeps its indexes in step. Null removes an entry. */
final class DirectoryEditor {
  /** From this many users on, sorting them is worth a thread. */
  private static final int SORTED_ASIDE = 10_000;

  private Object edit = new Object();
  private Organisation organisation;
  private Trie<ImageUser> users;
  private SortedUsers sortedUsers;
  private Trie<GroupEntry> groups;
  private Trie<RoleEntry> roles;
  private Trie<Keyed.Value<FunctionNode>> functions;
  private Trie<Keyed.Value<Origin>> origins;
  private Index names;
  private Index subgroups;
  private Index members;
  private Index roleUsers;
  private Index roleGroups;
  private Index externalIds;

  DirectoryEditor(DirectoryImage start) {
    organisation = start.organisation();
    users = start.users();
    sortedUsers = start.sortedUsers();
    groups = organisation.groups;
    roles = organisation.roles;
    functions = organisation.functions;
    origins = start.originsById();
    names = start.names();
    subgroups = start.subgroups();
    members = start.members();
    roleUsers = start.roleUsers();
    roleGroups = start.roleGroups();
    externalIds = start.externalIds();
  }

  DirectoryImage build() {
    edit = new Object();
    if (groups != organisation.groups
        || roles != organisation.roles
        || functions != organisation.functions) {
      organisation = new Organisation(organisation.keys, groups, roles, functions);
    }
    return new DirectoryImage(
        users,
        sortedUsers,
        organisation,
        names,
        subgroups,
        members,
        roleUsers,
        roleGroups,
        origins,
        externalIds,
        null);
  }

  /** The key of a stored user, role or group, or else {@link GranteeKeys#NOBODY}. */
  long keyOf(Grantee kind, String id) {
    if (kind == Grantee.USER) {
      ImageUser user = users.get(id);
      return user == null ? GranteeKeys.NOBODY : user.key;
    }
    if (kind == Grantee.ROLE) {
      RoleEntry role = roles.get(id);
      return role == null ? GranteeKeys.NOBODY : role.key;
    }
    GroupEntry group = groups.get(id);
    return group == null ? GranteeKeys.NOBODY : group.key;
  }

  void setUser(String id, @Nullable ImageUser entry) {
    ImageUser old = users.get(id);
    User before = old == null ? null : old.account.user();
    User after = entry == null ? null : entry.account.user();
    users = entry == null ? users.without(id, edit) : users.with(entry, edit);
    if (old != null && (entry == null || !entry.foldedName.equals(old.foldedName))) {
      sortedUsers = sortedUsers.without(old, edit);
    }
    if (entry != null) {
      sortedUsers = sortedUsers.with(entry, edit);
    }
    members = refile(members, id, before, after, User::groupIds);
    roleUsers = refile(roleUsers, id, before, after, User::roleIds);
  }

  /** Sets users with distinct ids. The first users of all are indexed at once, which is quicker. */
  void setUsers(List<ImageUser> entries) {
    if (users.size() > 0) {
      entries.forEach(entry -> setUser(entry.id, entry));
      return;
    }
    CompletableFuture<SortedUsers> sorting =
        CompletableFuture.supplyAsync(
            () -> SortedUsers.of(entries),
            entries.size() < SORTED_ASIDE
                ? Runnable::run
                : task -> DaemonThreads.create("gatehouse-store-sort", task).start());
    users = Trie.of(entries);
    members = index(entries, User::groupIds);
    roleUsers = index(entries, User::roleIds);
    sortedUsers = sorting.join();
  }

  private static Index index(List<ImageUser> entries, Function<User, List<String>> keys) {
    Map<String, List<String>> ids = new HashMap<>();
    for (ImageUser entry : entries) {
      for (String key : keys.apply(entry.account.user())) {
        ids.computeIfAbsent(key, same -> new ArrayList<>()).add(entry.id);
      }
    }
    return Index.of(ids);
  }

  void setGroup(String id, @Nullable GroupEntry entry) {
    GroupEntry old = groups.get(id);
    Group before = old == null ? null : old.group;
    Group after = entry == null ? null : entry.group;
    groups = entry == null ? groups.without(id, edit) : groups.with(entry, edit);
    names = refile(names, id, before, after, group -> nameKey(EntryKind.GROUP, group.name()));
    subgroups = refile(subgroups, id, before, after, DirectoryEditor::parentIds);
    roleGroups = refile(roleGroups, id, before, after, DirectoryEditor::roleIds);
  }

  void setRole(String id, @Nullable RoleEntry entry) {
    RoleEntry old = roles.get(id);
    roles = entry == null ? roles.without(id, edit) : roles.with(entry, edit);
    names = refile(names, id, old, entry, each -> nameKey(EntryKind.ROLE, each.role.name()));
  }

  void setFunction(String id, @Nullable FunctionNode function) {
    functions =
        function == null
            ? functions.without(id, edit)
            : functions.with(new Keyed.Value<>(id, function), edit);
  }

  void setOrigin(EntryKind kind, String id, @Nullable Origin origin) {
    String key = DirectoryImage.key(kind, id);
    Keyed.Value<Origin> old = origins.get(key);
    origins =
        origin == null
            ? origins.without(key, edit)
            : origins.with(new Keyed.Value<>(key, origin), edit);
    externalIds =
        refile(
            externalIds,
            id,
            old == null ? null : old.value,
            origin,
            each ->
                each.externalId().isEmpty()
                    ? List.of()
                    : List.of(DirectoryImage.externalKey(kind, each.source(), each.externalId())));
  }

  private <T> Index refile(
      Index index,
      String id,
      @Nullable T before,
      @Nullable T after,
      Function<T, List<String>> keys) {
    return index.moved(
        id,
        before == null ? List.of() : keys.apply(before),
        after == null ? List.of() : keys.apply(after),
        edit);
  }

  private static List<String> nameKey(EntryKind kind, String name) {
    return List.of(DirectoryImage.key(kind, Names.fold(name)));
  }

  private static List<String> parentIds(Group group) {
    String parentId = Organisation.parentId(group);
    return parentId == null ? List.of() : List.of(parentId);
  }

  private static List<String> roleIds(Group group) {
    return group.roles().stream().map(RoleForGroup::roleId).toList();
  }
}
