package dev.gatehouse.store.internal.image;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.FoundUsers;
import dev.gatehouse.store.UserSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

public class SortedUsersTest {
  private static final String LETTERS = "aAxXßΣς李 \0";
  private static final Comparator<UserSearch.Place> ORDER =
      Comparator.comparing(UserSearch.Place::foldedName).thenComparing(UserSearch.Place::id);

  private final Random random = new Random(1);

  @Test
  public void everyVersionAnswersAsAScanOfItsUsersWould() {
    Map<String, User> users = new HashMap<>();
    while (users.size() < 600) {
      User user = user();
      users.put(user.id(), user);
    }
    MemoryImage.Builder edits = MemoryImage.empty().edit();
    edits.putAccounts(users.values().stream().map(user -> new Account(user, null)).toList());
    List<Map.Entry<MemoryImage, List<User>>> versions = new ArrayList<>();
    for (int step = 0; step <= 16_000; step++) {
      if (step % 2000 == 0) {
        versions.add(Map.entry(edits.build(), List.copyOf(users.values())));
        edits.build().prepareSearch();
      }
      User user = user();
      if (step < 6000 && random.nextInt(10) > 0) {
        users.put(user.id(), user);
        edits.putAccount(new Account(user, null));
      } else {
        users.remove(user.id());
        edits.removeAccount(user.id());
      }
    }
    users.keySet().forEach(edits::removeAccount);
    versions.add(Map.entry(edits.build(), List.of()));
    versions.forEach(version -> compare(version.getKey().directory(), version.getValue()));
  }

  private void compare(Directory directory, List<User> users) {
    List<User> sorted =
        users.stream().sorted(Comparator.comparing(SortedUsersTest::place, ORDER)).toList();
    for (int round = 0; round < 16; round++) {
      String text = round % 3 == 0 ? "" : text(2);
      Predicate<User> filter = round % 4 == 1 ? User::enabled : null;
      User near = users.isEmpty() || round % 2 == 0 ? user() : users.get(round % users.size());
      UserSearch.Place after = round % 5 == 0 ? null : place(near);
      int limit = 1 + random.nextInt(700);
      List<User> matches =
          sorted.stream()
              .filter(user -> (filter == null || filter.test(user)) && holds(user, text))
              .toList();
      List<User> page =
          matches.stream()
              .filter(user -> after == null || ORDER.compare(place(user), after) > 0)
              .limit(limit)
              .toList();
      assertEquals(
          new FoundUsers(page, matches.size()),
          directory.find(new UserSearch(text, filter, after, limit)));
      assertEquals(
          ids(users, user -> Names.fold(user.name()).equals(Names.fold(near.name()))),
          directory.idsNamed(EntryKind.USER, near.name()));
    }
    assertEquals(ids(users, user -> user.groupIds().contains("g1")), directory.memberIds("g1"));
    assertEquals(
        ids(users, user -> user.roleIds().contains("r1")), directory.userIdsWithRole("r1"));
  }

  private static Set<String> ids(List<User> users, Predicate<User> wanted) {
    return users.stream().filter(wanted).map(User::id).collect(Collectors.toSet());
  }

  private static boolean holds(User user, String text) {
    return Stream.of(user.id(), user.name(), user.alias())
        .anyMatch(each -> each != null && Names.searchable(each).contains(Names.searchable(text)));
  }

  private static UserSearch.Place place(User user) {
    return new UserSearch.Place(Names.fold(user.name()), user.id());
  }

  /** A third share one name, which so fills several blocks. */
  private User user() {
    return new User(
        "A" + random.nextInt(3000),
        random.nextInt(3) == 0 ? "x" : text(4),
        random.nextBoolean() ? null : text(3),
        null,
        random.nextBoolean(),
        null,
        List.of("g" + random.nextInt(3)),
        List.of("r" + random.nextInt(3), "z"));
  }

  private String text(int longest) {
    StringBuilder text = new StringBuilder();
    random
        .ints(random.nextInt(longest + 1), 0, LETTERS.length())
        .forEach(at -> text.append(LETTERS.charAt(at)));
    return text.toString();
  }
}
