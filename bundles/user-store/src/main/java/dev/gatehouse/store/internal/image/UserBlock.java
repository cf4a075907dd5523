package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A few hundred neighbours among the {@link SortedUsers}. Immutable. */
final class UserBlock {
  /**
   * All that a search looks at, in one piece, since following the pointers to each user's texts
   * takes ten times as long as reading them.
   *
   * @param starts where each user's part begins, and where the last ends
   */
  private record SearchText(String text, int[] starts, User[] users) {}

  /** Folded text has no capitals, so no match can reach across this. */
  private static final char SEPARATOR = 'X';

  private final ImageUser[] users;

  /** Threads may race to derive the same immutable value. */
  private @Nullable SearchText searchText;

  UserBlock(ImageUser[] users) {
    this.users = users;
  }

  int size() {
    return users.length;
  }

  ImageUser get(int at) {
    return users[at];
  }

  /** The same user, for one who goes through them all. */
  User userAt(int at) {
    return searchText().users()[at];
  }

  int countBefore(String foldedName, String id) {
    int low = 0;
    int high = users.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (users[middle].compareTo(foldedName, id) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** How many users are before this place or at it. */
  int countUpTo(String foldedName, String id) {
    int before = countBefore(foldedName, id);
    return isAt(before, foldedName, id) ? before + 1 : before;
  }

  private boolean isAt(int at, String foldedName, String id) {
    return at < users.length && users[at].compareTo(foldedName, id) == 0;
  }

  UserBlock with(ImageUser user) {
    int at = countBefore(user.foldedName, user.id);
    int rest = isAt(at, user.foldedName, user.id) ? at + 1 : at;
    ImageUser[] next = Arrays.copyOf(users, at + 1 + users.length - rest);
    System.arraycopy(users, rest, next, at + 1, users.length - rest);
    next[at] = user;
    return new UserBlock(next);
  }

  UserBlock without(ImageUser user) {
    int at = countBefore(user.foldedName, user.id);
    ImageUser[] next = Arrays.copyOf(users, users.length - 1);
    System.arraycopy(users, at + 1, next, at, next.length - at);
    return new UserBlock(next);
  }

  UserBlock[] halves() {
    int half = users.length / 2;
    return new UserBlock[] {
      new UserBlock(Arrays.copyOf(users, half)),
      new UserBlock(Arrays.copyOfRange(users, half, users.length))
    };
  }

  /**
   * The first user from this one on whose id, name or alias holds the text; -1 if there is none.
   *
   * @param wanted as {@link Names#searchable} gives it
   */
  int nextWith(String wanted, int from) {
    if (from == users.length) {
      return -1;
    }
    if (wanted.isEmpty()) {
      return from;
    }
    SearchText known = searchText();
    int match = known.text().indexOf(wanted, known.starts()[from]);
    if (match < 0) {
      return -1;
    }
    int at = from;
    while (known.starts()[at + 1] <= match) {
      at++;
    }
    return at;
  }

  void prepareSearch() {
    searchText = searchText();
  }

  private SearchText searchText() {
    SearchText known = searchText;
    if (known == null) {
      // Short loops let the processor fetch many users at once, where one long loop waits for each.
      User[] all = new User[users.length];
      for (int at = 0; at < all.length; at++) {
        all[at] = users[at].account.user();
      }
      int length = 0;
      for (User user : all) {
        String alias = user.alias();
        length += user.name().length() + user.id().length() + (alias == null ? 0 : alias.length());
      }
      StringBuilder text = new StringBuilder(length + 3 * all.length);
      int[] starts = new int[users.length + 1];
      for (int at = 0; at < users.length; at++) {
        User user = all[at];
        text.append(Names.searchable(user.name())).append(SEPARATOR);
        if (!user.id().equals(user.name())) {
          text.append(Names.searchable(user.id())).append(SEPARATOR);
        }
        if (user.alias() != null) {
          text.append(Names.searchable(user.alias())).append(SEPARATOR);
        }
        starts[at + 1] = text.length();
      }
      known = new SearchText(text.toString(), starts, all);
      searchText = known;
    }
    return known;
  }
}
