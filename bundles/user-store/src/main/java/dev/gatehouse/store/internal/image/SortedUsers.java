package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.FoundUsers;
import dev.gatehouse.store.UserSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The users in the order of their folded names and then of their ids, as a persistent list of
 * {@link UserBlock}s. An edit copies one block and the list, which has a few thousand places at a
 * million users. As in a {@link Trie}, the edit that made the list changes it in place.
 */
final class SortedUsers {
  static final SortedUsers EMPTY = new SortedUsers(new UserBlock[0], 0, new Object());

  /** A block that outgrows this is split in two. */
  private static final int LARGEST_BLOCK = 512;

  private final UserBlock[] blocks;
  private final int size;
  private final Object madeBy;
  private boolean searchPrepared;

  private SortedUsers(UserBlock[] blocks, int size, Object madeBy) {
    this.blocks = blocks;
    this.size = size;
    this.madeBy = madeBy;
  }

  /** Of users with distinct ids. */
  static SortedUsers of(List<ImageUser> users) {
    ImageUser[] all = UserSorter.sort(users);
    int each = LARGEST_BLOCK / 2;
    UserBlock[] blocks = new UserBlock[(all.length + each - 1) / each];
    Arrays.setAll(
        blocks,
        at ->
            new UserBlock(
                Arrays.copyOfRange(all, at * each, Math.min(all.length, (at + 1) * each))));
    return new SortedUsers(blocks, all.length, new Object());
  }

  /** Adds the user, or replaces the one with the same folded name and id. */
  SortedUsers with(ImageUser user, Object edit) {
    if (size == 0) {
      return of(List.of(user));
    }
    int at = blockFor(user.foldedName, user.id);
    UserBlock block = blocks[at].with(user);
    return block.size() > LARGEST_BLOCK
        ? replacing(at, edit, block.halves())
        : replacing(at, edit, block);
  }

  /** Removes a user that it holds. */
  SortedUsers without(ImageUser user, Object edit) {
    int at = blockFor(user.foldedName, user.id);
    UserBlock block = blocks[at].without(user);
    return block.size() == 0 ? replacing(at, edit) : replacing(at, edit, block);
  }

  private SortedUsers replacing(int at, Object edit, UserBlock... others) {
    int count = size - blocks[at].size();
    for (UserBlock other : others) {
      count += other.size();
    }
    UserBlock[] next = blocks;
    if (others.length != 1 || madeBy != edit) {
      next = Arrays.copyOf(blocks, blocks.length - 1 + others.length);
      System.arraycopy(blocks, at + 1, next, at + others.length, blocks.length - at - 1);
    }
    System.arraycopy(others, 0, next, at, others.length);
    return new SortedUsers(next, count, edit);
  }

  /** The last block that does not begin after this place, or else the first. */
  private int blockFor(String foldedName, String id) {
    int low = 0;
    int high = blocks.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (blocks[middle].get(0).compareTo(foldedName, id) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  Set<String> idsNamed(String foldedName) {
    Set<String> ids = new HashSet<>(2);
    for (int at = blockFor(foldedName, ""); at < blocks.length; at++) {
      UserBlock block = blocks[at];
      for (int i = block.countBefore(foldedName, ""); i < block.size(); i++) {
        if (!block.get(i).foldedName.equals(foldedName)) {
          return Collections.unmodifiableSet(ids);
        }
        ids.add(block.get(i).id);
      }
    }
    return Collections.unmodifiableSet(ids);
  }

  FoundUsers find(UserSearch search) {
    String text = Names.searchable(search.text());
    Predicate<User> filter = search.filter();
    UserSearch.Place after = search.after();
    int firstBlock = 0;
    int firstUser = 0;
    if (after != null && size > 0) {
      firstBlock = blockFor(after.foldedName(), after.id());
      firstUser = blocks[firstBlock].countUpTo(after.foldedName(), after.id());
    }
    // When all users match, only the page itself needs to be visited.
    boolean all = text.isEmpty() && filter == null;
    List<User> found = new ArrayList<>();
    long total = 0;
    for (int at = all ? firstBlock : 0; at < blocks.length; at++) {
      if (all && found.size() == search.limit()) {
        break;
      }
      UserBlock block = blocks[at];
      for (int i = block.nextWith(text, 0); i >= 0; i = block.nextWith(text, i + 1)) {
        if (filter == null || filter.test(block.userAt(i))) {
          total++;
          if (found.size() < search.limit()
              && (at > firstBlock || (at == firstBlock && i >= firstUser))) {
            found.add(block.get(i).account.user());
          }
        }
      }
    }
    return new FoundUsers(List.copyOf(found), all ? size : total);
  }

  /** Does now what the next search would have to do for the blocks that were edited. */
  void prepareSearch() {
    if (!searchPrepared) {
      for (UserBlock block : blocks) {
        block.prepareSearch();
      }
      searchPrepared = true;
    }
  }
}
