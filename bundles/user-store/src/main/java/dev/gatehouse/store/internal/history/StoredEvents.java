package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.event.Event;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.EventLog;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The event log in {@code gh_event} and {@code gh_listener}. */
public final class StoredEvents implements EventLog {
  private static final String LOGIN_ACTION = "login.";
  private static final String UNNUMBERED = "SELECT c_id, c_count FROM gh_event WHERE c_last = 0";
  private static final int AT_ONCE = 500;
  private static final int LONGEST_FAILURE = 2000;

  private final Database database;
  private final Consumer<Consumer<Session>> inWritersTurn;
  private final Runnable catchUp;
  private final String node;
  private final Duration retention;

  /**
   * Opens the log.
   *
   * @param inWritersTurn runs and commits work between two writes of the directory
   * @param catchUp brings this node's memory up to all that is committed
   */
  public StoredEvents(
      Database database,
      Consumer<Consumer<Session>> inWritersTurn,
      Runnable catchUp,
      String node,
      Duration retention) {
    this.database = database;
    this.inWritersTurn = inWritersTurn;
    this.catchUp = catchUp;
    this.node = node;
    this.retention = retention;
  }

  /** Adds an event to the transaction if its audit entry is a login, by whatever method. */
  public static void addIfLogin(Session session, AuditLog.Entry entry) {
    if (entry.action().startsWith(LOGIN_ACTION)) {
      EventWriter events = new EventWriter(session, entry.caller());
      events.addLogin(entry.target(), entry.action().substring(LOGIN_ACTION.length()));
      events.finish();
    }
  }

  @Override
  public void enrol(String listener) {
    TextRules.require("listener", listener, TextRules.SHORT);
    List<Bookmark> known = bookmarks();
    if (known.stream().anyMatch(bookmark -> bookmark.listener().equals(listener))) {
      return;
    }
    Consumer<Session> insert =
        session ->
            session.update(
                "INSERT INTO gh_listener (c_name, c_heard) VALUES (?, ?)",
                List.of(listener, newest(session)));
    try {
      if (known.isEmpty()) {
        // A write under way has found no listener, and would commit later without its events.
        inWritersTurn.accept(insert);
      } else {
        database.execute(insert);
      }
    } catch (DatabaseException e) {
      if (e.reason() != DatabaseException.Reason.DUPLICATE) {
        throw e;
      }
    }
  }

  @Override
  public List<Bookmark> bookmarks() {
    number();
    return database.session(
        session -> {
          List<TextRow> rows =
              session.list("SELECT c_name, c_heard, c_node, c_failure FROM gh_listener", List.of());
          long newest = rows.isEmpty() ? 0 : newest(session);
          return rows.stream()
              .map(row -> bookmark(session, row, newest))
              .sorted(Comparator.comparing(Bookmark::listener))
              .toList();
        });
  }

  private static Bookmark bookmark(Session session, TextRow row, long newest) {
    long heard = row.number(1);
    List<TextRow> next = heard < newest ? rowsAfter(session, "c_time", heard, 1) : List.of();
    return new Bookmark(
        row.text(0),
        heard,
        Math.max(0, newest - heard),
        next.isEmpty() ? null : Instant.ofEpochMilli(next.get(0).number(0)),
        row.get(2),
        row.get(3));
  }

  @Override
  public List<Numbered> after(long number) {
    List<Numbered> events = database.session(session -> read(session, number));
    // A listener that asks about what it hears of must find it.
    catchUp.run();
    return events;
  }

  private static List<Numbered> read(Session session, long number) {
    long newest = newest(session);
    List<Numbered> events = new ArrayList<>();
    long reached = number;
    for (TextRow stored : rowsAfter(session, EventRow.COLUMNS, number, 20)) {
      EventRow row = EventRow.of(stored);
      if (row.first() > reached + 1) {
        events.add(missed(reached, row.first() - 1));
      }
      for (long next = Math.max(reached + 1, row.first()); next <= row.last(); next++) {
        events.add(new Numbered(next, row.event(next)));
      }
      reached = row.last();
    }
    return events.isEmpty() && newest > number ? List.of(missed(number, newest)) : events;
  }

  private static Numbered missed(long heard, long last) {
    String id = "missed-" + (heard + 1) + "-" + last;
    return new Numbered(
        last, new Event.Missed(id, Instant.now(), Caller.system("store").name(), last - heard));
  }

  @Override
  public boolean move(String listener, long from, long to, @Nullable String failure) {
    return database.write(
        session ->
            session.update(
                    "UPDATE gh_listener SET c_heard = ?, c_node = ?, c_failure = ?"
                        + " WHERE c_name = ? AND c_heard = ?",
                    Arrays.asList(
                        to,
                        node,
                        failure == null ? null : TextRules.fitted(failure, LONGEST_FAILURE),
                        listener,
                        from))
                > 0);
  }

  @Override
  public boolean forget(String listener) {
    return TextRules.storable(listener)
        && database.write(
            session ->
                session.update("DELETE FROM gh_listener WHERE c_name = ?", List.of(listener)) > 0);
  }

  /** Deletes the events that all have heard, and those that are too old at this time. */
  public void purge(Instant now) {
    number();
    database.session(
        session -> {
          session.bePatient();
          // The newest first, so that a listener which enrols meanwhile starts after it.
          long heardByAll = newest(session);
          for (TextRow row : session.list("SELECT c_heard FROM gh_listener", List.of())) {
            heardByAll = Math.min(heardByAll, row.number(0));
          }
          String upTo =
              session
                  .list(
                      "SELECT MAX(c_last) FROM gh_event WHERE c_last > 0 AND (c_last <= ? OR c_time < ?)",
                      List.of(heardByAll, now.minus(retention).toEpochMilli()))
                  .get(0)
                  .get(0);
          if (upTo != null) {
            session.update(
                "DELETE FROM gh_event WHERE c_last > 0 AND c_last <= ?",
                List.of(Long.valueOf(upTo)));
            session.commit();
          }
          return true;
        });
  }

  /**
   * Numbers the rows that have been committed since. Writers of the directory take turns, so their
   * rows keep the order of their commits, and so does a login after the change that allowed it.
   */
  private void number() {
    boolean more = true;
    while (more) {
      more = database.session(StoredEvents::numberSome);
    }
  }

  private static boolean numberSome(Session session) {
    Dialect dialect = session.engine().dialect();
    if (session.list(UNNUMBERED + dialect.firstRows(1), List.of()).isEmpty()) {
      return false;
    }
    session.update("UPDATE gh_counter SET c_value = c_value WHERE c_name = 'EVENT'", List.of());
    long last = newest(session);
    List<TextRow> rows =
        session.list(UNNUMBERED + " ORDER BY c_id" + dialect.firstRows(AT_ONCE), List.of());
    for (TextRow row : rows) {
      last += row.number(1);
      session.batch("UPDATE gh_event SET c_last = ? WHERE c_id = ?", List.of(last, row.number(0)));
    }
    session.update("UPDATE gh_counter SET c_value = ? WHERE c_name = 'EVENT'", List.of(last));
    session.commit();
    return rows.size() == AT_ONCE;
  }

  private static long newest(Session session) {
    return session
        .list("SELECT c_value FROM gh_counter WHERE c_name = 'EVENT'", List.of())
        .get(0)
        .number(0);
  }

  private static List<TextRow> rowsAfter(Session session, String columns, long number, int most) {
    return session.list(
        ("SELECT " + columns + " FROM gh_event WHERE c_last > ? ORDER BY c_last")
            + session.engine().dialect().firstRows(most),
        List.of(number));
  }
}
