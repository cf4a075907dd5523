package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.FoundUsers;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.RoleSource;
import dev.gatehouse.store.UserSearch;
import dev.gatehouse.store.internal.image.Organisation.GroupEntry;
import dev.gatehouse.store.internal.image.Organisation.RoleEntry;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The directory half of an {@link MemoryImage}.
 *
 * @param names groups' and roles' ids by {@link #key} of the folded name
 * @param originsById origins by {@link #key} of the entry's id
 * @param externalIds entries' ids by {@link #externalKey}
 * @param pending the directory of {@link MemoryImage#pending}
 */
record DirectoryImage(
    Trie<ImageUser> users,
    SortedUsers sortedUsers,
    Organisation organisation,
    Index names,
    Index subgroups,
    Index members,
    Index roleUsers,
    Index roleGroups,
    Trie<Keyed.Value<Origin>> originsById,
    Index externalIds,
    @Nullable DirectoryImage pending)
    implements Directory {

  DirectoryImage withPending(DirectoryImage next) {
    return new DirectoryImage(
        users,
        sortedUsers,
        organisation,
        names,
        subgroups,
        members,
        roleUsers,
        roleGroups,
        originsById,
        externalIds,
        next);
  }

  static DirectoryImage empty(GranteeKeys keys) {
    Index none = Index.EMPTY;
    Organisation organisation = new Organisation(keys, Trie.empty(), Trie.empty(), Trie.empty());
    return new DirectoryImage(
        Trie.empty(),
        SortedUsers.EMPTY,
        organisation,
        none,
        none,
        none,
        none,
        none,
        Trie.empty(),
        none,
        null);
  }

  static String key(EntryKind kind, String text) {
    return kind.ordinal() + text;
  }

  static String externalKey(EntryKind kind, String source, String externalId) {
    return key(kind, source.length() + ":" + source + externalId);
  }

  @Override
  public @Nullable Account account(String id) {
    ImageUser entry = users.get(id);
    return entry == null ? null : entry.account;
  }

  @Override
  public @Nullable Principal principal(String userId) {
    ImageUser entry = users.get(userId);
    if (entry == null) {
      return null;
    }
    if (pending == null) {
      return entry.keysIn(organisation);
    }
    ImageUser next = pending.users.get(userId);
    return next == entry && pending.organisation == organisation
        ? entry.keysIn(organisation)
        : new InterimKeys(
            entry, organisation, next == null ? null : next.keysIn(pending.organisation));
  }

  @Override
  public @Nullable Group group(String id) {
    GroupEntry entry = organisation.groups.get(id);
    return entry == null ? null : entry.group;
  }

  @Override
  public @Nullable Role role(String id) {
    RoleEntry entry = organisation.roles.get(id);
    return entry == null ? null : entry.role;
  }

  @Override
  public @Nullable FunctionNode function(String id) {
    Keyed.Value<FunctionNode> entry = organisation.functions.get(id);
    return entry == null ? null : entry.value;
  }

  @Override
  public Collection<Account> accounts() {
    return users.view(entry -> entry.account);
  }

  @Override
  public FoundUsers find(UserSearch search) {
    return sortedUsers.find(search);
  }

  @Override
  public Collection<Group> groups() {
    return organisation.groups.view(entry -> entry.group);
  }

  @Override
  public Collection<Role> roles() {
    return organisation.roles.view(entry -> entry.role);
  }

  @Override
  public Collection<FunctionNode> functions() {
    return organisation.functions.view(entry -> entry.value);
  }

  @Override
  public Set<String> idsNamed(EntryKind kind, String name) {
    String folded = Names.fold(name);
    return kind == EntryKind.USER ? sortedUsers.idsNamed(folded) : names.get(key(kind, folded));
  }

  @Override
  public Set<String> childGroupIds(String groupId) {
    return subgroups.get(groupId);
  }

  @Override
  public List<String> ancestorIds(String groupId) {
    return organisation.lineage(groupId).stream().skip(1).map(Group::id).toList();
  }

  @Override
  public Set<String> memberIds(String groupId) {
    return members.get(groupId);
  }

  @Override
  public Set<String> userIdsWithRole(String roleId) {
    return roleUsers.get(roleId);
  }

  @Override
  public Set<String> groupIdsWithRole(String roleId) {
    return roleGroups.get(roleId);
  }

  @Override
  public List<RoleSource> roleSources(String userId) {
    Account account = account(userId);
    return account == null ? List.of() : organisation.roleSources(account.user());
  }

  @Override
  public @Nullable Origin origin(EntryKind kind, String id) {
    Keyed.Value<Origin> entry = originsById.get(key(kind, id));
    return entry == null ? null : entry.value;
  }

  @Override
  public @Nullable Origin origin(EntryKind kind, String source, String externalId) {
    Set<String> ids = externalIds.get(externalKey(kind, source, externalId));
    return ids.isEmpty() ? null : origin(kind, Collections.min(ids));
  }

  @Override
  public List<Origin> origins(EntryKind kind, String source, String externalId) {
    return externalIds.get(externalKey(kind, source, externalId)).stream()
        .sorted()
        .flatMap(id -> Stream.ofNullable(origin(kind, id)))
        .toList();
  }

  @Override
  public Collection<Origin> origins() {
    return originsById.view(entry -> entry.value);
  }
}
