package dev.gatehouse.store.internal.offline;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Makes a server's tables equal to those of the embedded database, whichever tables that has. */
final class DatabaseCopy {
  /** Triggers write here while the other tables are filled, so it comes last. */
  private static final String INBOX = "gh_inbox";

  private final Connection target;
  private final Dialect product;
  private final List<TableCopy> tables = new ArrayList<>();

  DatabaseCopy(Connection source, Connection target, Dialect product) throws SQLException {
    this.target = target;
    this.product = product;
    // The server keeps its own list of migrations.
    try (Statement statement = source.createStatement();
        ResultSet names =
            statement.executeQuery(
                "SELECT LOWER(table_name) FROM information_schema.tables WHERE table_schema ="
                    + " 'PUBLIC' AND table_type = 'BASE TABLE' AND table_name <> 'GH_SCHEMA'")) {
      while (names.next()) {
        tables.add(new TableCopy(names.getString(1), source, target));
      }
    }
    tables.sort(
        Comparator.comparing((TableCopy table) -> table.name().equals(INBOX))
            .thenComparing(TableCopy::name));
  }

  /** Any host that ran on the server, and any job that loaded it, has left rows in these tables. */
  void requireNoDirectory() throws SQLException {
    for (TableCopy table : tables) {
      if (table.name().startsWith("t_") && table.targetHasRows()) {
        throw new GatehouseException(
            ErrorCode.CONFLICT,
            "The database that db.url names has rows in "
                + table.name()
                + ". Name an empty database, or stop every node that uses this one and add"
                + " --force, which deletes all that Gatehouse's tables hold there");
      }
    }
  }

  /** Commits only if every table then reads as its source does. Returns their numbers of rows. */
  Map<String, Long> run() throws SQLException {
    Map<String, Long> rows = new TreeMap<>();
    target.setAutoCommit(false);
    String at = "";
    try {
      for (TableCopy table : tables) {
        at = table.name();
        rows.put(table.name(), table.replaceRows());
      }
      // Last, since some databases commit at a change of the schema.
      for (TableCopy table : tables) {
        at = table.name();
        table.continueNumbering(product);
      }
    } catch (SQLException e) {
      // The driver's own message may quote rows.
      DatabaseException failure = DatabaseException.of(e);
      throw abandon(
          new GatehouseException(
              failure.code(), "Cannot copy " + at + ": " + failure.getMessage()));
    } catch (GatehouseException e) {
      throw abandon(e);
    }
    target.commit();
    target.setAutoCommit(true);
    return rows;
  }

  private GatehouseException abandon(GatehouseException failure) {
    try {
      target.rollback();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }
}
