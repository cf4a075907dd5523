package dev.gatehouse.store.internal.db;

import dev.gatehouse.store.Drivers;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Opens the pool's connections. {@code DriverManager} cannot see drivers in other bundles. */
final class Connector implements DataSource {
  private final Drivers drivers;
  private final DatabaseSettings settings;
  private final Engine engine;

  Connector(Drivers drivers, DatabaseSettings settings, Engine engine) {
    this.drivers = drivers;
    this.settings = settings;
    this.engine = engine;
  }

  /**
   * Opens a plain connection to the primary.
   *
   * @param ownSession whether it is known to keep its session, and so its prepared statements
   */
  static Connection open(Drivers drivers, DatabaseSettings settings, boolean ownSession)
      throws SQLException {
    Properties properties = settings.properties();
    if (!ownSession && settings.url().startsWith("jdbc:postgresql:")) {
      properties.setProperty("prepareThreshold", "0");
    }
    return PrimaryFinder.connect(drivers, settings.url(), properties);
  }

  /** Whether a pooler in transaction mode stands between this plain connection and the server. */
  static boolean sharesSessions(
      Drivers drivers, DatabaseSettings settings, Connection connection, Engine engine)
      throws SQLException {
    if (!engine.knownServer()) {
      return false;
    }
    try (Connection other = open(drivers, settings, false)) {
      return PoolerProbe.sharesSessions(connection, other, engine.product());
    }
  }

  @Override
  public Connection getConnection() throws SQLException {
    Connection connection = open(drivers, settings, !engine.pooled());
    try (Statement statement = connection.createStatement()) {
      connection.setNetworkTimeout(Runnable::run, (int) settings.timeout().toMillis());
      for (String setup : engine.sessionSetup(settings.lockWait(), settings.silenceLimit())) {
        statement.execute(setup);
      }
      // The pool would skip this whenever it took the server's default for the same.
      if (!engine.pooled()) {
        connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException("The account comes from the settings");
  }

  @Override
  public int getLoginTimeout() {
    return (int) settings.timeout().toSeconds();
  }

  @Override
  public void setLoginTimeout(int seconds) {
    // The settings decide.
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter writer) {
    // Nothing is logged here.
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    throw new SQLException("This wraps no " + type.getName());
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return false;
  }
}
