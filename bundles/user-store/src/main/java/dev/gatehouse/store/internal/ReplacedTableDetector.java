package dev.gatehouse.store.internal;

import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.util.List;

/**
 * Notices tables that were dropped, created anew or emptied, as a restore and some jobs do. No
 * trigger tells of that, and the change log may be among them.
 */
final class ReplacedTableDetector {
  private static final List<String> OWN =
      List.of(
          "gh_counter",
          "gh_document",
          "gh_grant",
          "gh_group_origin",
          "gh_holder",
          "gh_resource",
          "gh_role_origin",
          "gh_token",
          "gh_user_origin");

  private final Database database;
  private final ChangeFollower follower;
  private final Runnable reconcile;
  private List<TextRow> own;
  private List<TextRow> directory;
  private boolean reconcileAgain;

  ReplacedTableDetector(Database database, ChangeFollower follower, Runnable reconcile) {
    this.database = database;
    this.follower = follower;
    this.reconcile = reconcile;
    own = database.session(ReplacedTableDetector::identifyOwn);
    directory = database.session(ReplacedTableDetector::identifyDirectory);
  }

  void look() {
    List<TextRow> ownNow = database.session(ReplacedTableDetector::identifyOwn);
    List<TextRow> directoryNow = database.session(ReplacedTableDetector::identifyDirectory);
    int tables = directory.size();
    if (directoryNow.size() < tables) {
      // The poll reads none of the eight tables, and would go on vouching for memory.
      follower.awaitTables(session -> identifyDirectory(session).size() >= tables);
      reconcileAgain = true;
      return;
    }
    boolean replaced = !directoryNow.equals(directory);
    if (!ownNow.equals(own) || (replaced && !follower.settled())) {
      follower.unsettle();
    }
    own = ownNow;
    if (!follower.settled()) {
      follower.reload();
    }
    // A table's rows follow a moment after the table.
    if (replaced || reconcileAgain) {
      reconcile.run();
    }
    directory = directoryNow;
    reconcileAgain = replaced;
  }

  private static List<TextRow> identifyOwn(Session session) {
    return identify(session, OWN, "relfilenode", "create_time");
  }

  /** PostgreSQL's restore creates triggers after the rows; MariaDB's TRUNCATE fires none. */
  private static List<TextRow> identifyDirectory(Session session) {
    return identify(
        session,
        MirroredTable.DIRECTORY.stream().map(MirroredTable::sqlName).toList(),
        "oid, (SELECT COUNT(*) FROM pg_trigger WHERE tgrelid = pg_class.oid)",
        "create_time, table_rows = 0");
  }

  private static List<TextRow> identify(
      Session session, List<String> tables, String postgreSql, String mariaDb) {
    String among = " IN ('" + String.join("', '", tables) + "') ORDER BY 1";
    String sql =
        switch (session.engine().product()) {
          case POSTGRESQL ->
              "SELECT relname, "
                  + postgreSql
                  + " FROM pg_class WHERE pg_table_is_visible(oid) AND relname"
                  + among;
          case MARIADB, MYSQL ->
              "SELECT table_name, "
                  + mariaDb
                  + " FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name"
                  + among;
          case H2, ORACLE, DB2 -> null;
        };
    return sql == null ? List.of() : session.list(sql, List.of());
  }
}
