package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.host.Sha256;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.users.bulk.BulkEdit;
import dev.gatehouse.users.bulk.BulkReport;
import dev.gatehouse.users.bulk.BulkReport.IdChanges;
import dev.gatehouse.users.bulk.BulkReport.UserOutcome;
import dev.gatehouse.users.bulk.BulkReport.UserRefusal;
import dev.gatehouse.users.bulk.UserSelection;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** One edit laid over each selected user by the operations of single changes, and its report. */
final class BulkDraft {
  private static final int APPROVAL_BYTES = 16;
  private static final IdChanges NONE = new IdChanges(List.of(), List.of());

  private final DirectoryDraft draft;
  private final BulkEdit edit;
  private final SelectedUsers users;
  private final GroupInheritance inheritance;

  BulkDraft(Snapshot snapshot, UserSelection selection, BulkEdit edit) {
    this.edit = edit;
    draft = new DirectoryDraft(snapshot);
    inheritance = GroupInheritance.of(snapshot.directory());
    requireUsableEdit();
    users = new SelectedUsers(snapshot.directory(), selection);
    DraftOperations operations = new DraftOperations(draft);
    users.found().forEach(user -> change(operations, user.id()));
  }

  DirectoryDraft draft() {
    return draft;
  }

  private void requireUsableEdit() {
    List<String> moveTo = Stream.ofNullable(edit.moveToGroupId()).toList();
    if (edit.enabled() == null
        && Stream.of(
                moveTo,
                edit.addGroupIds(),
                edit.removeGroupIds(),
                edit.addRoleIds(),
                edit.removeRoleIds())
            .allMatch(List::isEmpty)) {
      throw new GatehouseException(
          ErrorCode.INVALID,
          "Say what to change: enabled, moveToGroupId, addGroupIds, removeGroupIds, addRoleIds or removeRoleIds");
    }
    requireLinks(EntryKind.GROUP, "moveToGroupId", moveTo, edit.removeGroupIds());
    requireLinks(EntryKind.GROUP, "addGroupIds", edit.addGroupIds(), edit.removeGroupIds());
    requireLinks(EntryKind.GROUP, "removeGroupIds", edit.removeGroupIds(), List.of());
    requireLinks(EntryKind.ROLE, "addRoleIds", edit.addRoleIds(), edit.removeRoleIds());
    requireLinks(EntryKind.ROLE, "removeRoleIds", edit.removeRoleIds(), List.of());
  }

