package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.DraftEntries;
import dev.gatehouse.users.internal.directory.GroupInheritance;
import dev.gatehouse.users.plan.WithdrawnAccess;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Works out which roles and mapped groups a draft takes from whom. */
final class WithdrawalFinder {
  private WithdrawalFinder() {}

  /** Takes the enabled users that the source answers for, as they are stored. */
  static List<WithdrawnAccess> of(
      DirectoryDraft draft, List<User> users, Set<String> mappedGroupIds) {
    if (!updatesAny(draft.users()) && !updatesAny(draft.groups())) {
      return List.of();
    }
    Function<User, Collection<String>> mapped =
        user -> user.groupIds().stream().filter(mappedGroupIds::contains).toList();
    return Stream.concat(
            compare(
                EntryKind.ROLE,
                draft,
                users,
                GroupInheritance.of(draft.base())::roleIds,
                draft.lineages()::roleIds),
            compare(EntryKind.GROUP, draft, users, mapped, mapped))
        .toList();
  }

  private static boolean updatesAny(DraftEntries<?> layer) {
    return layer.edits().stream().anyMatch(edit -> edit.before() != null);
  }

  private static Stream<WithdrawnAccess> compare(
      EntryKind kind,
      DirectoryDraft draft,
      List<User> users,
      Function<User, Collection<String>> heldBefore,
      Function<User, Collection<String>> heldAfter) {
    Map<String, Integer> holders = new HashMap<>();
    Map<String, List<WithdrawnAccess.Loser>> losers = new TreeMap<>();
    for (User user : users) {
      Account account = draft.users().get(user.id());
      User after = account == null || !account.user().enabled() ? null : account.user();
      Collection<String> kept = after == null ? List.of() : heldAfter.apply(after);
      for (String id : heldBefore.apply(user)) {
        holders.merge(id, 1, Integer::sum);
        if (after != null && !kept.contains(id)) {
          losers
              .computeIfAbsent(id, key -> new ArrayList<>())
              .add(new WithdrawnAccess.Loser(after.id(), after.name()));
        }
      }
    }
    return losers.entrySet().stream()
        .map(
            lost ->
                new WithdrawnAccess(
                    kind,
                    lost.getKey(),
                    Objects.requireNonNullElse(draft.nameOf(kind, lost.getKey()), lost.getKey()),
                    holders.getOrDefault(lost.getKey(), 0),
                    lost.getValue()));
  }
}
