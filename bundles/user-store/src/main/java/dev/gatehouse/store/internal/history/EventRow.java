package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.event.ResourceState;
import dev.gatehouse.store.internal.db.TextRow;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code gh_event}, as {@link EventWriter} wrote it and {@link StoredEvents} numbered it.
 */
record EventRow(
    long first, long last, Instant time, String nonce, String actor, List<String> lines) {
  static final String COLUMNS = "c_last, c_count, c_time, c_nonce, c_actor, c_lines";

  static EventRow of(TextRow row) {
    return new EventRow(
        row.number(0) - row.number(1) + 1,
        row.number(0),
        Instant.ofEpochMilli(row.number(2)),
        row.text(3),
        row.text(4),
        FieldLines.split(row.text(5)));
  }

  Event event(long number) {
    int index = (int) (number - first);
    // Not the number, which a restored database would give out again.
    String id = nonce + "-" + index;
    String line = lines.get(2 * index);
    if (line.startsWith(EventWriter.LOGIN)) {
      List<String> login = FieldLines.read(line).get(0);
      return new Event.LoggedIn(id, time, actor, login.get(1), login.get(2));
    }
    EntryChange change = new EntryChange(state(line), state(lines.get(2 * index + 1)));
    EntryState before = change.before();
    EntryState after = change.after();
    return switch (change.key().topic()) {
      case USER -> new Event.UserChanged(id, time, actor, user(before), user(after));
      case GROUP -> new Event.GroupChanged(id, time, actor, group(before), group(after));
      case ROLE -> new Event.RoleChanged(id, time, actor, role(before), role(after));
      default -> new Event.ResourceChanged(id, time, actor, resource(before), resource(after));
    };
  }

  private static @Nullable EntryState state(String line) {
    return line.isEmpty() ? null : EntryState.parse(line);
  }

  private static @Nullable User user(@Nullable EntryState state) {
    return state == null
        ? null
        : new User(
            state.key().id(),
            state.name(),
            state.text("alias"),
            state.text("description"),
            Boolean.parseBoolean(state.text("enabled")),
            state.text("extended"),
            state.list("groupIds"),
            state.list("roleIds"));
  }

  private static @Nullable Group group(@Nullable EntryState state) {
    return state == null
        ? null
        : new Group(
            state.key().id(),
            state.text("parentId"),
            state.name(),
            state.text("alias"),
            state.text("description"),
            state.text("code"),
            state.roles());
  }

  private static @Nullable Role role(@Nullable EntryState state) {
    return state == null
        ? null
        : new Role(
            state.key().id(),
            state.name(),
            state.text("alias"),
            state.text("description"),
            state.text("groupId"),
            state.text("systemId"),
            state.list("functionIds"));
  }

  private static @Nullable ResourceState resource(@Nullable EntryState state) {
    return state == null
        ? null
        : new ResourceState(
            state.key().id(),
            state.text("parentId"),
            state.name(),
            Objects.requireNonNullElse(state.text("type"), ""),
            state.text("ownerId"),
            Boolean.parseBoolean(state.text("inherits")),
            state.grants());
  }
}
