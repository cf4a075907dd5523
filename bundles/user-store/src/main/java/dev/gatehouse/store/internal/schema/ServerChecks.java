package dev.gatehouse.store.internal.schema;

import dev.gatehouse.store.Finding;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Engine;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the ways in which a server can be set up that break a promise of ours. */
public final class ServerChecks {
  /**
   * One way.
   *
   * @param query gives the tables that it affects, whose name stands for {@code %s} in the mend
   */
  private record Check(String code, String query, String problem, String mend) {}

  private static final Logger LOG = LoggerFactory.getLogger(ServerChecks.class);

  private static final String EIGHT =
      MirroredTable.DIRECTORY.stream().map(MirroredTable::sqlName).collect(Collectors.joining("|"));
  private static final String OURS = "'^(" + EIGHT + "|gh_.*)$'";
  private static final String POSTGRESQL_TABLES =
      "SELECT relname FROM pg_class c WHERE relkind IN ('r', 'p') AND pg_table_is_visible(oid)"
          + (" AND relname ~ " + OURS + " AND ");
  private static final String MARIADB_TABLES =
      "SELECT table_name FROM information_schema.tables t WHERE table_schema = DATABASE()"
          + (" AND table_type = 'BASE TABLE' AND table_name REGEXP " + OURS + " AND ");

  private static final List<Check> POSTGRESQL =
      List.of(
          new Check(
              "UNLOGGED_TABLE",
              POSTGRESQL_TABLES + "relpersistence = 'u'",
              "The table is unlogged, so a crash or a failover empties it.",
              "ALTER TABLE %s SET LOGGED"),
          new Check(
              "NO_PRIMARY_KEY",
              POSTGRESQL_TABLES
                  + """
                  (relreplident = 'n' OR (relreplident = 'd' AND NOT EXISTS
                    (SELECT 1 FROM pg_index WHERE indrelid = c.oid AND indisprimary)))
                  AND EXISTS (SELECT 1 FROM pg_publication_tables JOIN pg_publication USING (pubname)
                    WHERE (pubupdate OR pubdelete) AND tablename = c.relname
                      AND schemaname = (SELECT nspname FROM pg_namespace WHERE oid = c.relnamespace))""",
              "The table is published for logical replication but has no key, so the server refuses"
                  + " to change or delete its rows, and nothing in it can be revoked.",
              "ALTER TABLE %s REPLICA IDENTITY FULL"),
          new Check(
              "ROW_SECURITY",
              POSTGRESQL_TABLES + "row_security_active(oid)",
              "Row-level security applies to Gatehouse's account, and a row that it hides counts as"
                  + " removed.",
              "ALTER TABLE %s DISABLE ROW LEVEL SECURITY"));

  private static final List<Check> MARIADB =
      List.of(
          new Check(
              "NO_TRANSACTIONS",
              MARIADB_TABLES
                  + "engine NOT IN (SELECT engine FROM information_schema.engines"
                  + " WHERE transactions = 'YES')",
              "The table's engine has no transactions, so a failed write stays half done, and a"
                  + " check can see half of a change.",
              "ALTER TABLE %s ENGINE = InnoDB"),
          new Check(
              "STATEMENT_BINLOG",
              "SELECT 'gh_change' FROM DUAL WHERE @@log_bin AND @@global.binlog_format = 'STATEMENT'",
              "The binary log records statements, so the server refuses Gatehouse's writes.",
              "Set the server's binlog_format to ROW or MIXED, and restart the nodes."));

  private ServerChecks() {}

  /** What the doctor should say. */
  public static List<Finding> examine(Connection connection, Engine engine) throws SQLException {
    List<Finding> findings = new ArrayList<>();
    if (engine.knownServer()) {
      Ddl ddl = new Ddl(connection, engine);
      for (Check check : engine.product() == Dialect.POSTGRESQL ? POSTGRESQL : MARIADB) {
        for (String table : new TreeSet<>(ddl.values(check.query()))) {
          findings.add(
              new Finding(check.code(), table, check.problem(), check.mend().replace("%s", table)));
        }
      }
    }
    return findings;
  }

  /** For a node whose sessions are shared, and which has not adapted to that. */
  public static Finding sharedSessions(Engine engine) {
    return new Finding(
        "SHARED_SESSIONS",
        "gh_inbox",
        "A pooler lends this node's sessions to other clients between transactions, so their"
            + " changes may wait for the next reconciliation, and locks may be awaited for ever.",
        engine.product() == Dialect.POSTGRESQL
            ? "Restart the pooler and then this node, which adapts to it."
            : "Connect directly, or have the pooler keep one session for each connection.");
  }

  /** Logs if the server was told to acknowledge commits that it has not written to disk. */
  public static void warnOfLazyCommits(Connection connection, Engine engine) throws SQLException {
    if (!engine.knownServer()) {
      return;
    }
    boolean postgreSql = engine.product() == Dialect.POSTGRESQL;
    String name = postgreSql ? "fsync" : "innodb_flush_log_at_trx_commit";
    String query = postgreSql ? "SHOW " + name : "SELECT @@" + name;
    if (Set.of("off", "0", "2").containsAll(new Ddl(connection, engine).values(query))) {
      LOG.warn(
          "The database server can lose acknowledged writes in a crash; set its {} to {}",
          name,
          postgreSql ? "on" : "1");
    }
  }
}
