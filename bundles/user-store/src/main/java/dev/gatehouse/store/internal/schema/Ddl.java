package dev.gatehouse.store.internal.schema;

import dev.gatehouse.store.internal.db.Engine;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Looks at the schema and changes it, on a connection that commits each statement. */
final class Ddl {
  /** Held while one node changes the schema. */
  interface Lock extends AutoCloseable {
    @Override
    void close() throws SQLException;
  }

  private static final String POSTGRESQL_LOCK = "hashtext('gatehouse.' || current_schema())";
  private static final String MARIADB_LOCK = "LEFT(CONCAT('gatehouse.', DATABASE()), 64)";

  private final Connection connection;
  private final Engine engine;

  Ddl(Connection connection, Engine engine) {
    this.connection = connection;
    this.engine = engine;
  }

  Engine engine() {
    return engine;
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The first column of a query's rows. */
  List<String> values(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<String> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getString(1));
      }
      return values;
    }
  }

  /** Runs a statement and undoes it. */
  void rehearse(String sql) throws SQLException {
    connection.setAutoCommit(false);
    try {
      execute(sql);
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }

  /** The table's columns in lower case; none if this account cannot read such a table. */
  Set<String> columns(String table) throws SQLException {
    Set<String> columns = new HashSet<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        columns.add(rows.getMetaData().getColumnName(i).toLowerCase(Locale.ROOT));
      }
    } catch (SQLException e) {
      if (!String.valueOf(e.getSQLState()).startsWith("42")) {
        throw e;
      }
    }
    return columns;
  }

  /** Whether some index of the table starts with the column. */
  boolean indexed(String table, String column) throws SQLException {
    DatabaseMetaData schema = connection.getMetaData();
    String name = stored(table);
    try (ResultSet indexes =
        schema.getIndexInfo(connection.getCatalog(), connection.getSchema(), name, false, true)) {
      while (indexes.next()) {
        if (indexes.getInt("ORDINAL_POSITION") == 1
            && column.equalsIgnoreCase(indexes.getString("COLUMN_NAME"))) {
          return true;
        }
      }
      return false;
    }
  }

  boolean hasPrimaryKey(String table) throws SQLException {
    try (ResultSet key =
        connection
            .getMetaData()
            .getPrimaryKeys(connection.getCatalog(), connection.getSchema(), stored(table))) {
      return key.next();
    }
  }

  private String stored(String table) throws SQLException {
    return connection.getMetaData().storesUpperCaseIdentifiers()
        ? table.toUpperCase(Locale.ROOT)
        : table;
  }

  /** Waiting long for a job's open transaction would hold up the start, and every other job. */
  void limitLockWaits() throws SQLException {
    if (engine.pooled()) {
      return;
    }
    switch (engine.product()) {
      case POSTGRESQL -> execute("SET lock_timeout = '10s'");
      case MARIADB, MYSQL -> execute("SET lock_wait_timeout = 10");
      default -> {}
    }
  }

  /**
   * Waits until no other node is changing the schema. The lock belongs to the connection, so it
   * ends with a node that dies. Where there is no such lock, steps tolerate being done by another.
   */
  Lock lock() throws SQLException {
    if (engine.pooled()) {
      // The lock would stay with a session that the pooler gives to someone else.
      return () -> {};
    }
    switch (engine.product()) {
      case POSTGRESQL -> {
        execute("SELECT pg_advisory_lock(" + POSTGRESQL_LOCK + ")");
        return () -> execute("SELECT pg_advisory_unlock(" + POSTGRESQL_LOCK + ")");
      }
      case MARIADB, MYSQL -> {
        if (!values("SELECT GET_LOCK(" + MARIADB_LOCK + ", 600)").contains("1")) {
          throw new SQLException("another node has been changing the schema for ten minutes");
        }
        return () -> execute("SELECT RELEASE_LOCK(" + MARIADB_LOCK + ")");
      }
      default -> {
        return () -> {};
      }
    }
  }
}
