package dev.gatehouse.store.internal.db;

import dev.gatehouse.store.Drivers;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Connects to a server that takes writes. Given several hosts, a driver may settle for the first
 * that answers, so if that one is read-only each host is tried by itself.
 */
final class PrimaryFinder {
  private static final Pattern HOSTS = Pattern.compile("(jdbc:[a-z:+]+//)([^/?]+)(.*)");

  /** Not one within MySQL's {@code (host=a,port=1)}. */
  private static final Pattern COMMA = Pattern.compile(",(?![^(]*\\))");

  private PrimaryFinder() {}

  /** The connection commits each statement. */
  static Connection connect(Drivers drivers, String url, Properties properties)
      throws SQLException {
    Connection first = ifWritable(drivers.connect(url, properties));
    if (first != null) {
      return first;
    }
    SQLException refusal =
        new SQLException(
            "the server is read-only, and db.url names no other that takes writes", "25006");
    for (String single : oneForEachHost(url)) {
      try {
        Connection other = ifWritable(drivers.connect(single, properties));
        if (other != null) {
          return other;
        }
      } catch (SQLException e) {
        refusal.addSuppressed(e);
      }
    }
    throw refusal;
  }

  /** None for a URL with a single host. */
  static List<String> oneForEachHost(String url) {
    Matcher parts = HOSTS.matcher(url);
    List<String> hosts = parts.matches() ? COMMA.splitAsStream(parts.group(2)).toList() : List.of();
    return hosts.size() < 2
        ? List.of()
        : hosts.stream().map(host -> parts.group(1) + host + parts.group(3)).toList();
  }

  private static @Nullable Connection ifWritable(Connection connection) throws SQLException {
    boolean writable = false;
    try {
      Engine engine = Engine.of(connection);
      writable = engine.readOnly().equals("0") || "0".equals(value(connection, engine.readOnly()));
      return writable ? connection : null;
    } finally {
      if (!writable) {
        connection.close();
      }
    }
  }

  static String value(Connection connection, String expression) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT " + expression)) {
      return row.next() ? String.valueOf(row.getString(1)) : "";
    }
  }
}
