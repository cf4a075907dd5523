package dev.gatehouse.store.internal.names;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.state.AuditLog.Event;
import dev.gatehouse.host.state.AuditLog.Filter;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.names.NameLookup.ActorSpan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A filter of the audit log as SQL, with its names turned into ids. */
final class AuditQuery {
  private static final int MOST_NAMESAKES = 400;

  /** What the filter {@code about} stands for. */
  private record Subject(String text, Set<NamedId> ids, Set<ActorSpan> actors) {
    boolean isIn(Event event) {
      long time = event.time().toEpochMilli();
      return event.target().equals(text)
          || ids.contains(NamedId.ofTarget(event.action(), event.target()))
          || actors.stream()
              .anyMatch(
                  span ->
                      span.actor().equals(event.actor())
                          && span.from() <= time
                          && time <= span.to())
          || DetailIds.in(event.action(), event.detail()).stream()
              .anyMatch(mention -> ids.contains(mention.id()));
    }
  }

  private final NameLookup names;
  private final List<String> conditions = new ArrayList<>();
  private final List<Object> values = new ArrayList<>();
  private final List<Subject> subjects = new ArrayList<>();

  AuditQuery(Filter filter, Session session, NameLookup names) {
    this.names = names;
    if (filter.from() != null) {
      conditions.add(bind("c_time >= ?", millis(filter.from())));
    }
    if (filter.to() != null) {
      conditions.add(bind("c_time < ?", millis(filter.to())));
    }
    if (!conditions.isEmpty()) {
      boundIds(session);
    }
    if (filter.actor() != null) {
      String actor = fitted(filter.actor());
      Set<ActorSpan> spans = actors(actor, calledOrWithId("actor", actor));
      // The first condition lets the database use its index.
      conditions.add(
          in(
              "c_actor",
              spans.stream().map(span -> fitted(span.actor())).collect(Collectors.toSet())));
      conditions.add(byAny(spans));
    }
    if (filter.action() != null) {
      conditions.add(
          bind("c_action LIKE ? ESCAPE '!'", TextRules.startingWith(fitted(filter.action()))));
    }
    if (filter.target() != null) {
      String target = fitted(filter.target());
      conditions.add(targeting(target, called("target", target)));
    }
    if (filter.about() != null) {
      about(fitted(filter.about()));
    }
  }

  /** Whether the database's answer is final. If not, {@link #keeps} has the last word. */
  boolean isExact() {
    return subjects.isEmpty();
  }

  boolean keeps(Event event) {
    return subjects.stream().allMatch(subject -> subject.isIn(event));
  }

  long count(Session session) {
    return select(session, "COUNT(*)", Long.MAX_VALUE, "").get(0).number(0);
  }

  /** The ids of the newest events before the one with this id. An index often has them. */
  List<Long> idsBefore(Session session, long id, int limit) {
    String tail = " ORDER BY c_id DESC" + session.engine().dialect().firstRows(limit);
    return select(session, "c_id", id, tail).stream().map(row -> row.number(0)).toList();
  }

  /** The events as they are stored, newest first. One that was purged meanwhile is left out. */
  static List<Event> events(Session session, List<Long> ids) {
    if (ids.isEmpty()) {
      return List.of();
    }
    session.bePatient();
    return session
        .list(
            "SELECT c_id, c_time, c_node, c_actor, c_action, c_target, c_name, c_detail"
                + (" FROM gh_audit WHERE c_id IN " + placeholders(ids)),
            ids)
        .stream()
        .map(AuditQuery::event)
        .sorted(Comparator.comparingLong(Event::id).reversed())
        .toList();
  }

  /**
   * A database that walks the log in the order of its ids would look for a time in all of it. The
   * count makes it take these bounds from the index of times.
   */
  private void boundIds(Session session) {
    String columns = "COALESCE(MIN(c_id), 0), COALESCE(MAX(c_id), 0), COUNT(*)";
    TextRow bounds = select(session, columns, Long.MAX_VALUE, "").get(0);
    conditions.add(bind("c_id BETWEEN ? AND ?", bounds.number(0), bounds.number(1)));
  }

