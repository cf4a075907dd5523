package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The enabled users of a group and its subgroups whom a complete import does not list. It never
 * answers for the built-in admin, the importer, or a user whom a source owns.
 *
 * @param enabledUsers the enabled users that the import answers for, listed or not
 */
record UnlistedUsers(Set<String> userIds, List<User> enabledUsers) {
  static final UnlistedUsers NONE = new UnlistedUsers(Set.of(), List.of());

  static UnlistedUsers of(String groupId, List<PlanRow> rows, Directory directory, Caller caller) {
    Set<String> listed =
        rows.stream()
            .filter(row -> row.entry().kind() == EntryKind.USER)
            .map(PlanRow::id)
            .collect(Collectors.toSet());
    Set<String> absent = new TreeSet<>();
    List<User> enabled = new ArrayList<>();
    for (Account account : directory.accounts()) {
      User user = account.user();
      if (user.enabled()
          && !user.id().equals(User.ADMIN)
          && !user.id().equals(caller.userId())
          && directory.origin(EntryKind.USER, user.id()) == null
          && isWithin(groupId, user, directory)) {
        enabled.add(user);
        if (!listed.contains(user.id())) {
          absent.add(user.id());
        }
      }
    }
    return new UnlistedUsers(absent, enabled);
  }

  private static boolean isWithin(String groupId, User user, Directory directory) {
    return groupId.equals(Group.ROOT)
        || user.groupIds().stream()
            .anyMatch(id -> id.equals(groupId) || directory.ancestorIds(id).contains(groupId));
  }
}
