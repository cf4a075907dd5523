package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.FoundUsers;
import dev.gatehouse.store.UserSearch;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pages entries by name. A cursor is a place in that order and not a count, so paging neither skips
 * nor repeats while others write. Without an index, one pass keeps only the page.
 */
final class EntryPages {
  private record Place(String name, String id) implements Comparable<Place> {
    @Override
    public int compareTo(Place other) {
      int byName = name.compareTo(other.name);
      return byName != 0 ? byName : id.compareTo(other.id);
    }

    String cursor() {
      return encode(name) + "." + encode(id);
    }
  }

  private record Placed<T>(Place place, T entry) {}

  private EntryPages() {}

  static <T> Page<T> page(
      Stream<T> entries, Function<T, String> id, Function<T, String> name, PageRequest request) {
    Place start = request.cursor() == null ? null : parse(request.cursor());
    Comparator<Placed<T>> order = Comparator.comparing(Placed::place);
    PriorityQueue<Placed<T>> kept = new PriorityQueue<>(order.reversed());
    long total = 0;
    long ahead = 0;
    for (Iterator<T> each = entries.iterator(); each.hasNext(); total++) {
      T entry = each.next();
      Place place = new Place(Names.fold(name.apply(entry)), id.apply(entry));
      if (start == null || place.compareTo(start) > 0) {
        if (++ahead <= request.limit()) {
          kept.add(new Placed<>(place, entry));
        } else if (place.compareTo(kept.element().place()) < 0) {
          kept.remove();
          kept.add(new Placed<>(place, entry));
        }
      }
    }
    String next = ahead > request.limit() ? kept.element().place().cursor() : null;
    return new Page<>(kept.stream().sorted(order).map(Placed::entry).toList(), total, next);
  }

  /** A page of users from the directory's own index. The filter is null for all. */
  static Page<User> users(
      Directory directory, String text, @Nullable Predicate<User> filter, PageRequest request) {
    Place start = request.cursor() == null ? null : parse(request.cursor());
    UserSearch.Place after = start == null ? null : new UserSearch.Place(start.name(), start.id());
    // One more tells whether another page follows.
    FoundUsers found = directory.find(new UserSearch(text, filter, after, request.limit() + 1));
    Page<User> page = page(found.users().stream(), User::id, User::name, request);
    return new Page<>(page.items(), found.total(), page.next());
  }

  static Page<User> usersInNaturalOrder(
      Directory directory, String text, @Nullable Predicate<User> filter, PageRequest request) {
    List<User> all = directory.find(new UserSearch(text, filter, null, Integer.MAX_VALUE)).users();
    return page(all.stream(), User::id, EntryPages::naturalKey, request);
  }

  /** The name with each number led by its length in three digits, so that 2 sorts before 10. */
  static String naturalKey(User user) {
    String name = user.name();
    StringBuilder key = new StringBuilder(name.length() + 8);
    int at = 0;
    while (at < name.length()) {
      int end = at;
      while (end < name.length() && name.charAt(end) >= '0' && name.charAt(end) <= '9') {
        end++;
      }
      if (end == at) {
        key.append(name.charAt(at++));
        continue;
      }
      while (at < end && name.charAt(at) == '0') {
        at++;
      }
      int digits = end - at;
      key.append(digits / 100).append(digits / 10 % 10).append(digits % 10).append(name, at, end);
      at = end;
    }
    return key.toString();
  }

  static <T> Comparator<T> byName(Function<T, String> id, Function<T, String> name) {
    return Comparator.comparing(entry -> new Place(Names.fold(name.apply(entry)), id.apply(entry)));
  }

  private static Place parse(String cursor) {
    int dot = cursor.indexOf('.');
    try {
      return new Place(decode(cursor.substring(0, dot)), decode(cursor.substring(dot + 1)));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new GatehouseException(
          ErrorCode.INVALID, "cursor must be the next value of an earlier page", "cursor", e);
    }
  }

  private static String encode(String text) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String decode(String text) {
    return new String(Base64.getUrlDecoder().decode(text), StandardCharsets.UTF_8);
  }
}
