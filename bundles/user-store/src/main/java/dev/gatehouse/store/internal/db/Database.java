package dev.gatehouse.store.internal.db;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.PooledThread;
import dev.gatehouse.store.Drivers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.ibatis.exceptions.PersistenceException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The pool and its transactions. Once a probe has found the database away, all other work is
 * refused at once, until a probe succeeds.
 */
public final class Database implements AutoCloseable {
  /** Work on a connection of its own, outside the pool, that commits each statement. */
  @FunctionalInterface
  public interface SchemaWork {
    void run(Connection connection, Engine engine) throws SQLException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Database.class);

  private final DatabaseSettings settings;
  private final Engine engine;
  private final Mappers mappers;
  private final HikariDataSource pool;
  private final Connection first;
  private final @Nullable EmbeddedDatabase embedded;
  private final Drivers drivers;

  /** Why the database counts as away; null while it does not. */
  private final AtomicReference<@Nullable String> trouble = new AtomicReference<>();

  /** Connects, lets the schema be prepared, and opens the pool. */
  public Database(DatabaseSettings settings, Drivers installed, SchemaWork prepare) {
    this.settings = settings;
    // Loading MyBatis takes about as long as opening the database.
    CompletableFuture<Mappers> loading =
        CompletableFuture.supplyAsync(
            Mappers::new, task -> new Thread(task, "gatehouse-store-start").start());
    EmbeddedFile file = settings.file();
    embedded = file == null ? null : new EmbeddedDatabase(file, installed, settings.properties());
    drivers = embedded == null ? installed : embedded;
    first = connect(settings, drivers);
    try {
      Engine found = Engine.of(first);
      boolean pooled =
          found.product() == Dialect.POSTGRESQL
              && Connector.sharesSessions(drivers, settings, first, found);
      engine = new Engine(found.product(), found.dialect(), pooled);
      if (engine.product() == Dialect.H2 && embedded == null) {
        writeAtCommit();
      }
      first.setNetworkTimeout(Runnable::run, (int) Duration.ofMinutes(15).toMillis());
      prepare.run(first, engine);
      if (engine.product() != Dialect.H2) {
        // H2 closes with its last connection, so there this one stays.
        first.close();
      }
    } catch (SQLException e) {
      closeFirst();
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE, "Cannot prepare " + settings + ": " + e.getMessage(), null, e);
    } catch (RuntimeException e) {
      closeFirst();
      throw e;
    }
    pool = new HikariDataSource(poolConfig(new Connector(drivers, settings, engine)));
    mappers = loading.join();
    mappers.attach(pool, engine);
  }

  private static Connection connect(DatabaseSettings settings, Drivers drivers) {
    try {
      return Connector.open(drivers, settings, false);
    } catch (SQLException e) {
      String message = String.valueOf(e.getMessage());
      String advice = "Check db.url, db.user and db.password";
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "Cannot open " + settings + ": " + message.replaceFirst("\\.$", "") + ". " + advice);
    }
  }

  /** By default H2 acknowledges a commit up to half a second before it writes it. */
  private void writeAtCommit() throws SQLException {
    try (Statement statement = first.createStatement()) {
      statement.execute("SET WRITE_DELAY 0");
    } catch (SQLException e) {
      LOG.warn("H2 may lose its last writes in a crash until an administrator sets WRITE_DELAY 0");
    }
  }

  private HikariConfig poolConfig(Connector connector) {
    HikariConfig config = new HikariConfig();
    config.setPoolName("gatehouse-db");
    config.setDataSource(connector);
    config.setAutoCommit(false);
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    config.setMaximumPoolSize(settings.poolSize());
    config.setMinimumIdle(2);
    config.setInitializationFailTimeout(-1);
    config.setConnectionTimeout(settings.timeout().toMillis());
    config.setValidationTimeout(settings.timeout().toMillis() / 2);
    return config;
  }

  public boolean embedded() {
    return settings.embedded();
  }

  /** Keeps the embedded database's file small and open. Call it often, from one thread. */
  public void maintainFile() {
    if (embedded != null) {
      embedded.maintain();
    }
  }

  public boolean away() {
    return trouble.get() != null;
  }

  /** Why the database counts as away; null while it does not. */
  public @Nullable String trouble() {
    return trouble.get();
  }

  public Engine engine() {
    return engine;
  }

  /** Runs work outside the pool, and so without our session's settings. */
  public void onOwnConnection(SchemaWork work) {
    requirePresent();
    try (Connection connection = Connector.open(drivers, settings, false)) {
      connection.setNetworkTimeout(Runnable::run, (int) settings.silenceLimit().toMillis());
      work.run(connection, engine);
    } catch (SQLException e) {
      throw DatabaseException.of(e);
    }
  }

  /** Whether a pooler lends the session of such a connection to others. */
  public boolean sharesSessions(Connection connection) throws SQLException {
    return Connector.sharesSessions(drivers, settings, connection, engine);
  }

  /** Runs work that commits by itself or not at all. Each query sees the newest commits. */
  public <T extends @Nullable Object> T session(Function<Session, T> work) {
    requirePresent();
    return run(false, work);
  }

  /** Runs queries that all see the same moment. */
  public <T extends @Nullable Object> T snapshot(Function<Session, T> work) {
    requirePresent();
    return run(true, work);
  }

  /** Runs work and commits it. */
  public <T> T write(Function<Session, T> work) {
    return session(
        session -> {
          T result = work.apply(session);
          session.commit();
          return result;
        });
  }

  /** {@link #write} for work without a result. */
  public void execute(Consumer<Session> work) {
    write(
        session -> {
          work.accept(session);
          return true;
        });
  }

  /** Runs a query even while the database counts as away, and notes whether it still is. */
  public <T> T probe(Function<Session, T> query) {
    try {
      T result = run(false, query);
      if (trouble.getAndSet(null) != null) {
        LOG.info("The database is back");
      }
      return result;
    } catch (DatabaseException e) {
      if (e.reason() == DatabaseException.Reason.AWAY
          && !e.trouble().equals(trouble.getAndSet(e.trouble()))) {
        LOG.error(
            "The database is away. {}{}",
            e.trouble(),
            e.getCause() == null ? "" : ": " + e.getCause());
      }
      if (e.isReadOnly()) {
        // New connections look for the primary.
        pool.getHikariPoolMXBean().softEvictConnections();
      }
      throw e;
    }
  }

  public void requirePresent() {
    String why = trouble.get();
    if (why != null) {
      throw DatabaseException.unusable(why, null);
    }
  }

  private <T extends @Nullable Object> T run(boolean snapshot, Function<Session, T> work) {
    return embedded == null
        ? runPooled(snapshot, work)
        : embedded.use(() -> runPooled(snapshot, work));
  }

  private <T extends @Nullable Object> T runPooled(boolean snapshot, Function<Session, T> work) {
    try {
      Connection connection;
      try (PooledThread.Replacement replaced = PooledThread.replaceWhileWaiting()) {
        connection = pool.getConnection();
        // Reopening the embedded database has closed the connections that were idle.
        while (embedded != null && connection.unwrap(Connection.class).isClosed()) {
          pool.evictConnection(connection);
          connection = pool.getConnection();
        }
      }
      try (Session session = new Session(connection, engine, mappers, settings)) {
        engine.begin(connection, snapshot, settings);
        return evictingIfCut(work, session);
      }
    } catch (SQLException e) {
      throw DatabaseException.away(e);
    } catch (PersistenceException e) {
      throw DatabaseException.of(e);
    }
  }

  /** After a time-out MySQL's driver may keep the connection, with an answer still on its way. */
  private <T extends @Nullable Object> T evictingIfCut(Function<Session, T> work, Session session) {
    try {
      return work.apply(session);
    } catch (PersistenceException e) {
      if (engine.product() == Dialect.MYSQL
          && DatabaseException.of(e).reason() == DatabaseException.Reason.AWAY) {
        pool.getHikariPoolMXBean().softEvictConnections();
      }
      throw e;
    }
  }

  public void report(Metrics metrics) {
    HikariPoolMXBean figures = pool.getHikariPoolMXBean();
    String name = "gatehouse_db_connections";
    String help = "Connections in the pool.";
    metrics.gauge(name, help, figures::getActiveConnections, "state", "active");
    metrics.gauge(name, help, figures::getIdleConnections, "state", "idle");
    metrics.gauge(name + "_max", "The most connections the pool opens.", settings::poolSize);
    metrics.gauge(
        "gatehouse_db_waiting_threads",
        "Threads waiting for a connection.",
        figures::getThreadsAwaitingConnection);
    metrics.gauge("gatehouse_db_up", "1 while the database answers.", () -> away() ? 0 : 1);
  }

  @Override
  public void close() {
    trouble.set(DatabaseException.away(null).trouble());
    pool.close();
    closeFirst();
  }

  private void closeFirst() {
    try {
      first.close();
    } catch (SQLException e) {
      LOG.warn("The database did not close cleanly: {}", e.getMessage());
    }
    if (embedded != null) {
      embedded.close();
    }
  }
}
