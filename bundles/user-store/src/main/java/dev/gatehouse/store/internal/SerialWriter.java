package dev.gatehouse.store.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.PooledThread;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.changes.ChangeLog;
import dev.gatehouse.store.internal.changes.GracePeriod;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.history.ChangeRecorder;
import dev.gatehouse.store.internal.history.EntryKey;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.BuiltInSeeder;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.ibatis.exceptions.PersistenceException;

/** Runs writes one at a time across all nodes, each on top of all that was committed before. */
final class SerialWriter {
  /** Thrown before any work has run, so the write can safely start over. */
  private static final class NotOurTurn extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final long PAUSE_MILLIS = 50;

  private final Database database;
  private final ChangeFollower follower;
  private final ChangeRecorder recorder;
  private final GracePeriod grace;
  private final WriterHeartbeat heartbeat;
  private final Duration timeout;

  /** Keeps waiting writers of this node from each holding a connection. */
  private final ReentrantLock turn = new ReentrantLock(true);

  SerialWriter(
      Database database,
      ChangeFollower follower,
      ChangeRecorder recorder,
      GracePeriod grace,
      WriterHeartbeat heartbeat,
      Duration timeout) {
    this.database = database;
    this.follower = follower;
    this.recorder = recorder;
    this.grace = grace;
    this.heartbeat = heartbeat;
    this.timeout = timeout;
  }

  <T> T write(Function<Transaction, T> work) {
    return inTurn(
        session -> {
          MemoryImage before = follower.image();
          WriteTransaction draft =
              new WriteTransaction(session, recorder, before, grace.beginWrite(before));
          T result = heartbeat.during(session, () -> work.apply(draft));
          IdsByTopic changes = draft.save();
          if (changes != null) {
            MemoryImage after = changes.isEmpty() ? draft.before() : draft.after();
            follower.publish(draft.before(), after, changes, () -> commit(session, changes));
          }
          return result;
        });
  }

  /** Loads the image, waiting out a job that has locked the tables, and adds what is built in. */
  void start() {
    try {
      follower.catchUp();
    } catch (DatabaseException e) {
      if (e.reason() != DatabaseException.Reason.BUSY) {
        throw e;
      }
      // Taking a turn catches up, and tries again until it can.
      inTurn(session -> true);
    }
    if (!BuiltInSeeder.complete(follower.image())) {
      inTurn(session -> commit(session, new BuiltInSeeder(session, follower.image()).add()));
      follower.catchUp();
    }
    if (database.session(recorder::isNew)) {
      betweenWrites(session -> recorder.begin(session, follower.image()));
    }
  }

  /** Records what outside SQL did to these entries. */
  void recordOutside(Collection<EntryKey> keys) {
    betweenWrites(session -> recorder.recordOutside(session, follower.image(), keys));
  }

  /** Takes a turn for work that changes no entry, and so has nothing to announce. */
  void betweenWrites(Consumer<Session> work) {
    inTurn(
        session -> {
          work.accept(session);
          session.commit();
          return true;
        });
  }

  private <T> T inTurn(Function<Session, T> work) {
    if (turn.isHeldByCurrentThread()) {
      throw new IllegalStateException("A write cannot start inside another: use its transaction");
    }
    long started = System.nanoTime();
    try {
      try (PooledThread.Replacement replaced = PooledThread.replaceWhileWaiting()) {
        while (!turn.tryLock(1, TimeUnit.SECONDS)) {
          requireHope(started);
        }
      }
      try {
        while (true) {
          try {
            return database.session(session -> work.apply(begin(session)));
          } catch (NotOurTurn e) {
            requireHope(started);
            Thread.sleep(PAUSE_MILLIS);
          }
        }
      } finally {
        turn.unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(
          ErrorCode.CANCELLED, "The write was interrupted before it began");
    }
  }

  private Session begin(Session session) {
    try {
      new ChangeLog(session).lockWriters();
      return heartbeat.during(
          session,
          () -> {
            follower.catchUp();
            return session;
          });
    } catch (PersistenceException | DatabaseException e) {
      DatabaseException failure =
          e instanceof DatabaseException known ? known : DatabaseException.of(e);
      throw failure.reason() == DatabaseException.Reason.BUSY ? new NotOurTurn() : failure;
    }
  }

  private void requireHope(long started) {
    database.requirePresent();
    if (Duration.ofNanos(System.nanoTime() - started).compareTo(timeout) > 0) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "Another write, such as a large import, has held the database for longer than"
              + " db.write-wait; nothing was changed, so try again");
    }
  }

  private ChangeLog.Receipt commit(Session session, IdsByTopic changes) {
    ChangeLog.Receipt receipt = new ChangeLog(session).append(changes);
    try {
      session.commit();
    } catch (DatabaseException e) {
      // A lost answer does not mean a lost commit.
      if (e.reason() != DatabaseException.Reason.AWAY || !committed(receipt)) {
        throw e;
      }
    }
    return receipt;
  }

  private boolean committed(ChangeLog.Receipt receipt) {
    try {
      return database.probe(session -> new ChangeLog(session).committed(receipt));
    } catch (DatabaseException e) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "The database went away during the commit, so the change may or may not be stored;"
              + " look before you repeat it",
          null,
          e);
    }
  }
}
