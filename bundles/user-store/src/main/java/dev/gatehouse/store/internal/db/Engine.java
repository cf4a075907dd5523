package dev.gatehouse.store.internal.db;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/**
 * The database at the other end.
 *
 * @param product what it really is, which decides on sessions, locks and triggers
 * @param dialect the SQL it is spoken to in, which differs only in H2's compatibility modes
 * @param pooled whether it is PostgreSQL behind a pooler in transaction mode, where nothing may be
 *     set for longer than a transaction
 */
public record Engine(Dialect product, Dialect dialect, boolean pooled) {
  private static final int H2_SNAPSHOT_ISOLATION = 6;

  static Engine of(Connection connection) throws SQLException {
    String name = connection.getMetaData().getDatabaseProductName();
    if (name.equals("H2")) {
      return new Engine(Dialect.H2, h2Mode(connection), false);
    }
    // MySQL's driver calls a MariaDB server MySQL, but its version gives it away.
    boolean mariaDb = connection.getMetaData().getDatabaseProductVersion().contains("MariaDB");
    for (Dialect dialect : Dialect.values()) {
      if ((mariaDb ? "MARIADB" : name.toUpperCase(Locale.ROOT)).startsWith(dialect.name())) {
        return new Engine(dialect, dialect, false);
      }
    }
    throw GatehouseException.forField(
        ErrorCode.INVALID,
        "db.url",
        "db.url names a " + name + " database; use H2, PostgreSQL, MariaDB, MySQL, Oracle or DB2");
  }

