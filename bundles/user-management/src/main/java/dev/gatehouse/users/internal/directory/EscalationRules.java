package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.users.internal.directory.Violation.quoted;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import dev.gatehouse.users.internal.directory.GroupInheritance.Holding;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rule for a caller who is no administrator, judged on the state before and after, whatever the
 * operation: all that a change gives, the caller must hold; and no stronger user may be changed or
 * lose anything. A source is the exception to the second half: it says who has left or moved, so of
 * its own stronger users only the way in is guarded.
 *
 * <p>The caller's holdings are those before the change, so a draft cannot lift itself.
 */
final class EscalationRules {
  private final DirectoryDraft draft;
  private final CallerRights caller;
  private final GroupInheritance before;
  private final GroupInheritance after;
  private final boolean bySource;
  private final Consumer<Violation> report;
  private final Map<String, Optional<String>> strongerMembers = new HashMap<>();

  EscalationRules(
      DirectoryDraft draft,
      CallerRights caller,
      GroupInheritance after,
      boolean bySource,
      Consumer<Violation> report) {
    this.bySource = bySource;
    this.draft = draft;
    this.caller = caller;
    this.before = caller.storedLineages();
    this.after = after;
    this.report = report;
  }

  void check() {
    draft.roles().edits().forEach(this::role);
    draft.groups().edits().forEach(this::group);
    draft.users().edits().forEach(this::user);
    draft.origins().forEach(this::origin);
  }

  /** Whoever sets a user's external id chooses who logs in as that user. */
  private void origin(Origin origin) {
    Origin old = draft.base().origin(origin.kind(), origin.id());
    boolean judged =
        bySource
            ? old == null || !old.externalId().equals(origin.externalId())
            : draft.users().edit(origin.id()) == null;
    if (origin.kind() == EntryKind.USER && judged) {
      String beyond = caller.lacksOfStored(origin.id());
      if (beyond != null) {
        refuse(EntryKind.USER, origin.id(), "id", stronger(beyond));
      }
    }
  }

  private void user(Edit<Account> edit) {
    String beyond = caller.lacksOfStored(edit.id());
    Account old = edit.before();
    Account account = edit.after();
    if (beyond != null && !bySource) {
      refuse(EntryKind.USER, edit.id(), firstChanged(edit), stronger(beyond));
    } else if (account != null && (beyond == null || old == null)) {
      links(edit.id(), account.user().roleIds(), account.user().groupIds());
    } else if (account != null && old != null && beyond != null) {
      String wayIn = openedWayIn(old, account);
      if (wayIn != null) {
        refuse(EntryKind.USER, edit.id(), wayIn, stronger(beyond));
      }
      links(
          edit.id(),
          EntryMerge.minus(account.user().roleIds(), old.user().roleIds()),
          EntryMerge.minus(account.user().groupIds(), old.user().groupIds()));
    }
  }

  private void links(String userId, List<String> roleIds, List<String> groupIds) {
    gives(
        EntryKind.USER,
        userId,
        "roleIds",
        caller.lacksOfRoles(EntryMerge.without(roleIds, id -> draft.roles().get(id) == null)));
    gives(EntryKind.USER, userId, "groupIds", caller.lacksOfGroups(groupIds, after));
  }

  /**
   * The field whose change could let someone new in as this user, if any. Some logins go by the
   * name, but a leaver's may change: Entra renames those whom it deactivates on deletion.
   */
  private static @Nullable String openedWayIn(Account old, Account account) {
    if (account.password() != null && !account.password().equals(old.password())) {
      return "password";
    }
    if (!account.user().enabled()) {
      return null;
    }
    if (!old.user().enabled()) {
      return "enabled";
    }
    return account.user().name().equals(old.user().name()) ? null : "name";
  }

  static String stronger(String beyond) {
    return "this user has " + beyond + ", which you do not hold; ask an administrator";
  }

  private static String firstChanged(Edit<Account> edit) {
    return edit.before() == null || edit.after() == null
        ? "id"
        : EntryFields.changed(EntryFields.USER, edit).stream()
            .findFirst()
            .map(Change.FieldChange::field)
            .orElse("id");
  }

