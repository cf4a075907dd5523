package dev.gatehouse.store.internal.image;

import java.util.Arrays;
import java.util.List;

/**
 * Puts users in the order of {@link SortedUsers}. Comparing two users misses the processor's caches
 * six times, so many are first sorted as numbers that hold two characters of their names.
 */
final class UserSorter {
  /** So few stay in the caches while they are compared. */
  private static final int FEW = 2048;

  /** Names that agree this far are compared whole, which also bounds the recursion. */
  private static final int MOST_CHARACTERS = 32;

  private UserSorter() {}

  static ImageUser[] sort(List<ImageUser> users) {
    ImageUser[] all = users.toArray(ImageUser[]::new);
    sort(all, 0, all.length, 0);
    return all;
  }

  /** Sorts a range whose names agree up to the offset. */
  private static void sort(ImageUser[] all, int from, int to, int offset) {
    if (to - from <= FEW || offset == MOST_CHARACTERS) {
      Arrays.sort(all, from, to, (one, other) -> one.compareTo(other.foldedName, other.id));
      return;
    }
    ImageUser[] range = Arrays.copyOfRange(all, from, to);
    long[] order = new long[range.length];
    Arrays.setAll(order, at -> pairAt(range[at].foldedName, offset) << 31 | at);
    Arrays.sort(order);
    int start = 0;
    for (int at = 0; at < order.length; at++) {
      all[from + at] = range[(int) order[at] & Integer.MAX_VALUE];
      if (at + 1 == order.length || order[at + 1] >> 31 != order[start] >> 31) {
        sort(all, from + start, from + at + 1, offset + 2);
        start = at + 1;
      }
    }
  }

  /** A name that has ended goes on with zeros. */
  private static long pairAt(String name, int offset) {
    long first = offset < name.length() ? name.charAt(offset) : 0;
    return first << Character.SIZE | (offset + 1 < name.length() ? name.charAt(offset + 1) : 0);
  }
}
