package dev.gatehouse.sample.scim;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.claims.MappingRules;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Gives a user the roles and groups that the settings call for, and takes back only those. */
final class MappedAssignments {
  private final List<String> defaultRoles;
  private final MappingRules roles;
  private final MappingRules groups;

  MappedAssignments(PackSettings settings) {
    defaultRoles = settings.list("default-roles");
    roles = MappingRules.of(settings, "role-mapping", "Finance => id1, id2");
    groups = MappingRules.of(settings, "group-mapping", "Finance => id1, id2");
  }

  /** Whether members get the same from a group in both its states. */
  boolean treatAlike(Owned<Group> one, Owned<Group> other) {
    return Stream.of(roles, groups)
        .allMatch(
            rules ->
                rules
                    .targets(List.of(), values(one)::contains)
                    .equals(rules.targets(List.of(), values(other)::contains)));
  }

  /**
   * Brings a user up to date, and notes in their record what they were given.
   *
   * @param gives false to only take away
   */
  void update(SourceTransaction entries, User user, StoredResource stored, boolean gives) {
    Set<String> values =
        roles.isEmpty() && groups.isEmpty() ? Set.of() : values(entries, user, stored);
    List<String> roleIds =
        merge(
            EntryKind.ROLE,
            user.roleIds(),
            roles.targets(defaultRoles, values::contains),
            stored,
            gives);
    List<String> groupIds =
        merge(
            EntryKind.GROUP,
            user.groupIds(),
            groups.targets(List.of(), values::contains),
            stored,
            gives);
    if (!roleIds.equals(user.roleIds()) || !groupIds.equals(user.groupIds())) {
      entries.editUser(user.id(), UserPatch.empty().withRoleIds(roleIds).withGroupIds(groupIds));
    }
  }

  private static List<String> merge(
      EntryKind kind,
      List<String> held,
      List<String> wanted,
      StoredResource stored,
      boolean gives) {
    Set<String> ids = new LinkedHashSet<>(held);
    Set<String> given = new TreeSet<>(stored.given(kind));
    ids.removeIf(id -> given.contains(id) && !wanted.contains(id));
    given.retainAll(ids);
    for (String id : wanted) {
      if (gives && ids.add(id)) {
        given.add(id);
      }
    }
    stored.setGiven(kind, given);
    return List.copyOf(ids);
  }

  /** What rules can name: the user's pushed groups, and the roles that the provider sent. */
  private static Set<String> values(SourceView view, User user, StoredResource stored) {
    Set<String> values = new HashSet<>();
    List<String> given = stored.given(EntryKind.GROUP);
    for (String groupId : user.groupIds()) {
      Owned<Group> group = given.contains(groupId) ? null : view.group(groupId);
      if (group != null) {
        values.addAll(values(group));
      }
    }
    ScimJson.items(ScimJson.get(stored.attributes(), "roles")).stream()
        .flatMap(role -> Stream.ofNullable(ScimJson.text(role, "value")))
        .forEach(values::add);
    return values;
  }

  private static List<String> values(Owned<Group> group) {
    return Stream.concat(Stream.of(group.entry().name()), Stream.ofNullable(group.externalId()))
        .toList();
  }
}
