package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.util.List;

/**
 * PostgreSQL's TRUNCATE ignores snapshots: to an older one, a table that was truncated and reloaded
 * looks empty. Nor may we wait for its lock while holding others, or the job could be picked as the
 * victim of a deadlock.
 */
final class TruncateGuard {
  private TruncateGuard() {}

  /** Keeps the eight tables as the snapshot sees them, or else reports the database as busy. */
  static void hold(Session snapshot) {
    if (snapshot.engine().product() != Dialect.POSTGRESQL) {
      return;
    }
    List<String> tables = MirroredTable.DIRECTORY.stream().map(MirroredTable::sqlName).toList();
    snapshot.update(
        "LOCK TABLE " + String.join(", ", tables) + " IN ACCESS SHARE MODE NOWAIT", List.of());
    String replaced =
        "SELECT relname FROM pg_class WHERE oid = ANY (?::regclass[])"
            + " AND relfilenode <> pg_relation_filenode(oid)";
    if (!snapshot.list(replaced, List.of("{" + String.join(",", tables) + "}")).isEmpty()) {
      throw DatabaseException.busy();
    }
  }
}
