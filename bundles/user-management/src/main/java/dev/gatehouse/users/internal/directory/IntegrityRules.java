package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.users.internal.directory.Violation.quoted;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a draft's entries fit together: unique names, known ids, no cycle, and nothing left
 * in what is deleted. A fault that SQL made earlier does not stop a change that leaves it alone.
 */
final class IntegrityRules {
  private final DirectoryDraft draft;
  private final Consumer<Violation> report;

  private IntegrityRules(DirectoryDraft draft, Consumer<Violation> report) {
    this.draft = draft;
    this.report = report;
  }

  static void check(DirectoryDraft draft, GroupInheritance after, Consumer<Violation> report) {
    IntegrityRules integrity = new IntegrityRules(draft, report);
    integrity.functions();
    integrity.roles();
    integrity.groups(after);
    integrity.users();
  }

  private void users() {
    DraftEntries<Account> users = draft.users();
    names(EntryKind.USER, users, account -> account.user().name());
    links(
        EntryKind.USER,
        users,
        "groupIds",
        account -> account.user().groupIds(),
        EntryKind.GROUP,
        draft.groups());
    links(
        EntryKind.USER,
        users,
        "roleIds",
        account -> account.user().roleIds(),
        EntryKind.ROLE,
        draft.roles());
  }

  private void roles() {
    DraftEntries<Role> roles = draft.roles();
    names(EntryKind.ROLE, roles, Role::name);
    links(
        EntryKind.ROLE,
        roles,
        "groupId",
        role -> listOf(role.groupId()),
        EntryKind.GROUP,
        draft.groups());
    links(EntryKind.ROLE, roles, "functionIds", Role::functionIds, null, draft.functions());
  }

  private void groups(GroupInheritance after) {
    DraftEntries<Group> groups = draft.groups();
    names(EntryKind.GROUP, groups, Group::name);
    links(
        EntryKind.GROUP,
        groups,
        "parentId",
        group -> listOf(group.parentId()),
        EntryKind.GROUP,
        groups);
    links(
        EntryKind.GROUP,
        groups,
        "roles",
        group -> group.roles().stream().map(RoleForGroup::roleId).toList(),
        EntryKind.ROLE,
        draft.roles());
    Map<String, Long> ownedRoles = null;
    for (Edit<Group> edit : groups.edits()) {
      Group group = edit.after();
      if (group == null) {
        ownedRoles = ownedRoles == null ? countOwnedRoles() : ownedRoles;
        requireEmpty(edit.id(), ownedRoles.getOrDefault(edit.id(), 0L));
      } else if ((edit.before() == null
              || !Objects.equals(edit.before().parentId(), group.parentId()))
          && after.isOwnAncestor(group.id())) {
        cycle(EntryKind.GROUP, group.id(), group.parentId());
      }
    }
  }

  private Map<String, Long> countOwnedRoles() {
    return draft.base().roles().stream()
        .flatMap(role -> Stream.ofNullable(draft.roles().get(role.id())))
        .flatMap(role -> Stream.ofNullable(role.groupId()))
        .collect(Collectors.groupingBy(id -> id, Collectors.counting()));
  }

  private void requireEmpty(String groupId, long roles) {
    long subgroups =
        draft.base().childGroupIds(groupId).stream()
            .flatMap(id -> Stream.ofNullable(draft.groups().get(id)))
            .filter(child -> groupId.equals(child.parentId()) && !child.id().equals(groupId))
            .count();
    long members =
        draft.base().memberIds(groupId).stream()
            .flatMap(id -> Stream.ofNullable(draft.users().get(id)))
            .filter(member -> member.user().groupIds().contains(groupId))
            .count();
    if (subgroups + members + roles > 0) {
      report.accept(
          new Violation(
              ErrorCode.NOT_EMPTY,
              EntryKind.GROUP,
              groupId,
              "id",
              "it is not empty (members: "
                  + members
                  + ", subgroups: "
                  + subgroups
                  + ", owned roles: "
                  + roles
                  + "); move or delete them first"));
    }
  }

