package dev.gatehouse.store.testing;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.Assume;

/**
 * The databases that suites run on. The servers are found through {@code
 * GATEHOUSE_TEST_<NAME>_URL}, {@code _USER} and {@code _PASSWORD}; without those a test is skipped.
 */
public enum TestDatabases {
  H2,
  ORACLE_MODE,
  DB2_MODE,
  POSTGRESQL,
  MARIADB,
  MYSQL;

  /** All whose driver is included, as the parameters of a {@code Parameterized} suite. */
  public static List<TestDatabases> all() {
    return List.of(H2, ORACLE_MODE, DB2_MODE, POSTGRESQL, MARIADB);
  }

  /** Those with triggers and real concurrency. */
  public static List<TestDatabases> servers() {
    return List.of(POSTGRESQL, MARIADB);
  }

  /** For a module that has MySQL's driver on its class path. */
  public static List<TestDatabases> andMySql(List<TestDatabases> others) {
    return Stream.concat(others.stream(), Stream.of(MYSQL)).toList();
  }

  public boolean innoDb() {
    return this == MARIADB || this == MYSQL;
  }

  /** A new, empty database, which closing drops. */
  public TestDatabase create() {
    String name = "gh_" + UUID.randomUUID().toString().replace("-", "").substring(0, 16);
    if (this != POSTGRESQL && !innoDb()) {
      String mode = this == H2 ? "" : this == DB2_MODE ? ";MODE=DB2" : ";MODE=Oracle";
      String url = "jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1" + mode;
      return new TestDatabase(this, name, url, "sa", "", () -> execute(url, "sa", "", "SHUTDOWN"));
    }
    String prefix = "GATEHOUSE_TEST_" + name() + "_";
    String server = System.getenv().getOrDefault(prefix + "URL", "");
    Assume.assumeFalse("Skipped: " + prefix + "URL is not set", server.isEmpty());
    String user = System.getenv().getOrDefault(prefix + "USER", "");
    String password = System.getenv().getOrDefault(prefix + "PASSWORD", "");
    execute(server, user, password, "CREATE DATABASE " + name);
    String drop = "DROP DATABASE " + name + (this == POSTGRESQL ? " WITH (FORCE)" : "");
    return new TestDatabase(
        this,
        name,
        server.replaceFirst("(//[^/?]+)[^?]*", "$1/" + name),
        user,
        password,
        () -> execute(server, user, password, drop));
  }

  private static void execute(String url, String user, String password, String sql) {
    try (Connection connection = DriverManager.getConnection(url, user, password);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql + " failed", e);
    }
  }
}
