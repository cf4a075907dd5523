package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.FieldRules;
import dev.gatehouse.users.plan.Ownership;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What makes a plan a sync: the source's ids become stored ones, and it changes only what it owns.
 */
final class SyncRules {
  /** What is kept of a source from one run to the next. */
  record Memory(SourceManagedIds named, GroupLocations locations) {}

  private final Ownership ownership;
  private final DirectoryDraft draft;
  private final PlanRemarks remarks;
  private final GroupLocations locations;
  private final FaultyEntries faulty;
  private final SourceEntryMatcher users;
  private final SourceEntryMatcher groups;
  private final SourceEntryMatcher roles;
  private final SourceLinks groupLinks;
  private final SourceLinks roleLinks;
  private final List<PlanRow> rows = new ArrayList<>();
  private final VanishedEntries vanished;

  SyncRules(
      Ownership ownership,
      Memory memory,
      DirectoryDraft draft,
      List<Entry> entries,
      PlanRemarks remarks) {
    this.ownership = ownership;
    this.draft = draft;
    this.remarks = remarks;
    locations = memory.locations();
    faulty = new FaultyEntries(entries, ownership, draft.base(), remarks);
    List<PlanRow> given = PlanRows.of(faulty.remaining(), remarks);
    users = match(EntryKind.USER, given);
    groups = match(EntryKind.GROUP, given);
    roles = match(EntryKind.ROLE, given);
    groupLinks =
        new SourceLinks(
            EntryKind.GROUP,
            groups,
            memory.named(),
            managed(EntryKind.GROUP),
            given.stream().flatMap(row -> groupReferences(row.entry())),
            remarks);
    roleLinks =
        new SourceLinks(
            EntryKind.ROLE,
            roles,
            memory.named(),
            managed(EntryKind.ROLE),
            given.stream().flatMap(row -> roleReferences(row.entry())),
            remarks);
    vanished =
        new VanishedEntries(
            ownership, draft, origin -> ids(origin.kind()).isPresent(origin.id()), remarks);
    for (PlanRow row : given) {
      Entry entry = row.entry();
      String id = row.identified() ? ids(entry.kind()).idOf(entry) : row.id();
      if (id != null) {
        FieldRules.checkExternalId(
            entry.kind(),
            id,
            entry.id(),
            violation -> remarks.error(violation.reason(), entry, "id", violation.problem()));
        rows.add(new PlanRow(id, own(id, entry), row.identified()));
      }
    }
  }

  /** The entries that are not skipped, in terms of stored ids. */
  List<PlanRow> rows() {
    return rows;
  }

  /** Disables or deletes what has left the source. Call it once the rows are in the draft. */
  void settleVanished() {
    vanished.settle();
    vanished.groupIds().forEach(locations::keep);
  }

  Set<String> vanishedUserIds() {
    return vanished.userIds();
  }

  Set<String> managedGroupIds() {
    return groupLinks.managedIds();
  }

  List<User> ownedEnabledUsers() {
    return draft.base().origins().stream()
        .filter(
            origin -> origin.kind() == EntryKind.USER && origin.source().equals(ownership.source()))
        .flatMap(origin -> Stream.ofNullable(draft.base().account(origin.id())))
        .map(Account::user)
        .filter(User::enabled)
        .toList();
  }

  private Set<String> managed(EntryKind kind) {
    return ownership.managed().getOrDefault(kind, Set.of());
  }

  private SourceEntryMatcher match(EntryKind kind, List<PlanRow> given) {
    List<Entry> entries =
        given.stream()
            .filter(row -> row.identified() && row.entry().kind() == kind)
            .map(PlanRow::entry)
            .toList();
    return new SourceEntryMatcher(
        kind, ownership, draft, entries, faulty.doubtfulIds(kind), locations, remarks);
  }

  private SourceEntryMatcher ids(EntryKind kind) {
    return switch (kind) {
      case USER -> users;
      case GROUP -> groups;
      case ROLE -> roles;
    };
  }

