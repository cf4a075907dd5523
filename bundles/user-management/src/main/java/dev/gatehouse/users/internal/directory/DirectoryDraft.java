package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes to the directory that are not written yet. One operation and a whole import both become a
 * draft, so that {@link DirectoryRules} judges them alike, by the state before and after.
 *
 * <p>Create functions, roles, groups and users in that order. A link that SQL left to a missing
 * entry is hidden once the draft creates that entry, as the transaction will delete it.
 */
public final class DirectoryDraft {
  private final Snapshot snapshot;
  private final DraftEntries<FunctionNode> functions;
  private final DraftEntries<Role> roles = new DraftEntries<>(this::storedRole);
  private final DraftEntries<Group> groups = new DraftEntries<>(this::storedGroup);
  private final DraftEntries<Account> users = new DraftEntries<>(this::storedAccount);
  private final Map<String, Origin> origins = new LinkedHashMap<>();

  public DirectoryDraft(Snapshot snapshot) {
    this.snapshot = snapshot;
    this.functions = new DraftEntries<>(snapshot.directory()::function);
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** The directory before any of the changes. */
  public Directory base() {
    return snapshot.directory();
  }

  public DraftEntries<Account> users() {
    return users;
  }

  public DraftEntries<Group> groups() {
    return groups;
  }

  public DraftEntries<Role> roles() {
    return roles;
  }

  public DraftEntries<FunctionNode> functions() {
    return functions;
  }

  /** The entry's name after the changes, or null if there is no such entry. */
  public @Nullable String nameOf(EntryKind kind, String id) {
    return switch (kind) {
      case USER -> Optional.ofNullable(users.get(id)).map(each -> each.user().name()).orElse(null);
      case GROUP -> Optional.ofNullable(groups.get(id)).map(Group::name).orElse(null);
      case ROLE -> Optional.ofNullable(roles.get(id)).map(Role::name).orElse(null);
    };
  }

  /** The group tree after the changes so far. It does not follow later ones. */
  public GroupInheritance lineages() {
    return new GroupInheritance(groups::get, id -> roles.get(id) != null);
  }

  /** Call it before putting the entry: an origin that SQL left without one counts for nothing. */
  public void putOrigin(Origin origin) {
    if (nameOf(origin.kind(), origin.id()) == null
        || !origin.equals(base().origin(origin.kind(), origin.id()))) {
      replaceOrigin(origin);
    }
  }

  void replaceOrigin(Origin origin) {
    origins.put(origin.kind() + origin.id(), origin);
  }

  /** The entry's origin after the changes. */
  @Nullable Origin origin(EntryKind kind, String id) {
    Origin put = origins.get(kind + id);
    return put != null ? put : base().origin(kind, id);
  }

  /** The origins that were put, of entries that are still there. */
  List<Origin> origins() {
    return origins.values().stream()
        .filter(each -> nameOf(each.kind(), each.id()) != null)
        .toList();
  }

  /** Creates functions and grants them to {@code ADMINS}. */
  public void createFunctions(List<FunctionNode> created) {
    if (created.isEmpty()) {
      return;
    }
    created.forEach(function -> functions.put(function.id(), function));
    Role admins = roles.get(Role.ADMINS);
    if (admins != null) {
      Stream<String> ids =
          Stream.concat(admins.functionIds().stream(), created.stream().map(FunctionNode::id));
      roles.put(Role.ADMINS, LinkOrder.withFunctions(admins, ids.distinct().toList()));
    }
  }

  /** Writes each entry before those that link to it, since a creation clears the links it finds. */
  public void writeTo(Transaction transaction) {
    putAll(functions, transaction::putFunction);
    putAll(roles, transaction::putRole);
    putAll(groups, transaction::putGroup);
    putAll(users, transaction::putAccount);
    for (Edit<Account> edit : users.edits()) {
      if (edit.before() != null && edit.after() != null) {
        followUp(transaction, edit.before(), edit.after());
      }
    }
    // After the follow-up, so that a source's own change of the flag stands.
    List<Origin> kept = origins();
    kept.forEach(origin -> removeOrphans(transaction, origin));
    kept.forEach(transaction::putOrigin);
    removeAll(users, transaction::removeAccount);
    removeAll(roles, transaction::removeRole);
    removeAll(groups, transaction::removeGroup);
    removeAll(functions, transaction::removeFunction);
  }

  private void followUp(Transaction transaction, Account before, Account after) {
    String id = after.user().id();
    boolean switched = before.user().enabled() != after.user().enabled();
    if ((switched && !after.user().enabled())
        || !Objects.equals(before.password(), after.password())) {
      transaction.endLogins(id);
    }
    Origin origin = switched ? base().origin(EntryKind.USER, id) : null;
    if (origin != null && origin.suspended()) {
      transaction.putOrigin(origin.withSuspended(false));
    }
  }

  private void removeOrphans(Transaction transaction, Origin origin) {
    for (Origin old : base().origins(origin.kind(), origin.source(), origin.externalId())) {
      if (nameOf(old.kind(), old.id()) == null) {
        transaction.removeOrigin(old.kind(), old.id());
      }
    }
  }

  private static <T> void putAll(DraftEntries<T> layer, Consumer<T> put) {
    for (Edit<T> edit : layer.edits()) {
      if (edit.after() != null) {
        put.accept(edit.after());
      }
    }
  }

  private static <T> void removeAll(DraftEntries<T> layer, Consumer<String> remove) {
    layer.edits().stream().filter(edit -> edit.after() == null).map(Edit::id).forEach(remove);
  }

  private @Nullable Role storedRole(String id) {
    Role role = base().role(id);
    return role == null
        ? null
        : LinkOrder.withFunctions(role, EntryMerge.without(role.functionIds(), functions::creates));
  }

  private @Nullable Group storedGroup(String id) {
    Group group = base().group(id);
    return group == null
        ? null
        : LinkOrder.withRoles(
            group, EntryMerge.without(group.roles(), link -> roles.creates(link.roleId())));
  }

  private @Nullable Account storedAccount(String id) {
    Account account = base().account(id);
    return account == null
        ? null
        : LinkOrder.withLinks(
            account,
            EntryMerge.without(account.user().groupIds(), groups::creates),
            EntryMerge.without(account.user().roleIds(), roles::creates));
  }
}
