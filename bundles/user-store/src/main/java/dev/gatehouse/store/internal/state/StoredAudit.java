package dev.gatehouse.store.internal.state;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.names.AuditReader;
import dev.gatehouse.store.internal.names.DetailNames;
import dev.gatehouse.store.internal.names.StoredName;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The audit log in {@code gh_audit}. Over-long values are cut, so that no event is refused. */
public final class StoredAudit implements AuditLog {
  private static final int DETAIL_LENGTH = 65_536;
  private static final int PURGED_AT_ONCE = 10_000;

  private final Database database;
  private final String node;
  private final BiConsumer<Session, Entry> alongside;
  private final AuditReader reader;

  /** The consumer adds to the transaction of each event that is recorded by itself. */
  public StoredAudit(
      Database database,
      String node,
      BiConsumer<Session, Entry> alongside,
      Supplier<? extends Snapshot> snapshot) {
    reader = new AuditReader(database, snapshot);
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
        session, new Entry(caller, action, target, TextRules.fitted(detail, DETAIL_LENGTH)), null);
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
              TextRules.fitted(detail.substring(from, end), DETAIL_LENGTH)));
      from = end;
    } while (from < detail.length());
    DetailNames.ofTarget(System.currentTimeMillis(), entry.action(), entry.target(), detail)
        .ifPresent(stated -> stated.insert(session));
  }

  @Override
  public Page<Event> search(Filter filter, PageRequest page) {
    return reader.search(filter, page);
  }

  @Override
  public void read(Filter filter, Consumer<List<Event>> consumer) {
    reader.read(filter, consumer);
  }

  /** Deletes the events from before this time, in transactions of bounded size. */
  public void purge(Instant time) {
    boolean more = true;
    while (more) {
      more = database.write(session -> purgeSome(session, time.toEpochMilli()));
    }
    database.execute(session -> StoredName.purge(session, time.toEpochMilli()));
  }

  private static boolean purgeSome(Session session, long time) {
    session.bePatient();
    List<TextRow> oldest =
        session.list(
            "SELECT c_time FROM gh_audit WHERE c_time < ? ORDER BY c_time"
                + session.engine().dialect().firstRows(PURGED_AT_ONCE),
            List.of(time));
    if (!oldest.isEmpty()) {
      long last = oldest.get(oldest.size() - 1).number(0);
      session.update("DELETE FROM gh_audit WHERE c_time <= ?", List.of(last));
    }
    return oldest.size() == PURGED_AT_ONCE;
  }

  private static String fitted(String value) {
    return TextRules.fitted(value, TextRules.SHORT);
  }
}