  private Entry own(String id, Entry entry) {
    if (entry instanceof UserEntry user) {
      return ownUser(id, user);
    }
    draft.putOrigin(new Origin(entry.kind(), id, ownership.source(), entry.id(), false));
    if (entry instanceof RoleEntry role) {
      return new RoleEntry(
          role.row(),
          role.id(),
          roles.nameOf(role),
          role.alias(),
          role.description(),
          group(role, "groupId", role.groupId()),
          role.systemId(),
          role.functionIds());
    }
    GroupEntry group = (GroupEntry) entry;
    String location = ownership.locations().get(group);
    if (location == null) {
      locations.keep(id);
    } else {
      locations.put(id, location);
    }

    return new GroupEntry(
        group.row(),
        group.id(),
        groups.nameOf(group),
        group.alias(),
        group.description(),
        group.code(),
        group(group, "parentId", group.parentId()),
        rolesOf(id, group));
  }

  private UserEntry ownUser(String id, UserEntry user) {
    Account stored = draft.base().account(id);
    Origin origin = stored == null ? null : draft.base().origin(EntryKind.USER, id);
    boolean wasEnabled = stored != null && stored.user().enabled();
    boolean disabledLocally = origin != null && !wasEnabled && !origin.suspended();
    boolean enabled = !disabledLocally && Objects.requireNonNullElse(user.enabled(), wasEnabled);
    if (disabledLocally && Objects.equals(user.enabled(), true)) {
      remarks.warn(
          "DISABLED_LOCALLY",
          user,
          "enabled",
          "the user was disabled here and stays so until enabled here");
    }
    draft.putOrigin(
        new Origin(
            EntryKind.USER, id, ownership.source(), user.id(), !enabled && !disabledLocally));
    return new UserEntry(
        user.row(),
        user.id(),
        users.nameOf(user),
        user.alias(),
        user.description(),
        user.password(),
        enabled,
        user.extended(),
        groupsOf(user, stored == null ? List.of() : stored.user().groupIds()),
        roleLinks.merge(
            user, "roleIds", user.roleIds(), stored == null ? List.of() : stored.user().roleIds()),
        user.attributes());
  }

  private @Nullable List<String> groupsOf(UserEntry user, List<String> stored) {
    List<String> references = user.groupIds();
    if (references != null && references.contains(Ownership.UNGROUPED)) {
      boolean placedByHand = stored.stream().anyMatch(groupLinks::isHandMade);
      references =
          Stream.concat(Stream.ofNullable(placedByHand ? null : Group.ROOT), groupReferences(user))
              .toList();
    }
    return groupLinks.merge(user, "groupIds", references, stored);
  }

  /** A reference to a skipped group becomes empty, which is the root. */
  private @Nullable String group(Entry entry, String field, @Nullable String reference) {
    return reference == null || reference.isEmpty()
        ? reference
        : groupLinks.resolve(entry, field, reference).findFirst().orElse("");
  }

  private @Nullable List<RoleForGroup> rolesOf(String id, GroupEntry group) {
    if (group.roles() == null) {
      return null;
    }
    Group stored = draft.base().group(id);
    return Stream.concat(
            group.roles().stream()
                .flatMap(
                    link ->
                        roleLinks
                            .resolve(group, "roles", link.roleId())
                            .map(roleId -> new RoleForGroup(roleId, link.descend()))),
            stored == null
                ? Stream.<RoleForGroup>empty()
                : stored.roles().stream().filter(link -> roleLinks.isHandMade(link.roleId())))
        .toList();
  }

  private static Stream<String> groupReferences(Entry entry) {
    return entry instanceof UserEntry user && user.groupIds() != null
        ? user.groupIds().stream().filter(id -> !id.equals(Ownership.UNGROUPED))
        : Stream.empty();
  }

  private static Stream<String> roleReferences(Entry entry) {
    if (entry instanceof GroupEntry group && group.roles() != null) {
      return group.roles().stream().map(RoleForGroup::roleId);
    }
    return entry instanceof UserEntry user && user.roleIds() != null
        ? user.roleIds().stream()
        : Stream.empty();
  }
}