  private static Dialect h2Mode(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet mode =
            statement.executeQuery(
                "SELECT setting_value FROM information_schema.settings WHERE setting_name = 'MODE'")) {
      return switch (mode.next() ? mode.getString(1) : "") {
        case "Oracle" -> Dialect.ORACLE;
        case "DB2" -> Dialect.DB2;
        default -> Dialect.H2;
      };
    }
  }

  /** The column types and table options that migration scripts refer to. */
  public Properties types() {
    Properties types = dialect.types();
    if (product == Dialect.DB2) {
      // Otherwise DB2 counts bytes. H2's DB2 mode does not know the unit, and does not need it.
      types.setProperty("text", "VARCHAR(255 CODEUNITS32)");
    }
    return types;
  }

  /** Whether it is PostgreSQL, MariaDB or MySQL, whose sessions and catalogs we know. */
  public boolean knownServer() {
    return product == Dialect.POSTGRESQL || product == Dialect.MARIADB || product == Dialect.MYSQL;
  }

  /** Begins a transaction. In a snapshot, all queries see one moment. */
  void begin(Connection connection, boolean snapshot, DatabaseSettings settings)
      throws SQLException {
    if (pooled) {
      List<String> setup = new ArrayList<>();
      setup.add(
          "SET TRANSACTION ISOLATION LEVEL " + (snapshot ? "REPEATABLE READ" : "READ COMMITTED"));
      setup.addAll(postgreSqlSetup(true, settings.lockWait(), settings.silenceLimit()));
      try (Statement statement = connection.createStatement()) {
        statement.execute(String.join("; ", setup));
      }
    } else if (snapshot) {
      connection.setTransactionIsolation(snapshotIsolation());
    }
  }

  /** The isolation level at which all queries of a transaction see one moment. */
  private int snapshotIsolation() {
    return switch (product) {
      case H2 -> H2_SNAPSHOT_ISOLATION;
      case POSTGRESQL, MARIADB, MYSQL -> Connection.TRANSACTION_REPEATABLE_READ;
      case ORACLE, DB2 -> Connection.TRANSACTION_SERIALIZABLE;
    };
  }

  /** An expression for the database's clock, in milliseconds since 1970. */
  public String now() {
    return switch (product) {
      case H2 -> "CAST(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000 AS BIGINT)";
      case POSTGRESQL -> "CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)";
      case MARIADB, MYSQL ->
          "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000)";
      case ORACLE ->
          "ROUND((CAST(SYS_EXTRACT_UTC(SYSTIMESTAMP) AS DATE) - DATE '1970-01-01') * 86400000)";
      case DB2 ->
          "((BIGINT(DAYS(CURRENT TIMESTAMP - CURRENT TIMEZONE) - DAYS('1970-01-01')) * 86400"
              + " + MIDNIGHT_SECONDS(CURRENT TIMESTAMP - CURRENT TIMEZONE)) * 1000)";
    };
  }

  /** An expression that is 1 where the server or the session takes no writes, and else 0. */
  public String readOnly() {
    String innoDb = "(CONCAT(@@read_only) NOT IN ('0', 'OFF') OR @@innodb_read_only OR @@%s)";
    return switch (product) {
      case POSTGRESQL -> "(current_setting('transaction_read_only') = 'on')::int";
      case MARIADB -> innoDb.formatted("tx_read_only");
      case MYSQL -> innoDb.formatted("transaction_read_only");
      case H2, ORACLE, DB2 -> "0";
    };
  }

  /**
   * An expression that changes when the server restarts or another takes its place. Either can lose
   * commits that left no mark in the change log, and a pooler can hide that it happened.
   */
  public String serverRun() {
    return switch (product) {
      case POSTGRESQL -> "EXTRACT(EPOCH FROM pg_postmaster_start_time())::text";
      // The high bits hold the server's id and the time of its start.
      case MARIADB, MYSQL -> "uuid_short() >> 24";
      case H2, ORACLE, DB2 -> "0";
    };
  }

  /**
   * What each new connection runs. It bounds waits for locks, has the server take its locks from a
   * node that falls silent, and marks the session as ours, so that the triggers leave announcing
   * its changes to us.
   */
  List<String> sessionSetup(Duration lockWait, Duration timeout) {
    long silence = timeout.toSeconds();
    long seconds = Math.max(1, lockWait.toSeconds());
    String innoDb =
        "SET @gatehouse_own = 1, sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION',"
            + (" innodb_lock_wait_timeout = " + seconds + ", lock_wait_timeout = " + seconds);
    return switch (product) {
      case H2 -> List.of("SET LOCK_TIMEOUT " + lockWait.toMillis());
      case POSTGRESQL -> pooled ? List.of() : postgreSqlSetup(false, lockWait, timeout);
      case MARIADB -> List.of(innoDb + ", idle_transaction_timeout = " + silence);
      // MySQL cannot time out an idle transaction, only an idle connection.
      case MYSQL ->
          List.of(innoDb + ", information_schema_stats_expiry = 0, wait_timeout = " + silence);
      case DB2 -> List.of("SET CURRENT LOCK TIMEOUT " + seconds);
      case ORACLE -> List.of();
    };
  }

  private static List<String> postgreSqlSetup(boolean local, Duration lockWait, Duration timeout) {
    String set = local ? "SET LOCAL " : "SET ";
    String config = "SELECT set_config(%s, '%s', " + local + ")";
    List<String> setup =
        new ArrayList<>(
            List.of(
                set + "gatehouse.own = 'on'",
                set + "lock_timeout = " + lockWait.toMillis(),
                set + "idle_in_transaction_session_timeout = " + timeout.toMillis(),
                // Otherwise the server acknowledges a commit before it has written it.
                config.formatted("'synchronous_commit'", "on")
                    + " WHERE current_setting('synchronous_commit') = 'off'"));
    if (!local) {
      // A session cut off within a statement is not idle; only TCP can find it dead.
      setup.addAll(
          List.of(
              "SET tcp_keepalives_idle = " + timeout.toSeconds() / 2,
              "SET tcp_keepalives_interval = " + timeout.toSeconds() / 6,
              "SET tcp_keepalives_count = 3",
              config.formatted("name", timeout.toMillis())
                  + " FROM pg_settings WHERE name = 'tcp_user_timeout'"));
    }
    return setup;
  }
}
