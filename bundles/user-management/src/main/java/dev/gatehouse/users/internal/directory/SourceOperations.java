package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupPatch;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@link DraftOperations} held to the entries that one source owns. */
final class SourceOperations extends OwnedEntries implements SourceTransaction {
  private final DirectoryDraft draft;
  private final String source;
  private final DraftOperations operations;
  private final Consumer<EntryKind> permit;
  private final Function<String, @Nullable String> hasher;
  private final Set<String> regrouped = new HashSet<>();

  /** Takes {@code permit}, which throws unless the caller may change entries of a kind. */
  SourceOperations(
      DirectoryDraft draft,
      String source,
      Consumer<EntryKind> permit,
      Function<String, @Nullable String> hasher) {
    super(draft, source);
    this.draft = draft;
    this.source = source;
    this.operations = new DraftOperations(draft);
    this.permit = permit;
    this.hasher = hasher;
  }

  @Override
  public User addUser(NewUser user) {
    permit.accept(EntryKind.USER);
    String id = BoundUserManager.idOr(user.id());
    User added = operations.addUser(id, user, hash(user.password()));
    draft.replaceOrigin(new Origin(EntryKind.USER, id, source, "", !added.enabled()));
    return added;
  }

  @Override
  public User editUser(String userId, UserPatch patch) {
    Origin origin = changeable(EntryKind.USER, userId);
    BoundUserManager.requireUsablePassword(patch);
    boolean enabled = Objects.requireNonNull(user(userId)).entry().enabled();
    boolean disabledLocally = !enabled && !origin.suspended();
    User edited =
        operations.editUser(
            userId, disabledLocally ? patch.withEnabled(null) : patch, hash(patch.password()));
    if (edited.enabled() != enabled) {
      draft.replaceOrigin(origin.withSuspended(enabled));
    }
    return edited;
  }

  @Override
  public void deleteUser(String userId) {
    changeable(EntryKind.USER, userId);
    operations.deleteUser(userId);
  }

  @Override
  public Group addGroup(NewGroup group) {
    permit.accept(EntryKind.GROUP);
    String id = BoundUserManager.idOr(group.id());
    Group added = operations.addGroup(id, group);
    draft.replaceOrigin(new Origin(EntryKind.GROUP, id, source, "", false));
    return added;
  }

  @Override
  public Group editGroup(String groupId, GroupPatch patch) {
    changeable(EntryKind.GROUP, groupId);
    return operations.editGroup(groupId, patch);
  }

  @Override
  public void deleteGroup(String groupId) {
    changeable(EntryKind.GROUP, groupId);
    operations.deleteGroup(groupId);
  }

  @Override
  public void setMember(String groupId, String userId, boolean member) {
    changeable(EntryKind.GROUP, groupId);
    DirectoryQueries.found(user(userId), EntryKind.USER, userId);
    operations.setMember(groupId, userId, member);
    regrouped.add(groupId);
  }

  @Override
  public void describe(
      EntryKind kind, String id, @Nullable String externalId, @Nullable String data) {
    Origin origin = changeable(kind, id);
    Origin wanted =
        origin
            .withExternalId(Objects.requireNonNullElse(externalId, ""))
            .withData(data == null || data.isEmpty() ? null : data);
    if (!wanted.equals(origin)) {
      FieldRules.checkOrigin(
          wanted,
          violation -> {
            throw violation.refusal();
          });
      draft.replaceOrigin(wanted);
    }
  }

  /** Words a violation for what the draft does to its entry. */
  GatehouseException refusal(Violation violation) {
    Edit<?> edit = edit(violation.kind(), violation.id());
    if (edit != null && edit.before() == null) {
      return violation.refusalToCreate();
    }
    return edit != null && edit.after() == null ? violation.refusalToDelete() : violation.refusal();
  }

  /** States an event for each entry; the store adds the fields, and the events about members. */
  void audit(Transaction transaction, Caller caller) {
    for (Edit<Account> edit : draft.users().edits()) {
      audit(transaction, caller, EntryKind.USER, edit.id());
    }
    for (Edit<Group> edit : draft.groups().edits()) {
      audit(transaction, caller, EntryKind.GROUP, edit.id());
    }
    for (Origin origin : draft.origins()) {
      boolean toldAsMembers =
          origin.kind() == EntryKind.GROUP
              && regrouped.contains(origin.id())
              && !draft.users().edits().isEmpty()
              && newExternalId(origin.kind(), origin.id()) == null;
      if (edit(origin.kind(), origin.id()) == null && !toldAsMembers) {
        audit(transaction, caller, origin.kind(), origin.id());
      }
    }
  }

  private void audit(Transaction transaction, Caller caller, EntryKind kind, String id) {
    Edit<?> edit = edit(kind, id);
    String verb =
        edit != null && edit.before() == null
            ? ".create"
            : edit != null && edit.after() == null ? ".delete" : ".update";
    String externalId = newExternalId(kind, id);
    transaction.audit(
        caller,
        Violation.noun(kind) + verb,
        id,
        "From "
            + source
            + (externalId == null ? "" : ", external id " + Violation.quoted(externalId)));
  }

  private @Nullable String newExternalId(EntryKind kind, String id) {
    Origin before = draft.base().origin(kind, id);
    Origin after = draft.origin(kind, id);
    return after == null || after.externalId().equals(before == null ? "" : before.externalId())
        ? null
        : after.externalId();
  }

  private @Nullable Edit<?> edit(@Nullable EntryKind kind, String id) {
    return (kind == EntryKind.USER ? draft.users() : draft.groups()).edit(id);
  }

  private Origin changeable(EntryKind kind, String id) {
    if (kind == EntryKind.ROLE) {
      throw GatehouseException.forField(ErrorCode.INVALID, "kind", "kind must be USER or GROUP");
    }
    permit.accept(kind);
    return DirectoryQueries.found(origin(kind, id), kind, id);
  }

  private @Nullable String hash(@Nullable String password) {
    return password == null || password.isEmpty() ? null : hasher.apply(password);
  }
}
