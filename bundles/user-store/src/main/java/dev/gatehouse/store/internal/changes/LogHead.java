package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Engine;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.schema.Migrations;
import java.util.List;
import org.apache.ibatis.exceptions.PersistenceException;
import org.jspecify.annotations.Nullable;

/**
 * Where the database stands. It is read by one statement, and so at one moment.
 *
 * @param batch the newest batch of the change log
 * @param receipt that batch's own id, if it is still in the log
 * @param server differs on another server, and after a restart of the same
 * @param now the database's clock, in milliseconds since 1970
 */
record LogHead(
    long batch,
    @Nullable String receipt,
    boolean inboxEmpty,
    String server,
    int schemaVersion,
    long now) {

  private static final String SELECT =
      """
      SELECT c_value,
        (SELECT c_id FROM gh_change WHERE c_batch = c.c_value AND c_position = 0),
        CASE WHEN EXISTS (SELECT 1 FROM gh_inbox) THEN 0 ELSE 1 END,
        (SELECT MAX(c_version) FROM gh_schema), %s, %s, %s, %s
      FROM gh_counter c WHERE c_name = 'BATCH'""";

  /** PostgreSQL's restore adds the keys last. A row of ours written before that could break it. */
  private static final String KEYS_PRESENT =
      """
      (SELECT CASE WHEN COUNT(*) = 6 THEN 1 ELSE 0 END FROM pg_index WHERE indisprimary
        AND indrelid IN ('gh_counter'::regclass, 'gh_document'::regclass, 'gh_grant'::regclass,
          'gh_lease'::regclass, 'gh_token'::regclass, 'gh_user_origin'::regclass))""";

  /** Refuses a server that is read-only or in the middle of a restore, as if it were away. */
  static LogHead read(Session session) {
    Engine engine = session.engine();
    String whole = engine.product() == Dialect.POSTGRESQL ? KEYS_PRESENT : "1";
    List<TextRow> rows;
    try {
      rows =
          session.list(
              SELECT.formatted(engine.serverRun(), engine.now(), engine.readOnly(), whole),
              List.of());
    } catch (PersistenceException e) {
      throw DatabaseException.lacksTable(e) ? DatabaseException.incomplete(e) : e;
    }
    if (rows.isEmpty() || rows.get(0).get(3) == null || !rows.get(0).isSet(7)) {
      throw DatabaseException.incomplete(null);
    }
    TextRow row = rows.get(0);
    if (row.isSet(6)) {
      throw DatabaseException.readOnly();
    }
    return new LogHead(
        row.number(0), row.get(1), row.isSet(2), row.text(4), (int) row.number(3), row.number(5));
  }

  /** Why this program cannot use the schema; null if it can. */
  @Nullable String schemaProblem() {
    if (schemaVersion == Migrations.VERSION) {
      return null;
    }
    return "The database has schema version %d, and this node knows version %d (%s)"
        .formatted(
            schemaVersion,
            Migrations.VERSION,
            schemaVersion > Migrations.VERSION
                ? "upgrade this node"
                : "restart one node, which migrates it");
  }
}
