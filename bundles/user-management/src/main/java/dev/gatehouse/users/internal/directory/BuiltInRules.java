package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the built-in entries, and with them a way back in. */
final class BuiltInRules {
  private static final String UNDELETABLE = "it is built in";

  private final DirectoryDraft draft;
  private final GroupInheritance after;
  private final Consumer<Violation> report;

  BuiltInRules(DirectoryDraft draft, GroupInheritance after, Consumer<Violation> report) {
    this.draft = draft;
    this.after = after;
    this.report = report;
  }

  void check() {
    for (Edit<FunctionNode> edit : draft.functions().edits()) {
      if (edit.before() != null && edit.before().builtIn()) {
        refuse(null, edit.id(), "id", UNDELETABLE);
      }
    }
    root();
    adminsRole();
    administrators();
  }

  private void root() {
    Edit<Group> edit = draft.groups().edit(Group.ROOT);
    if (edit == null) {
      return;
    }
    if (edit.after() == null) {
      refuse(EntryKind.GROUP, Group.ROOT, "id", UNDELETABLE);
    } else if (!Objects.equals(
        edit.after().parentId(), edit.before() == null ? null : edit.before().parentId())) {
      refuse(EntryKind.GROUP, Group.ROOT, "parentId", "the root group cannot have a parent");
    }
  }

  private void adminsRole() {
    Edit<Role> edit = draft.roles().edit(Role.ADMINS);
    if (edit == null || edit.before() == null) {
      return;
    }
    if (edit.after() == null) {
      refuse(EntryKind.ROLE, Role.ADMINS, "id", UNDELETABLE);
      return;
    }
    EntryMerge.minus(edit.before().functionIds(), edit.after().functionIds()).stream()
        .filter(id -> draft.functions().get(id) != null)
        .findFirst()
        .ifPresent(
            id ->
                refuse(
                    EntryKind.ROLE,
                    Role.ADMINS,
                    "functionIds",
                    "ADMINS holds every function, and cannot lose " + Violation.quoted(id)));
  }

  private void administrators() {
    Edit<Account> edit = draft.users().edit(User.ADMIN);
    Account old = edit == null ? null : edit.before();
    Account account = draft.users().get(User.ADMIN);
    if (old != null && account == null) {
      refuse(EntryKind.USER, User.ADMIN, "id", UNDELETABLE);
      return;
    }
    Violation last = isAdministrator(account) ? null : lastAdministrator();
    if (last != null) {
      report.accept(last);
    } else if (account != null) {
      String lost = lostByAdmin(old, account);
      if (lost != null) {
        refuse(
            EntryKind.USER,
            User.ADMIN,
            lost,
            "the built-in admin is the way back in: it stays enabled and keeps its name, a password and the role ADMINS");
      }
    }
  }

  /** The field through which the built-in user would be locked out, if any. */
  private @Nullable String lostByAdmin(@Nullable Account old, Account account) {
    User user = account.user();
    if (old == null) {
      return null;
    }
    if (old.user().enabled() && !user.enabled()) {
      return "enabled";
    }
    if (old.user().roleIds().contains(Role.ADMINS) && !user.roleIds().contains(Role.ADMINS)) {
      return "roleIds";
    }
    if (!user.name().equals(old.user().name()) && !user.name().equals(User.ADMIN)) {
      return "name";
    }
    return old.password() != null && account.password() == null ? "password" : null;
  }

  /** Asked only when the built-in user is no administrator: through this draft, or through SQL. */
  private @Nullable Violation lastAdministrator() {
    if (draft.roles().get(Role.ADMINS) == null
        || Stream.concat(draft.users().edits().stream().map(Edit::id), holdersOfAdmins())
            .anyMatch(id -> isAdministrator(draft.users().get(id)))
        || gainsAdminsThroughGroups()) {
      return null;
    }
    return holdersOfAdmins()
        .filter(this::wasAdministrator)
        .findFirst()
        .map(
            id -> {
              Account account = draft.users().get(id);
              String field =
                  account == null ? "id" : account.user().enabled() ? "roleIds" : "enabled";
              return new Violation(
                  ErrorCode.LAST_ADMINISTRATOR,
                  EntryKind.USER,
                  id,
                  field,
                  "no enabled user with the role ADMINS would be left");
            })
        .orElse(null);
  }

  private boolean gainsAdminsThroughGroups() {
    return draft.groups().edits().stream()
        .flatMap(edit -> membersFrom(edit.id()))
        .anyMatch(id -> isAdministrator(draft.users().get(id)));
  }

  /** Everyone who may have held the role before, found without reading all users. */
  private Stream<String> holdersOfAdmins() {
    Directory base = draft.base();
    return Stream.concat(
        base.userIdsWithRole(Role.ADMINS).stream(),
        base.groupIdsWithRole(Role.ADMINS).stream().flatMap(this::membersFrom));
  }

  private Stream<String> membersFrom(String groupId) {
    return GroupInheritance.subtree(draft.base(), groupId).stream()
        .flatMap(id -> draft.base().memberIds(id).stream());
  }

  private boolean wasAdministrator(String userId) {
    Principal principal = draft.base().principal(userId);
    return principal != null && principal.enabled() && principal.admin();
  }

  private boolean isAdministrator(@Nullable Account account) {
    return account != null && account.user().enabled() && after.hasAdmins(account.user());
  }

  private void refuse(@Nullable EntryKind kind, String id, String field, String problem) {
    report.accept(new Violation(ErrorCode.BUILT_IN, kind, id, field, problem));
  }
}
