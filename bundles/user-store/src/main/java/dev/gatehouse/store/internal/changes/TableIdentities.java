package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a job has replaced the table of users, groups or roles since its last whole review.
 * Dropping or swapping a table takes its triggers away, so nothing else says that its rows were
 * inserted anew. The identities are kept in {@code gh_counter}, as no node may be running then.
 */
final class TableIdentities {
  /**
   * The server's own numbers, which mean nothing but that they are the same or not.
   *
   * @param trigger 0 if the table lacks ours
   */
  private record Identity(long table, long trigger) {}

  private record Comparison(@Nullable Identity stored, Identity found) {
    /** A rebuilt table gets a new number too, but keeps its trigger, which has told all. */
    boolean isWatched() {
      return stored != null && found.trigger() != 0 && found.trigger() == stored.trigger();
    }
  }

  private static final String POSTGRESQL =
      """
      SELECT COALESCE(pg_relation_filenode('%1$s'), '%1$s'::regclass::oid),
        (SELECT oid FROM pg_trigger WHERE tgrelid = '%1$s'::regclass AND tgname = 'gh_%1$s')""";

  private static final String MARIADB =
      """
      SELECT
        (SELECT ROUND(UNIX_TIMESTAMP(MAX(create_time))) FROM information_schema.tables
          WHERE table_schema = DATABASE() AND table_name = '%1$s'),
        (SELECT ROUND(UNIX_TIMESTAMP(MAX(created)) * 100) FROM information_schema.triggers
          WHERE event_object_schema = DATABASE() AND event_object_table = '%1$s'
            AND trigger_name = 'gh_%1$s_insert')""";

  private final Session snapshot;
  private final @Nullable String query;
  private final Map<Topic, Comparison> compared = new EnumMap<>(Topic.class);
  private final Map<Topic, Identity> unstored = new EnumMap<>(Topic.class);

  TableIdentities(Session snapshot) {
    this.snapshot = snapshot;
    query =
        switch (snapshot.engine().product()) {
          case POSTGRESQL -> POSTGRESQL;
          case MARIADB, MYSQL -> MARIADB;
          case H2, ORACLE, DB2 -> null;
        };
  }

  /** Ask only after reading the table, which keeps it from being replaced meanwhile. */
  boolean isReplaced(Topic topic) {
    Comparison both = compare(topic);
    Identity stored = both.stored();
    return stored != null && stored.table() != both.found().table() && !both.isWatched();
  }

  /** Notes that every row of this table has been reviewed. */
  void reviewed(Topic topic) {
    Comparison both = compare(topic);
    if (query != null && !both.found().equals(both.stored()) && !both.isWatched()) {
      unstored.put(topic, both.found());
    }
  }

  /** The topics for which there is something to store. */
  IdsByTopic affected() {
    IdsByTopic ids = new IdsByTopic();
    unstored.keySet().forEach(topic -> ids.add(topic, null));
    return ids;
  }

  void store(Session session) {
    unstored.forEach(
        (topic, identity) -> {
          put(session, topic + "_TABLE", identity.table());
          put(session, topic + "_TRIGGER", identity.trigger());
        });
  }

  private static void put(Session session, String name, long value) {
    List<?> values = List.of(value, name);
    if (session.update("UPDATE gh_counter SET c_value = ? WHERE c_name = ?", values) == 0) {
      session.update("INSERT INTO gh_counter (c_value, c_name) VALUES (?, ?)", values);
    }
  }

  private Comparison compare(Topic topic) {
    return compared.computeIfAbsent(topic, this::read);
  }

  private Comparison read(Topic topic) {
    if (query == null) {
      return new Comparison(null, new Identity(0, 0));
    }
    List<TextRow> stored =
        snapshot.list(
            "SELECT a.c_value, b.c_value FROM gh_counter a, gh_counter b"
                + " WHERE a.c_name = ? AND b.c_name = ?",
            List.of(topic + "_TABLE", topic + "_TRIGGER"));
    TextRow found =
        snapshot.list(query.formatted(MirroredTable.of(topic).sqlName()), List.of()).get(0);
    return new Comparison(stored.isEmpty() ? null : identity(stored.get(0)), identity(found));
  }

  private static Identity identity(TextRow row) {
    return new Identity(
        row.get(0) == null ? 0 : row.number(0), row.get(1) == null ? 0 : row.number(1));
  }
}
