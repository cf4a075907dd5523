package dev.gatehouse.sample.sqllogin;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.gatehouse.api.module.PackSettings;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The other system's accounts. */
final class UserTable implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 4;

  private final String query;
  private final HikariDataSource pool;

  /** Connects and tries the query, so that bad settings never replace working ones. */
  UserTable(PackSettings settings) throws SQLException {
    query = settings.required("query");
    HikariConfig config = new HikariConfig();
    config.setPoolName("sql-login");
    config.setJdbcUrl(settings.required("url"));
    config.setUsername(settings.find("user"));
    config.setPassword(settings.find("password") == null ? null : settings.secret("password"));
    config.setMaximumPoolSize(settings.number("connections", 1, 100));
    config.setConnectionTimeout(TIMEOUT_SECONDS * 1000L);
    pool = new HikariDataSource(config);
    try {
      hashesOf("");
    } catch (SQLException e) {
      pool.close();
      throw PackSettings.invalid(
          "query", "must take one ? and select a name and a hash: " + e.getMessage());
    }
  }

  /** The hash in each row of this name; empty text where a row has none. */
  List<String> hashesOf(String userName) throws SQLException {
    try (Connection connection = pool.getConnection();
        PreparedStatement statement = connection.prepareStatement(query)) {
      statement.setQueryTimeout(TIMEOUT_SECONDS);
      statement.setString(1, userName);
      try (ResultSet rows = statement.executeQuery()) {
        if (rows.getMetaData().getColumnCount() != 2) {
          throw new SQLException("it does not select two columns");
        }
        List<String> hashes = new ArrayList<>();
        while (rows.next()) {
          // A database may take "rené" for "rene", who is somebody else in Gatehouse.
          if (lower(text(rows, 1)).equals(lower(userName))) {
            hashes.add(text(rows, 2));
          }
        }
        return hashes;
      }
    }
  }

  /** A CHAR column pads its text. */
  private static String text(ResultSet row, int column) throws SQLException {
    return Objects.requireNonNullElse(row.getString(column), "").stripTrailing();
  }

  private static String lower(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  @Override
  public void close() {
    pool.close();
  }
}
