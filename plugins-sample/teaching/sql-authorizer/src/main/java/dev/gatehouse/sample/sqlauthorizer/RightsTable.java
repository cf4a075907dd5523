package dev.gatehouse.sample.sqlauthorizer;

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

/** The other system's rights. */
final class RightsTable implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 2;

  private final String query;
  private final HikariDataSource pool;

  /** Connects and tries the query, so that bad settings never replace working ones. */
  RightsTable(PackSettings settings) throws SQLException {
    query = settings.required("query");
    HikariConfig config = new HikariConfig();
    config.setPoolName("sql-authorizer");
    config.setJdbcUrl(settings.required("url"));
    config.setUsername(settings.find("user"));
    config.setPassword(settings.find("password") == null ? null : settings.secret("password"));
    config.setMaximumPoolSize(settings.number("connections", 1, 100));
    config.setConnectionTimeout(TIMEOUT_SECONDS * 1000L);
    pool = new HikariDataSource(config);
    try {
      rightsOf("", "");
    } catch (SQLException e) {
      pool.close();
      throw PackSettings.invalid(
          "query", "must take two ? and select a permission: " + e.getMessage());
    }
  }

  /** The first column of each row in which it is not null, in upper case. */
  List<String> rightsOf(String userName, String resourceId) throws SQLException {
    List<String> rights = new ArrayList<>();
    try (Connection connection = pool.getConnection();
        PreparedStatement statement = connection.prepareStatement(query)) {
      statement.setString(1, userName);
      statement.setString(2, resourceId);
      statement.setQueryTimeout(TIMEOUT_SECONDS);
      ResultSet rows = statement.executeQuery();
      while (rows.next()) {
        String right = rows.getString(1);
        if (right != null) {
          rights.add(right.strip().toUpperCase(Locale.ROOT));
        }
      }
    }
    return rights;
  }

  @Override
  public void close() {
    pool.close();
  }
}
