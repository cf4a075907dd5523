package dev.gatehouse.store.internal.db;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.h2.mvstore.MVStore;

/** What recovery from a failed write needs of H2, and its API does not offer. */
final class H2Internals {
  private H2Internals() {}

  /** The open file behind a connection. The classes on the way are public, but not exported. */
  static MVStore storeOf(Connection connection) throws SQLException {
    Object found = connection.unwrap(Connection.class);
    try {
      for (String step : List.of("getSession", "getDatabase", "getStore", "getMvStore")) {
        found = found.getClass().getMethod(step).invoke(found);
      }
    } catch (ReflectiveOperationException e) {
      throw new SQLException("The embedded database needs the H2 that Gatehouse ships", e);
    }
    return (MVStore) found;
  }

  /**
   * A commit that fails leaves H2's count of running statements below zero, and each later
   * statement then spins for ever. This lets them go on to fail. Only for a store that has failed.
   */
  static void releaseStatements(MVStore failed) {
    try {
      Field current = MVStore.class.getDeclaredField("currentTxCounter");
      Field count = MVStore.TxCounter.class.getDeclaredField("counter");
      current.setAccessible(true);
      count.setAccessible(true);
      count.setInt(current.get(failed), Integer.MAX_VALUE / 2);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The embedded database needs the H2 that Gatehouse ships", e);
    }
  }
}