  private void functions() {
    DraftEntries<FunctionNode> functions = draft.functions();
    links(null, functions, "parentId", function -> listOf(function.parentId()), null, functions);
    for (Edit<FunctionNode> edit : functions.edits()) {
      FunctionNode function = edit.after();
      if (function == null) {
        if (draft.base().functions().stream()
            .anyMatch(
                each -> edit.id().equals(each.parentId()) && functions.get(each.id()) != null)) {
          report.accept(
              new Violation(
                  ErrorCode.NOT_EMPTY,
                  null,
                  edit.id(),
                  "id",
                  "it has functions below it; move or delete them first"));
        }
      } else if (isOwnAncestor(function)) {
        cycle(null, function.id(), function.parentId());
      }
    }
  }

  private boolean isOwnAncestor(FunctionNode function) {
    Set<String> seen = new HashSet<>();
    String above = function.parentId();
    while (above != null && seen.add(above)) {
      FunctionNode parent = draft.functions().get(above);
      above = parent == null ? null : parent.parentId();
    }
    return seen.contains(function.id());
  }

  private void cycle(@Nullable EntryKind kind, String id, @Nullable String parentId) {
    report.accept(
        new Violation(
            ErrorCode.CYCLE,
            kind,
            id,
            "parentId",
            "the parent "
                + quoted(String.valueOf(parentId))
                + " would make this "
                + Violation.noun(kind)
                + " its own ancestor"));
  }

  /** Names are compared as they will be, so two entries may swap theirs. */
  private <T> void names(EntryKind kind, DraftEntries<T> layer, Function<T, String> nameOf) {
    Map<String, String> claimed = new HashMap<>();
    for (Edit<T> edit : layer.edits()) {
      String name = edit.after() == null ? "" : nameOf.apply(edit.after());
      String folded = Names.fold(name);
      if (name.isBlank()
          || (edit.before() != null && Names.fold(nameOf.apply(edit.before())).equals(folded))) {
        continue;
      }
      String rival = claimed.putIfAbsent(folded, edit.id());
      for (String id : draft.base().idsNamed(kind, name)) {
        T holder = layer.get(id);
        if (holder != null && Names.fold(nameOf.apply(holder)).equals(folded)) {
          rival = id;
        }
      }
      if (rival != null) {
        report.accept(
            new Violation(
                ErrorCode.DUPLICATE_NAME,
                kind,
                edit.id(),
                "name",
                "the name "
                    + quoted(name)
                    + " is taken by "
                    + Violation.noun(kind)
                    + " "
                    + quoted(rival)
                    + "; names must differ by more than letter case"));
      }
    }
  }

  private <T> void links(
      @Nullable EntryKind kind,
      DraftEntries<T> layer,
      String field,
      Function<T, List<String>> idsOf,
      @Nullable EntryKind targetKind,
      DraftEntries<?> targets) {
    String noun = Violation.noun(targetKind);
    for (Edit<T> edit : layer.edits()) {
      if (edit.after() == null) {
        continue;
      }
      for (String id : idsOf.apply(edit.after())) {
        if (targets.get(id) == null
            && (edit.before() == null || !idsOf.apply(edit.before()).contains(id))) {
          report.accept(
              new Violation(
                  ErrorCode.NOT_FOUND,
                  "UNKNOWN_" + noun.toUpperCase(Locale.ROOT),
                  kind,
                  edit.id(),
                  field,
                  "there is no " + noun + " with the id " + quoted(id) + hint(targetKind, id)));
        }
      }
    }
  }

  /** Giving a name where an id belongs is the usual slip. */
  private String hint(@Nullable EntryKind kind, String text) {
    return kind == null
        ? ""
        : draft.base().idsNamed(kind, text).stream()
            .filter(id -> !id.equals(text))
            .findFirst()
            .map(id -> "; the one with that name has the id " + quoted(id))
            .orElse("");
  }

  private static List<String> listOf(@Nullable String id) {
    return id == null ? List.of() : List.of(id);
  }
}