  private void about(String text) {
    Set<NamedId> ids = calledOrWithId("about", text);
    Subject subject = new Subject(text, ids, actors(text, ids));
    subjects.add(subject);
    List<String> ways = new ArrayList<>(List.of(byAny(subject.actors()), targetIn(idsOf(ids))));
    for (String id : idsOf(ids)) {
      ways.add(bind("c_detail LIKE ? ESCAPE '!'", "%" + TextRules.startingWith(id)));
    }
    conditions.add(anyOf(ways));
  }

  private Set<NamedId> called(String field, String name) {
    Set<NamedId> ids = names.called(name);
    if (ids.size() > MOST_NAMESAKES) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          field,
          "More than " + MOST_NAMESAKES + " entries have had this name; give an id as " + field);
    }
    return ids;
  }

  private Set<NamedId> calledOrWithId(String field, String text) {
    Set<NamedId> ids = new HashSet<>(called(field, text));
    Stream.of(NamedKind.values()).forEach(kind -> ids.add(new NamedId(kind, text)));
    return ids;
  }

  private Set<ActorSpan> actors(String text, Set<NamedId> ids) {
    Set<ActorSpan> spans = new HashSet<>(Set.of(new ActorSpan(text, 0, Long.MAX_VALUE)));
    ids.forEach(id -> spans.addAll(names.asActor(id)));
    return spans;
  }

  private String byAny(Set<ActorSpan> spans) {
    List<String> ways = new ArrayList<>();
    for (ActorSpan span : spans) {
      ways.add(
          bind(
              "(c_actor = ? AND c_time BETWEEN ? AND ?)",
              fitted(span.actor()),
              span.from(),
              span.to()));
    }
    return anyOf(ways);
  }

  /** The first half lets the database use its index. */
  private String targeting(String text, Set<NamedId> ids) {
    Set<String> all = new HashSet<>(idsOf(ids));
    all.add(text);
    String indexed = targetIn(all);
    List<String> ways = new ArrayList<>(List.of(bind("c_target = ?", text)));
    ids.stream()
        .collect(Collectors.groupingBy(NamedId::kind))
        .forEach(
            (kind, ofKind) -> {
              List<String> actions =
                  kind.actionPrefixes().stream()
                      .map(start -> "c_action LIKE '" + start + "%'")
                      .toList();
              ways.add("(" + targetIn(idsOf(ofKind)) + " AND " + anyOf(actions) + ")");
            });
    return indexed + " AND " + anyOf(ways);
  }

  private String targetIn(Set<String> ids) {
    return in("c_target", ids);
  }

  private String in(String column, Set<String> texts) {
    return bind(column + " IN " + placeholders(texts), texts.toArray());
  }

  private static String placeholders(Collection<?> values) {
    return "(?" + ", ?".repeat(values.size() - 1) + ")";
  }

  /** Parts must be bound in the order in which they stand in the statement. */
  private String bind(String sql, Object... parameters) {
    values.addAll(List.of(parameters));
    return sql;
  }

  /** Leaves out a condition that says nothing: with any at all, H2 counts row by row. */
  private List<TextRow> select(Session session, String columns, long before, String tail) {
    List<String> all = new ArrayList<>(conditions);
    List<Object> bound = new ArrayList<>(values);
    if (before != Long.MAX_VALUE) {
      all.add("c_id < ?");
      bound.add(before);
    }
    String where = all.isEmpty() ? "" : " WHERE " + String.join(" AND ", all);
    session.bePatient();
    return session.list("SELECT " + columns + " FROM gh_audit" + where + tail, bound);
  }

  private static Set<String> idsOf(Collection<NamedId> ids) {
    return ids.stream().map(id -> fitted(id.id())).collect(Collectors.toSet());
  }

  private static String anyOf(List<String> conditions) {
    return "(" + String.join(" OR ", conditions) + ")";
  }

  /** An instant can lie beyond what milliseconds in a long express. */
  private static long millis(Instant time) {
    Instant latest = Instant.ofEpochMilli(Long.MAX_VALUE);
    return time.isBefore(Instant.EPOCH) ? 0 : (time.isAfter(latest) ? latest : time).toEpochMilli();
  }

  private static Event event(TextRow row) {
    return new Event(
        row.number(0),
        Instant.ofEpochMilli(row.number(1)),
        row.text(2),
        row.text(3),
        null,
        row.text(4),
        row.text(5),
        row.get(6),
        row.text(7),
        row.text(7));
  }

  private static String fitted(String value) {
    return TextRules.fitted(value, TextRules.SHORT);
  }
}
