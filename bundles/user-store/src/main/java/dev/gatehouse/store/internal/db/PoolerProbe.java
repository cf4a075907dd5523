package dev.gatehouse.store.internal.db;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Finds out whether a pooler lends the server's sessions to one transaction after another. */
final class PoolerProbe {
  private PoolerProbe() {}

  /** Both connections must commit each statement. */
  static boolean sharesSessions(Connection one, Connection other, Dialect product)
      throws SQLException {
    String id = product == Dialect.POSTGRESQL ? "pg_backend_pid()" : "CONNECTION_ID()";
    String ours = PrimaryFinder.value(one, id);
    String theirs = PrimaryFinder.value(other, id);
    // While a transaction holds one session, a pooler must hand out the others in another order.
    return ours.equals(theirs)
        || !keptDuring(other, theirs, one, ours, id)
        || !keptDuring(one, ours, other, theirs, id);
  }

  private static boolean keptDuring(
      Connection holding, String holdingId, Connection asking, String askingId, String id)
      throws SQLException {
    try (Statement statement = holding.createStatement()) {
      statement.execute("BEGIN");
      boolean kept =
          PrimaryFinder.value(holding, id).equals(holdingId)
              && PrimaryFinder.value(asking, id).equals(askingId);
      statement.execute("ROLLBACK");
      return kept;
    }
  }
}
