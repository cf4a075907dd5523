package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.DraftEntries;
import dev.gatehouse.users.internal.directory.EntryMerge;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.plan.Ownership;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a source owns and no longer has. Groups and roles carry grants that no return
 * would bring back, so they go only when the job deletes, and only when nothing uses them.
 */
final class VanishedEntries {
  private final Ownership ownership;
  private final DirectoryDraft draft;
  private final PlanRemarks remarks;
  private final Map<EntryKind, Map<String, Origin>> gone = new EnumMap<>(EntryKind.class);

  VanishedEntries(
      Ownership ownership, DirectoryDraft draft, Predicate<Origin> present, PlanRemarks remarks) {
    this.ownership = ownership;
    this.draft = draft;
    this.remarks = remarks;
    for (Origin origin : draft.base().origins()) {
      if (origin.source().equals(ownership.source())
          && !present.test(origin)
          && draft.nameOf(origin.kind(), origin.id()) != null) {
        gone(origin.kind()).put(origin.id(), origin);
      }
    }
  }

  Set<String> userIds() {
    return gone(EntryKind.USER).keySet();
  }

  Set<String> groupIds() {
    return gone(EntryKind.GROUP).keySet();
  }

  void settle() {
    switch (ownership.vanished()) {
      case DISABLE -> {
        gone(EntryKind.USER).values().forEach(this::disable);
        warnOfKept("delete it by hand if it is no longer needed");
      }
      case DELETE -> {
        userIds().forEach(draft.users()::remove);
        deleteUnused();
        warnOfKept("it is deleted once nothing uses it");
      }
      case KEEP -> {}
    }
  }

  private void disable(Origin origin) {
    String id = origin.id();
    if (disable(draft, id)) {
      draft.putOrigin(new Origin(EntryKind.USER, id, origin.source(), origin.externalId(), true));
    }
  }

  /** Returns whether the user was enabled. */
  static boolean disable(DirectoryDraft draft, String id) {
    Account account = draft.users().get(id);
    if (account == null || !account.user().enabled()) {
      return false;
    }
    UserEntry disabled = UserEntry.of(id, account.user().name(), false);
    draft.users().put(id, EntryMerge.user(id, account, disabled, account.password()));
    return true;
  }

  /**
   * Marks all that the remaining entries use, directly or through each other, and deletes the rest.
   */
  private void deleteUnused() {
    Set<String> groupIds = new LinkedHashSet<>(gone(EntryKind.GROUP).keySet());
    Set<String> roleIds = new LinkedHashSet<>(gone(EntryKind.ROLE).keySet());
    if (groupIds.isEmpty() && roleIds.isEmpty()) {
      return;
    }
    Deque<Group> groups = remaining(draft.base().groups(), draft.groups(), Group::id, groupIds);
    Deque<Role> roles = remaining(draft.base().roles(), draft.roles(), Role::id, roleIds);
    Consumer<@Nullable String> useGroup = id -> use(id, groupIds, draft.groups(), groups);
    Consumer<String> useRole = id -> use(id, roleIds, draft.roles(), roles);
    for (Account account :
        remaining(draft.base().accounts(), draft.users(), each -> each.user().id(), Set.of())) {
      account.user().groupIds().forEach(useGroup::accept);
      account.user().roleIds().forEach(useRole);
    }
    while (!groups.isEmpty() || !roles.isEmpty()) {
      if (groups.isEmpty()) {
        useGroup.accept(roles.remove().groupId());
      } else {
        Group group = groups.remove();
        useGroup.accept(group.parentId());
        group.roles().forEach(link -> useRole.accept(link.roleId()));
      }
    }
    groupIds.forEach(draft.groups()::remove);
    roleIds.forEach(draft.roles()::remove);
  }

  private static <T> void use(
      @Nullable String id, Set<String> unused, DraftEntries<T> layer, Deque<T> used) {
    if (id != null && unused.remove(id)) {
      used.add(Objects.requireNonNull(layer.get(id)));
    }
  }

  private static <T> Deque<T> remaining(
      Collection<T> stored, DraftEntries<T> layer, Function<T, String> idOf, Set<String> except) {
    return Stream.concat(
            stored.stream().map(idOf),
            layer.edits().stream().filter(edit -> edit.before() == null).map(DraftEntries.Edit::id))
        .filter(id -> !except.contains(id))
        .flatMap(id -> Stream.ofNullable(layer.get(id)))
        .collect(Collectors.toCollection(ArrayDeque::new));
  }

  private void warnOfKept(String advice) {
    for (EntryKind kind : List.of(EntryKind.GROUP, EntryKind.ROLE)) {
      for (String id : gone(kind).keySet()) {
        String name = draft.nameOf(kind, id);
        if (name != null) {
          remarks.warn(
              "VANISHED",
              kind,
              id,
              "the "
                  + Violation.noun(kind)
                  + " "
                  + Violation.quoted(name)
                  + " has left the source and is kept; "
                  + advice);
        }
      }
    }
  }

  private Map<String, Origin> gone(EntryKind kind) {
    return gone.computeIfAbsent(kind, key -> new TreeMap<>());
  }
}
