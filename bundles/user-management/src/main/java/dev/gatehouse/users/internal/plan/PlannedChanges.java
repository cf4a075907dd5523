package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Change.Action;
import dev.gatehouse.api.plan.Counts;
import dev.gatehouse.store.Account;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.DraftEntries;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import dev.gatehouse.users.internal.directory.EntryFields;
import java.util.AbstractList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import java.util.function.Function;

/**
 * A draft's changes: groups, then roles, then users. Each is described only when it is asked for.
 */
final class PlannedChanges extends AbstractList<Change> implements RandomAccess {
  private final DirectoryDraft draft;
  private final Set<String> vanishedUserIds;
  private final List<Edit<Group>> groups;
  private final List<Edit<Role>> roles;
  private final List<Edit<Account>> users;

  PlannedChanges(DirectoryDraft draft, Set<String> vanishedUserIds) {
    this.draft = draft;
    this.vanishedUserIds = vanishedUserIds;
    this.groups = List.copyOf(draft.groups().edits());
    this.roles = List.copyOf(draft.roles().edits());
    this.users = List.copyOf(draft.users().edits());
  }

  @Override
  public int size() {
    return groups.size() + roles.size() + users.size();
  }

  @Override
  public Change get(int index) {
    if (index < groups.size()) {
      return describe(EntryKind.GROUP, groups.get(index), EntryFields.GROUP, Group::name);
    }
    int past = index - groups.size();
    return past < roles.size()
        ? describe(EntryKind.ROLE, roles.get(past), EntryFields.ROLE, Role::name)
        : describe(
            EntryKind.USER,
            users.get(past - roles.size()),
            EntryFields.USER,
            account -> account.user().name());
  }

  Map<EntryKind, Counts> counts(List<PlanRow> rows) {
    Map<EntryKind, Counts> counts = new EnumMap<>(EntryKind.class);
    counts.put(EntryKind.GROUP, count(EntryKind.GROUP, draft.groups(), rows));
    counts.put(EntryKind.ROLE, count(EntryKind.ROLE, draft.roles(), rows));
    counts.put(EntryKind.USER, count(EntryKind.USER, draft.users(), rows));
    return Collections.unmodifiableMap(counts);
  }

  private Counts count(EntryKind kind, DraftEntries<?> layer, List<PlanRow> rows) {
    Map<Action, Integer> tally = new EnumMap<>(Action.class);
    layer.edits().forEach(edit -> tally.merge(action(kind, edit), 1, Integer::sum));
    long unchanged =
        rows.stream()
            .filter(row -> row.entry().kind() == kind && layer.edit(row.id()) == null)
            .count();
    return new Counts(
        tally.getOrDefault(Action.CREATE, 0),
        tally.getOrDefault(Action.UPDATE, 0),
        (int) unchanged,
        tally.getOrDefault(Action.DISABLE, 0),
        tally.getOrDefault(Action.DELETE, 0));
  }

  private <T> Change describe(
      EntryKind kind, Edit<T> edit, List<EntryFields.Field<T>> fields, Function<T, String> name) {
    T entry = Objects.requireNonNull(edit.after() != null ? edit.after() : edit.before());
    return new Change(
        kind,
        PlanRows.isStandIn(edit.id()) ? "" : edit.id(),
        name.apply(entry),
        action(kind, edit),
        edit.after() == null ? List.of() : EntryFields.changed(fields, edit));
  }

  private Action action(EntryKind kind, Edit<?> edit) {
    if (edit.before() == null) {
      return Action.CREATE;
    }
    if (edit.after() == null) {
      return Action.DELETE;
    }
    return kind == EntryKind.USER && vanishedUserIds.contains(edit.id())
        ? Action.DISABLE
        : Action.UPDATE;
  }
}
