package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Directory;
import dev.gatehouse.users.bulk.UserSelection;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whom a selection finds in one state of the directory. */
final class SelectedUsers {
  private final Map<String, User> found = new LinkedHashMap<>();
  private final Set<String> unknown = new LinkedHashSet<>();
  private final Set<String> seenNames = new HashSet<>();
  private int given;

  SelectedUsers(Directory directory, UserSelection selection) {
    DirectoryQueries queries = new DirectoryQueries(directory);
    selection.ids().forEach(id -> add("userIds", id, queries.user(id)));
    PastedNames.read(
        selection.names(),
        name -> !directory.idsNamed(EntryKind.USER, name).isEmpty(),
        name -> {
          if (seenNames.add(Names.fold(name))) {
            add("names", name, queries.named(EntryKind.USER, name, queries::user));
          }
        });
    if (given == 0) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "names", "Name at least one user, in userIds or names");
    }
  }

  Collection<User> found() {
    return found.values();
  }

  List<String> unknown() {
    return List.copyOf(unknown);
  }

  private void add(String field, String text, @Nullable User user) {
    if (++given > UserSelection.MAX_SIZE) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LARGE,
          field,
          "One change may name " + UserSelection.MAX_SIZE + " users at most; split the list");
    }
    if (user == null) {
      unknown.add(text);
    } else {
      found.put(user.id(), user);
    }
  }
}
