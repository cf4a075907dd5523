package dev.gatehouse.store.internal.state;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.Texts;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The audit log in {@code gh_audit}. Over-long values are cut, so that no event is refused. */
public final class StoredAudit implements AuditLog {
  private static final int DETAIL_LENGTH = 65_536;
  private static final int PURGED_AT_ONCE = 10_000;

  private final Database database;
  private final String node;
  private final BiConsumer<Session, Entry> alongside;

  /** The consumer adds to the transaction of each event that is recorded by itself. */
  public StoredAudit(Database database, String node, BiConsumer<Session, Entry> alongside) {
    this.alongside = alongside;
    this.database = database;
    this.node = node;
  }

  @Override
  public void record(Caller caller, String action, String target, String detail) {
    database.execute(
        session -> {
          append(session, caller, action, target, detail);
          alongside.accept(session, new Entry(caller, action, target, detail));
        });
  }

  /** Adds an event to a transaction. */
  public void append(Session session, Caller caller, String action, String target, String detail) {
    appendWhole(
        session, new Entry(caller, action, target, Texts.fitted(detail, DETAIL_LENGTH)), null);
  }

  /** Adds an event about a named entry. A detail too long for one event goes on in further ones. */
  public void appendWhole(Session session, Entry entry, @Nullable String name) {
    String detail = entry.detail();
    int from = 0;
    do {
      int end = Math.min(detail.length(), from + DETAIL_LENGTH);
      int space = detail.lastIndexOf(' ', end - 1);
      if (end < detail.length() && space > from) {
        end = space + 1;
      }
      session.batch(
          "INSERT INTO gh_audit (c_time, c_node, c_actor, c_action, c_target, c_name, c_detail)"
              + " VALUES (?, ?, ?, ?, ?, ?, ?)",
          Arrays.asList(
              System.currentTimeMillis(),
              node,
              fitted(entry.caller().name()),
              fitted(entry.action()),
              fitted(entry.target()),
              name == null ? null : fitted(name),
              Texts.fitted(detail.substring(from, end), DETAIL_LENGTH)));
      from = end;
    } while (from < detail.length());
  }

  @Override
  public Page<Event> search(Filter filter, PageRequest page) {
    Map<String, Object> conditions = conditions(filter);
    long cursor = cursor(page);
    return database.session(
        session -> {
          session.bePatient();
          long total = select(session, "COUNT(*)", conditions, "").get(0).number(0);
          conditions.put("c_id < ?", cursor);
          List<Event> events =
              select(
                      session,
                      "c_id, c_time, c_node, c_actor, c_action, c_target, c_name, c_detail",
                      conditions,
                      " ORDER BY c_id DESC"
                          + session.engine().dialect().firstRows(page.limit() + 1))
                  .stream()
                  .map(StoredAudit::event)
                  .toList();
          if (events.size() <= page.limit()) {
            return new Page<>(events, total, null);
          }
          String next = Long.toString(events.get(page.limit() - 1).id());
          return new Page<>(events.subList(0, page.limit()), total, next);
        });
  }

  /** Deletes the events from before this time, in transactions of bounded size. */
  public void purge(Instant time) {
    boolean more = true;
    while (more) {
      more = database.write(session -> purgeSome(session, time.toEpochMilli()));
    }
  }

  private static boolean purgeSome(Session session, long time) {
    session.bePatient();
    List<TextRow> oldest =
        select(
            session,
            "c_time",
            Map.of("c_time < ?", time),
            " ORDER BY c_time" + session.engine().dialect().firstRows(PURGED_AT_ONCE));
    if (!oldest.isEmpty()) {
      long last = oldest.get(oldest.size() - 1).number(0);
      session.update("DELETE FROM gh_audit WHERE c_time <= ?", List.of(last));
    }
    return oldest.size() == PURGED_AT_ONCE;
  }

  private static Map<String, Object> conditions(Filter filter) {
    Map<String, Object> conditions = new LinkedHashMap<>();
    if (filter.actor() != null) {
      conditions.put("c_actor = ?", fitted(filter.actor()));
    }
    if (filter.action() != null) {
      conditions.put("c_action LIKE ? ESCAPE '!'", Texts.startingWith(fitted(filter.action())));
    }
    if (filter.target() != null) {
      conditions.put("c_target = ?", fitted(filter.target()));
    }
    if (filter.from() != null) {
      conditions.put("c_time >= ?", millis(filter.from()));
    }
    if (filter.to() != null) {
      conditions.put("c_time < ?", millis(filter.to()));
    }
    return conditions;
  }

  /** An instant can lie beyond what milliseconds in a long express. */
  private static long millis(Instant time) {
    Instant latest = Instant.ofEpochMilli(Long.MAX_VALUE);
    return time.isBefore(Instant.EPOCH) ? 0 : (time.isAfter(latest) ? latest : time).toEpochMilli();
  }

  private static long cursor(PageRequest page) {
    String cursor = page.cursor();
    if (cursor == null) {
      return Long.MAX_VALUE;
    }
    if (!cursor.matches("\\d{1,18}")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "cursor", "cursor must be the \"next\" value of an earlier page");
    }
    return Long.parseLong(cursor);
  }

  private static List<TextRow> select(
      Session session, String columns, Map<String, Object> conditions, String tail) {
    String where =
        conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions.keySet());
    return session.list(
        "SELECT " + columns + " FROM gh_audit" + where + tail, List.copyOf(conditions.values()));
  }

  private static Event event(TextRow row) {
    return new Event(
        row.number(0),
        Instant.ofEpochMilli(row.number(1)),
        row.text(2),
        row.text(3),
        row.text(4),
        row.text(5),
        row.get(6),
        row.text(7));
  }

  private static String fitted(String value) {
    return Texts.fitted(value, Texts.SHORT);
  }
}