  private void requireLinks(EntryKind kind, String field, List<String> ids, List<String> removed) {
    if (ids.size() > BulkEdit.MAX_LINKS) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LARGE, field, field + " may have " + BulkEdit.MAX_LINKS + " ids at most");
    }
    for (String id : ids) {
      String name = DirectoryQueries.found(draft.nameOf(kind, id), kind, id);
      if (removed.contains(id)) {
        throw GatehouseException.forField(
            ErrorCode.INVALID,
            field,
            Violation.quoted(name) + " is both added and removed; choose one");
      }
    }
  }

  private void change(DraftOperations operations, String id) {
    UserPatch patch = UserPatch.empty();
    if (edit.enabled() != null) {
      patch = patch.withEnabled(edit.enabled());
    }
    if (edit.moveToGroupId() != null) {
      patch = patch.withGroupIds(List.of(edit.moveToGroupId()));
    }
    operations.editUser(id, patch, null);
    if (Objects.equals(edit.enabled(), false)) {
      operations.keepDisabled(id);
    }
    // Adding comes first, or a user who loses their only group would be put in the root.
    edit.addGroupIds().forEach(groupId -> operations.setMember(groupId, id, true));
    edit.removeGroupIds().forEach(groupId -> operations.setMember(groupId, id, false));
    edit.addRoleIds().forEach(roleId -> operations.setUserRole(id, roleId, true));
    edit.removeRoleIds().forEach(roleId -> operations.setUserRole(id, roleId, false));
  }

  BulkReport report(boolean applied, List<Violation> violations) {
    List<UserOutcome> outcomes = users.found().stream().map(this::outcome).toList();
    return new BulkReport(
        applied,
        violations.isEmpty() ? approval(outcomes) : null,
        (int) outcomes.stream().filter(UserOutcome::changed).count(),
        outcomes,
        users.unknown(),
        violations.stream().map(this::refusal).toList(),
        names(
            EntryKind.GROUP,
            outcomes,
            each -> Stream.of(each.groups().added(), each.groups().removed())),
        names(
            EntryKind.ROLE,
            outcomes,
            each ->
                Stream.of(
                    each.roles().added(),
                    each.roles().removed(),
                    each.effectiveRoles().added(),
                    each.effectiveRoles().removed(),
                    each.keptRoleIds())));
  }

  private UserOutcome outcome(User before) {
    String id = before.id();
    User after = Objects.requireNonNull(draft.users().get(id)).user();
    Origin origin = draft.base().origin(EntryKind.USER, id);
    boolean keptDisabled = !Objects.equals(origin, draft.origin(EntryKind.USER, id));
    Set<String> held = inheritance.roleIds(after);
    return new UserOutcome(
        id,
        before.name(),
        before.alias(),
        origin == null ? null : origin.source(),
        keptDisabled || draft.users().edit(id) != null,
        before.enabled() == after.enabled() ? null : after.enabled(),
        keptDisabled,
        changes(before.groupIds(), after.groupIds()),
        changes(before.roleIds(), after.roleIds()),
        changes(inheritance.roleIds(before), held),
        edit.removeRoleIds().stream().distinct().filter(held::contains).toList());
  }

  private UserRefusal refusal(Violation violation) {
    return new UserRefusal(
        violation.id(),
        Objects.requireNonNullElse(draft.nameOf(EntryKind.USER, violation.id()), violation.id()),
        violation.code(),
        String.valueOf(violation.refusal().getMessage()));
  }

  private static IdChanges changes(Collection<String> before, Collection<String> after) {
    return before.equals(after) ? NONE : new IdChanges(minus(after, before), minus(before, after));
  }

  private static List<String> minus(Collection<String> ids, Collection<String> others) {
    return ids.stream().filter(id -> !others.contains(id)).sorted().toList();
  }

  private Map<String, String> names(
      EntryKind kind, List<UserOutcome> outcomes, Function<UserOutcome, Stream<List<String>>> ids) {
    Map<String, String> names = new TreeMap<>();
    outcomes.stream()
        .flatMap(ids)
        .flatMap(List::stream)
        .forEach(
            id -> names.putIfAbsent(id, Objects.requireNonNullElse(draft.nameOf(kind, id), id)));
    return names;
  }

  /**
   * A digest of who is meant and what happens to them. Nothing is stored, so any node can take it,
   * and a change that leaves the outcome alone does not void it.
   */
  private String approval(List<UserOutcome> outcomes) {
    MessageDigest digest = Sha256.newDigest();
    Stream.concat(outcomes.stream().map(BulkDraft::line), users.unknown().stream())
        .forEachOrdered(line -> digest.update((line + "\n").getBytes(StandardCharsets.UTF_8)));
    return HexFormat.of().formatHex(digest.digest(), 0, APPROVAL_BYTES);
  }

  private static String line(UserOutcome user) {
    Stream<String> lists =
        Stream.of(user.groups(), user.roles(), user.effectiveRoles())
            .flatMap(changes -> Stream.of(changes.added(), changes.removed()))
            .map(ids -> String.join(";", ids));
    return String.join(
        "\0",
        user.id(),
        user.name(),
        user.changed() + " " + user.enabled() + " " + user.keptDisabled(),
        String.join(";", user.keptRoleIds()),
        String.join("\0", lists.toList()));
  }
}
