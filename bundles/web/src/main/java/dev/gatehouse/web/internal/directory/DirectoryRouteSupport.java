package dev.gatehouse.web.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.EntityTags;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the directory's routes share. */
abstract class DirectoryRouteSupport implements Routes {
  static final Access READ = Access.function(DirectoryOperation.READ);
  static final String SEARCH = "Part of the id, name or alias, in any letter case.";
  static final String NAME =
      "The whole name, in any letter case: finds one entry or none. It goes without other filters.";

  static final String EXACT =
      "true if q must be the whole name, in any letter case, or the id. It goes without other filters.";

  final EntityTags tags;
  final UserManagers managers;

  private final Store store;

  DirectoryRouteSupport(UserManagers managers, Store store) {
    this.managers = managers;
    this.store = store;
    tags = new EntityTags(store);
  }

  final UserManagerService service(Call call) {
    return managers.as(call.caller());
  }

  /** Call it after a change, since it shows the directory as it is now. */
  final EntryViews views() {
    return new EntryViews(store);
  }

  static String id(Call call) {
    return call.path("id");
  }

  static <T> T found(@Nullable T entry, String noun, Call call) {
    if (entry == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND, "There is no " + noun + " with the id '" + id(call) + "'");
    }
    return entry;
  }

  /** The one entry that {@code name} asks for, or else the search. */
  static <T> Page<T> namedOr(
      Call call, boolean filtered, Function<String, @Nullable T> byName, Supplier<Page<T>> search) {
    String name = call.query("name");
    if (name == null) {
      return search.get();
    }
    if (filtered) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "name", "name goes without other filters; use q to search among them");
    }
    T entry = byName.apply(name);
    return Page.of(entry == null ? List.of() : List.of(entry));
  }

  /**
   * The entries whose whole name or id is {@code q}, by look-ups that cost the same at any size.
   * Unlike {@code name}, it lists all that SQL gave one name, so that a picker can offer them.
   */
  final <T> Page<T> exact(
      Call call, EntryKind kind, boolean filtered, Function<String, @Nullable T> byId) {
    if (filtered || call.query("name") != null) {
      throw GatehouseException.forField(ErrorCode.INVALID, "exact", "exact goes with q alone");
    }
    String text = Objects.requireNonNullElse(call.query("q"), "").strip();
    Stream<String> named = store.snapshot().directory().idsNamed(kind, text).stream().sorted();
    return Page.of(
        Stream.concat(named, Stream.of(text))
            .distinct()
            .flatMap(id -> Stream.ofNullable(byId.apply(id)))
            .toList());
  }

  static <T> List<T> orNone(@Nullable List<T> items) {
    return items == null ? List.of() : items;
  }
}
