package dev.gatehouse.store.internal.history;

import dev.gatehouse.host.Caller;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Adds one actor's events to a transaction, many to a row of {@code gh_event}. It takes no lock, so
 * a login never waits for an import; {@link StoredEvents} numbers the rows once they are committed.
 * Each event is two lines: a change's entry before and after, or a login and an empty line.
 */
final class EventWriter {
  static final String LOGIN = "LOGIN";

  private static final int MOST_EVENTS = 500;
  private static final int ENOUGH_TEXT = 200_000;

  private final Session session;
  private final Caller actor;
  private final StringBuilder text = new StringBuilder();
  private int count;
  private @Nullable Boolean wanted;

  EventWriter(Session session, Caller actor) {
    this.session = session;
    this.actor = actor;
  }

  static boolean anyListener(Session session) {
    return session.list("SELECT COUNT(*) FROM gh_listener", List.of()).get(0).number(0) > 0;
  }

  void add(EntryChange change) {
    if (change.key().topic() != Topic.FUNCTION && isWanted()) {
      String before = line(change.before());
      String after = line(change.after());
      if (!before.equals(after)) {
        add(before, after);
      }
    }
  }

  void addLogin(String userId, String method) {
    if (isWanted()) {
      add(FieldLines.write(List.of(List.of(LOGIN, userId, method))), "");
    }
  }

  void finish() {
    if (count > 0) {
      session.update(
          "INSERT INTO gh_event (c_last, c_count, c_time, c_nonce, c_actor, c_lines)"
              + " VALUES (0, ?, ?, ?, ?, ?)",
          List.of(
              count,
              System.currentTimeMillis(),
              UUID.randomUUID().toString().replace("-", ""),
              TextRules.fitted(actor.name(), TextRules.SHORT),
              text.toString()));
      count = 0;
      text.setLength(0);
    }
  }

  private void add(String first, String second) {
    text.append(count++ == 0 ? "" : "\n").append(first).append('\n').append(second);
    if (count == MOST_EVENTS || text.length() > ENOUGH_TEXT) {
      finish();
    }
  }

  private boolean isWanted() {
    if (wanted == null) {
      wanted = anyListener(session);
    }
    return wanted;
  }

  private static String line(@Nullable EntryState state) {
    return state == null ? "" : state.without("password").line();
  }
}
