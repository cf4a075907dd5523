package dev.gatehouse.store.internal.names;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.host.state.AuditLog.Event;
import dev.gatehouse.host.state.AuditLog.Filter;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Searches the audit log, and puts names to its ids. */
public final class AuditReader {
  /** Few enough to hold in memory even if each has the longest detail. */
  private static final int AT_ONCE = 250;

  /** Many, because a database may sort all that match to find the newest. */
  private static final int IDS_AT_ONCE = 20_000;

  private final Database database;
  private final Supplier<? extends Snapshot> snapshot;

  public AuditReader(Database database, Supplier<? extends Snapshot> snapshot) {
    this.database = database;
    this.snapshot = snapshot;
  }

  public Page<Event> search(Filter filter, PageRequest page) {
    long cursor = cursor(page);
    AuditQuery query = query(filter);
    if (query.isExact()) {
      long total = database.session(query::count);
      List<Long> ids = idsBefore(query, cursor, page.limit() + 1);
      boolean more = ids.size() > page.limit();
      return new Page<>(
          named(events(more ? ids.subList(0, page.limit()) : ids)),
          total,
          more ? Long.toString(ids.get(page.limit() - 1)) : null);
    }
    List<Event> events = new ArrayList<>();
    AtomicLong total = new AtomicLong();
    scan(
        query,
        some -> {
          total.addAndGet(some.size());
          some.stream()
              .filter(event -> event.id() < cursor)
              .limit(page.limit() + 1L - events.size())
              .forEach(events::add);
        });
    if (events.size() <= page.limit()) {
      return new Page<>(named(events), total.get(), null);
    }
    String next = Long.toString(events.get(page.limit() - 1).id());
    return new Page<>(named(events.subList(0, page.limit())), total.get(), next);
  }

  public void read(Filter filter, Consumer<List<Event>> reader) {
    scan(query(filter), some -> reader.accept(named(some)));
  }

  private AuditQuery query(Filter filter) {
    boolean ready = false;
    while (!ready) {
      ready = database.session(session -> DetailNames.readEarlier(session, snapshot.get()));
    }
    return database.session(
        session -> new AuditQuery(filter, session, new NameLookup(session, snapshot.get())));
  }

  /** Holds no connection while the reader works, however slow it is. */
  private void scan(AuditQuery query, Consumer<List<Event>> reader) {
    List<Long> ids = idsBefore(query, Long.MAX_VALUE, IDS_AT_ONCE);
    while (!ids.isEmpty()) {
      for (int from = 0; from < ids.size(); from += AT_ONCE) {
        List<Event> some = events(ids.subList(from, Math.min(ids.size(), from + AT_ONCE)));
        reader.accept(some.stream().filter(query::keeps).toList());
      }
      ids =
          ids.size() < IDS_AT_ONCE
              ? List.of()
              : idsBefore(query, ids.get(IDS_AT_ONCE - 1), IDS_AT_ONCE);
    }
  }

  private List<Long> idsBefore(AuditQuery query, long id, int limit) {
    return database.session(session -> query.idsBefore(session, id, limit));
  }

  private List<Event> events(List<Long> ids) {
    return database.session(session -> AuditQuery.events(session, ids));
  }

  private List<Event> named(List<Event> events) {
    return database.session(session -> new NameLookup(session, snapshot.get()).named(events));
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
}
