package dev.gatehouse.store.internal;

import dev.gatehouse.store.internal.changes.ChangeLog;
import dev.gatehouse.store.internal.db.Session;
import java.util.function.Supplier;
import org.apache.ibatis.exceptions.PersistenceException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows the server that the writer is alive while it works in memory. The server ends a transaction
 * that stays silent, or a node that lost power in a write would keep all others from writing.
 */
final class WriterHeartbeat {
  private static final Logger LOG = LoggerFactory.getLogger(WriterHeartbeat.class);

  private @Nullable Session lent;

  /** Runs work that does not use the session. A node has one writer at a time. */
  <T> T during(Session session, Supplier<T> work) {
    lend(session);
    try {
      return work.get();
    } finally {
      lend(null);
    }
  }

  synchronized void beat() {
    if (lent == null) {
      return;
    }
    try {
      new ChangeLog(lent).keepTurn();
    } catch (PersistenceException e) {
      LOG.debug("The writer has lost its connection, and will fail at its next statement", e);
      lent = null;
    }
  }

  private synchronized void lend(@Nullable Session session) {
    lent = session;
  }
}
