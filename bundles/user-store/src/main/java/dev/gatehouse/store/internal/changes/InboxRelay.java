package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * Moves what a reading saw in the inbox into the change log. The same transaction stores its {@link
 * MissingEntryScan}, so no node can see an entry together with what another one left.
 */
final class InboxRelay {
  private final Database database;
  private final ReentrantLock running = new ReentrantLock();

  InboxRelay(Database database) {
    this.database = database;
  }

  /**
   * Returns false if the caller should read again.
   *
   * @param known told of the new batch if it names nothing but what the reading has loaded
   */
  boolean run(ChangeRead reading, Consumer<ChangeLog.Receipt> known) {
    IdsByTopic reviewed = reading.review().affected();
    boolean urgent = !reviewed.isEmpty();
    if (!urgent && reading.inbox().isEmpty() && reading.unannounced().isEmpty()) {
      return true;
    }
    // Plain announcements can be left to whoever is at it, but a review cannot.
    if (urgent) {
      running.lock();
    } else if (!running.tryLock()) {
      return true;
    }
    try {
      return database.session(session -> move(session, reading, reviewed, known));
    } catch (DatabaseException e) {
      if (urgent || e.reason() != DatabaseException.Reason.BUSY) {
        throw e;
      }
      return true;
    } finally {
      running.unlock();
    }
  }

  private boolean move(
      Session session, ChangeRead reading, IdsByTopic reviewed, Consumer<ChangeLog.Receipt> known) {
    IdsByTopic changes = new IdsByTopic();
    changes.addAll(reading.inbox().changes());
    changes.addAll(reading.unannounced());
    if (changes.size() + reviewed.size() > Session.MANY_ROWS) {
      session.bePatient();
    }
    if (!reading.inbox().claim(session)) {
      return reviewed.isEmpty();
    }
    IdsByTopic removed = reading.review().store(session, reading.position().image());
    changes.addAll(removed);
    ChangeLog.Receipt receipt =
        new ChangeLog(session).append(changes, reading.inbox().unknownTopics());
    session.commit();
    if (removed.isEmpty()) {
      known.accept(receipt);
    }
    return reviewed.isEmpty();
  }
}
