package dev.gatehouse.store.internal.db;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.PooledThread;
import dev.gatehouse.store.Drivers;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Keeps the home's H2 database open, and closes and reopens it between transactions: to compact its
 * {@link EmbeddedFile}, and after a failed write, which makes H2 give the file up.
 */
final class EmbeddedDatabase implements Drivers, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);
  private static final long MIB = 1 << 20;
  private static final Duration AT_REST_AFTER = Duration.ofSeconds(3);

  /** New transactions wait while running ones are awaited, so a long one is not awaited. */
  private static final Duration DRAIN = Duration.ofMillis(250);

  private static final int DATABASE_IS_CLOSED = org.h2.api.ErrorCode.DATABASE_IS_CLOSED;
  private static final Set<Integer> FATAL =
      Set.of(DataUtils.ERROR_WRITING_FAILED, DataUtils.ERROR_CLOSED, DataUtils.ERROR_INTERNAL);

  private final EmbeddedFile file;
  private final Drivers drivers;
  private final Properties account;
  private final ReadWriteLock transactions = new ReentrantReadWriteLock();
  private final List<Connection> connections = new ArrayList<>();

  /** H2 closes with its last connection, so this one stays. Null while it is closed. */
  private @Nullable Connection keeper;

  private volatile @Nullable MVStore store;

  private volatile boolean closed;

  /** Why the file was given up, until it is open again. */
  private volatile @Nullable String fault;

  // Used by the thread that calls maintain().
  private long pausedUntil = System.nanoTime();
  private long compactNotBefore = System.nanoTime();
  private long grownAt = System.nanoTime();
  private long knownSize;
  private long knownData;

  EmbeddedDatabase(EmbeddedFile file, Drivers drivers, Properties account) {
    this.file = file;
    this.drivers = drivers;
    this.account = account;
    try {
      file.prepare();
      open();
    } catch (IOException | SQLException e) {
      closeConnections();
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "Cannot open the embedded database "
              + file.path()
              + ": "
              + e.getMessage()
              + ". If the disk has room and no other process uses the home, restore a backup");
    }
  }

  @Override
  public synchronized Connection connect(String url, Properties properties) throws SQLException {
    if (keeper == null) {
      throw new SQLException("The embedded database is closed", "08003");
    }
    for (Connection known : List.copyOf(connections)) {
      if (known.isClosed()) {
        connections.remove(known);
      }
    }
    Connection connection = drivers.connect(url, properties);
    connections.add(connection);
    return connection;
  }

  /** Runs work that takes a connection and gives it back. The file stays open meanwhile. */
  <T extends @Nullable Object> T use(Supplier<T> work) {
    try (PooledThread.Replacement replaced = PooledThread.replaceWhileWaiting()) {
      transactions.readLock().lock();
    }
    try {
      if (!hasFailed() && fault == null) {
        return work.get();
      }
    } catch (RuntimeException e) {
      if (gaveUpFile(e)) {
        noteFault(e);
      } else if (!hasFailed()) {
        throw e;
      }
    } finally {
      transactions.readLock().unlock();
    }
    throw DatabaseException.away(new IOException(file.path() + ": " + fault));
  }

  /** Asks H2 itself, since the statement that met the failure may be told something else. */
  private boolean hasFailed() {
    MVStore open = store;
    MVStoreException failure = open == null ? null : open.getPanicException();
    if (open != null && failure != null) {
      noteFault(failure);
      H2Internals.releaseStatements(open);
    }
    return failure != null;
  }

  private static boolean gaveUpFile(Throwable failure) {
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof MVStoreException store && FATAL.contains(store.getErrorCode())) {
        return true;
      }
      if (each instanceof SQLException sql && sql.getErrorCode() == DATABASE_IS_CLOSED) {
        return true;
      }
    }
    return false;
  }

  private void noteFault(Throwable failure) {
    String cause = EmbeddedFile.rootCause(failure);
    if (fault == null) {
      fault = cause;
      // A long read that the host's stop has cut off is no fault of the file.
      LOG.atLevel(closed ? Level.DEBUG : Level.ERROR)
          .log(
              "Cannot use {}: {}. It is opened again as soon as that works; see that the disk has room",
              file.path(),
              cause);
    }
  }

  /** Reopens or compacts the file if that is due. Call it often, from one thread. */
  void maintain() {
    boolean broken = hasFailed() || fault != null;
    if (System.nanoTime() - pausedUntil < 0 || (!broken && !bloated())) {
      return;
    }
    try {
      if (!transactions.writeLock().tryLock(DRAIN.toMillis(), TimeUnit.MILLISECONDS)) {
        pause(Duration.ofSeconds(1));
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    try {
      reopen();
    } finally {
      transactions.writeLock().unlock();
    }
  }

  /** Under load more waste is borne, so that compacting takes a small share of the time. */
  private boolean bloated() {
    if (System.nanoTime() - compactNotBefore < 0) {
      return false;
    }
    long size = file.size();
    if (size != knownSize) {
      knownSize = size;
      grownAt = System.nanoTime();
      knownData = size < MIB ? size : dataIn(size);
    }
    boolean atRest = System.nanoTime() - grownAt > AT_REST_AFTER.toNanos();
    return size > (atRest ? 2 * knownData + MIB : 3 * knownData + 8 * MIB);
  }

  /** How many of the file's bytes are in use, by H2's own estimate in whole percent. */
  private synchronized long dataIn(long size) {
    if (keeper == null) {
      return size;
    }
    long data = size;
    try (Statement statement = keeper.createStatement();
        ResultSet rates =
            statement.executeQuery(
                "SELECT setting_value FROM information_schema.settings"
                    + " WHERE setting_name IN ('info.FILL_RATE', 'info.CHUNKS_FILL_RATE')")) {
      while (rates.next()) {
        data = data * rates.getInt(1) / 100;
      }
    } catch (SQLException e) {
      if (gaveUpFile(e)) {
        noteFault(e);
      }
    }
    return data;
  }

  private synchronized void reopen() {
    if (closed) {
      return;
    }
    closeConnections();
    if (fault == null) {
      compact();
    } else {
      pause(Duration.ofSeconds(1));
    }
    try {
      open();
      fault = null;
    } catch (SQLException e) {
      closeConnections();
      noteFault(e);
    }
  }

  private void compact() {
    long began = System.nanoTime();
    try {
      file.compact();
      LOG.debug(
          "Compacted the embedded database from {} to {} bytes in {} ms",
          knownSize,
          file.size(),
          Duration.ofNanos(System.nanoTime() - began).toMillis());
      // What the estimate calls waste in a new file is none, and must not start another round.
      knownSize = file.size();
      knownData = knownSize;
    } catch (IOException | OutOfMemoryError e) {
      LOG.warn(
          "Cannot compact {}, and will try again in a minute: {}", file.path(), e.getMessage());
      // A full disk is the likely cause, and reopening after one must not wait this long.
      compactNotBefore = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    }
  }

  private void pause(Duration time) {
    pausedUntil = System.nanoTime() + time.toNanos();
  }

  private synchronized void open() throws SQLException {
    // Without the file H2 would make an empty one.
    keeper = drivers.connect(file.url() + ";IFEXISTS=TRUE", account);
    store = H2Internals.storeOf(Objects.requireNonNull(keeper));
    try (Statement statement = keeper.createStatement()) {
      // By default H2 acknowledges a commit up to half a second before it writes it.
      statement.execute("SET WRITE_DELAY 0");
    }
  }

  private synchronized void closeConnections() {
    if (keeper != null) {
      connections.add(keeper);
      keeper = null;
    }
    store = null;
    for (Connection connection : connections) {
      try {
        connection.close();
      } catch (SQLException e) {
        LOG.debug("A connection did not close cleanly: {}", e.getMessage());
      }
    }
    connections.clear();
  }

  @Override
  public synchronized void close() {
    closed = true;
    closeConnections();
  }
}