  private void group(Edit<Group> edit) {
    String id = edit.id();
    Group old = edit.before();
    Group group = edit.after();
    if (group == null) {
      return; // Only an empty group can go, and nobody holds anything through that.
    }
    if (old == null && draft.base().childGroupIds(id).isEmpty()) {
      // Nobody gains what it inherits until they join it, and that is checked then.
      gives(
          EntryKind.GROUP,
          id,
          "roles",
          caller.lacksOfRoles(
              group.roles().stream()
                  .map(RoleForGroup::roleId)
                  .filter(roleId -> draft.roles().get(roleId) != null)
                  .toList()));
      return;
    }
    boolean moved = old == null || !Objects.equals(old.parentId(), group.parentId());
    if (old != null && !moved && old.roles().equals(group.roles())) {
      return;
    }
    String field = moved ? "parentId" : "roles";
    // Mending a cycle makes every group in and below it pass on its roles again.
    Set<String> changed =
        moved && before.isInOrBelowCycle(id)
            ? GroupInheritance.subtree(draft.base(), id)
            : Set.of(id);
    gives(
        EntryKind.GROUP,
        id,
        field,
        changed.stream()
            .flatMap(each -> Stream.ofNullable(caller.lacks(gained(each))))
            .findFirst()
            .orElse(null));
    boolean below = !after.passedDown(id).containsAll(before.passedDown(id));
    if (below || !after.heldByMembers(id).containsAll(before.heldByMembers(id))) {
      takes(EntryKind.GROUP, id, field, strongerMember(id, below));
    }
  }

  private Set<Holding> gained(String groupId) {
    Set<Holding> byMembers = after.heldByMembers(groupId);
    byMembers.removeAll(before.heldByMembers(groupId));
    Set<Holding> bySubgroups = after.passedDown(groupId);
    bySubgroups.removeAll(before.passedDown(groupId));
    byMembers.addAll(bySubgroups);
    return byMembers;
  }

  private void role(Edit<Role> edit) {
    String id = edit.id();
    List<String> had = edit.before() == null ? List.of() : edit.before().functionIds();
    List<String> has = edit.after() == null ? List.of() : edit.after().functionIds();
    EntryMerge.minus(has, had).stream()
        .filter(
            functionId ->
                draft.functions().get(functionId) != null && !caller.hasFunction(functionId))
        .filter(functionId -> !(id.equals(Role.ADMINS) && draft.functions().creates(functionId)))
        .forEach(
            functionId ->
                gives(EntryKind.ROLE, id, "functionIds", "the function " + quoted(functionId)));
    if (edit.after() == null
        || EntryMerge.minus(had, has).stream()
            .anyMatch(functionId -> draft.base().function(functionId) != null)) {
      takes(EntryKind.ROLE, id, edit.after() == null ? "id" : "functionIds", strongerHolder(id));
    }
  }

  private Optional<String> strongerHolder(String roleId) {
    Directory base = draft.base();
    return firstStronger(base.userIdsWithRole(roleId))
        .or(
            () ->
                base.groupIdsWithRole(roleId).stream()
                    .flatMap(id -> Stream.ofNullable(base.group(id)))
                    .flatMap(
                        group ->
                            strongerMember(
                                group.id(), group.roles().contains(new RoleForGroup(roleId, true)))
                                .stream())
                    .findFirst());
  }

  private Optional<String> strongerMember(String groupId, boolean below) {
    return (below ? GroupInheritance.subtree(draft.base(), groupId) : Set.of(groupId))
        .stream()
            .flatMap(
                each ->
                    strongerMembers
                        .computeIfAbsent(each, id -> firstStronger(draft.base().memberIds(id)))
                        .stream())
            .findFirst();
  }

  private Optional<String> firstStronger(Set<String> userIds) {
    return userIds.stream().filter(id -> caller.lacksOfStored(id) != null).findFirst();
  }

  private void gives(EntryKind kind, String id, String field, @Nullable String lacking) {
    if (lacking != null) {
      refuse(kind, id, field, "it would hand out " + lacking + ", which you do not hold");
    }
  }

  private void takes(EntryKind kind, String id, String field, Optional<String> userId) {
    userId.ifPresent(
        each ->
            refuse(
                kind,
                id,
                field,
                "it would take rights from user "
                    + quoted(each)
                    + ", who holds more than you; ask an administrator"));
  }

  private void refuse(EntryKind kind, String id, String field, String problem) {
    report.accept(new Violation(ErrorCode.ESCALATION, kind, id, field, problem));
  }
}
