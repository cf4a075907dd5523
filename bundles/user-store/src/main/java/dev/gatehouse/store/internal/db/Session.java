package dev.gatehouse.store.internal.db;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One database transaction, used by one thread. Closing it undoes what was not committed. */
public final class Session implements AutoCloseable {
  /** From here on, work on many rows should {@link #bePatient}. */
  public static final int MANY_ROWS = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(Session.class);
  private static final int BATCH_SIZE = 1000;

  private final Connection connection;
  private final Engine engine;
  private final Mappers mappers;
  private final DatabaseSettings settings;
  private final SqlSession single;
  private final SqlSession batched;
  private int queued;

  Session(Connection connection, Engine engine, Mappers mappers, DatabaseSettings settings) {
    this.connection = connection;
    this.engine = engine;
    this.mappers = mappers;
    this.settings = settings;
    single = mappers.open(connection, ExecutorType.SIMPLE);
    batched = mappers.open(connection, ExecutorType.BATCH);
  }

  public Engine engine() {
    return engine;
  }

  /** A mapper, for use before the next {@link #batch}. */
  public <M> M mapper(Class<M> type) {
    flush();
    return mappers.get(type, single);
  }

  /** Streams the rows of a query. The consumer must not use this session. */
  public void query(
      String sql, List<? extends @Nullable Object> values, Consumer<TextRow> consumer) {
    flush();
    single.select(
        PositionalSql.QUERY,
        new PositionalSql.Call(sql, values),
        result -> consumer.accept((TextRow) result.getResultObject()));
  }

  public List<TextRow> list(String sql, List<? extends @Nullable Object> values) {
    List<TextRow> rows = new ArrayList<>();
    query(sql, values, rows::add);
    return rows;
  }

  public int update(String sql, List<? extends @Nullable Object> values) {
    flush();
    return single.update(PositionalSql.UPDATE, new PositionalSql.Call(sql, values));
  }

  /** Queues a statement. Statements run in order, and runs of the same one travel together. */
  public void batch(String sql, List<? extends @Nullable Object> values) {
    batched.update(PositionalSql.UPDATE, new PositionalSql.Call(sql, values));
    if (++queued == BATCH_SIZE) {
      flush();
    }
  }

  public void flush() {
    if (queued > 0) {
      queued = 0;
      batched.flushStatements();
    }
  }

  /** Lets the server stay silent for longer, as it may over many rows. */
  public void bePatient() {
    try {
      connection.setNetworkTimeout(Runnable::run, (int) settings.silenceLimit().toMillis());
    } catch (SQLException e) {
      throw DatabaseException.of(e);
    }
  }

  public void commit() {
    flush();
    try {
      connection.commit();
    } catch (SQLException e) {
      throw DatabaseException.of(e);
    }
    if (settings.embedded()) {
      // H2 has written the commit, but only this makes the operating system write it too.
      update("CHECKPOINT SYNC", List.of());
    }
  }

  @Override
  public void close() {
    try (connection) {
      batched.close();
      connection.rollback();
    } catch (SQLException e) {
      LOG.debug("A broken connection was dropped: {}", e.getMessage());
    }
  }
}
