package dev.gatehouse.store.internal.image;

import static org.junit.Assert.assertArrayEquals;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.Test;

public class UserSorterTest {
  private static final String LETTERS = "aB\0李\uD83D\uFFFF";

  /** Each is shared by more users than are compared whole. */
  private static final List<String> PREFIXES = List.of("", "李", "user-", "x".repeat(40));

  @Test
  public void manyUsersComeOutInTheOrderOfTheirFoldedNamesAndThenIds() {
    Random random = new Random(1);
    List<ImageUser> users = new ArrayList<>();
    for (int number = 0; number < 40_000; number++) {
      StringBuilder name = new StringBuilder(PREFIXES.get(random.nextInt(PREFIXES.size())));
      random
          .ints(random.nextInt(4), 0, LETTERS.length())
          .forEach(at -> name.append(LETTERS.charAt(at)));
      User user =
          new User("u" + number, name.toString(), null, null, true, null, List.of(), List.of());
      users.add(new ImageUser(new Account(user, null), number));
    }
    Comparator<ImageUser> byName = Comparator.comparing(user -> user.foldedName);

    assertArrayEquals(
        users.stream().sorted(byName.thenComparing(user -> user.id)).toArray(),
        UserSorter.sort(users));
  }
}
