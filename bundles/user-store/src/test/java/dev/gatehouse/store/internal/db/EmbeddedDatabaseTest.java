package dev.gatehouse.store.internal.db;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class EmbeddedDatabaseTest {
  @Rule public final TemporaryFolder home = new TemporaryFolder();

  @Test(timeout = 60_000)
  public void aFailedWriteThatNoStatementReportsLeavesNoneSpinningAndTheFileIsReopened()
      throws SQLException {
    EmbeddedFile file = EmbeddedFile.in(home.getRoot().toPath());
    Properties account = new Properties();
    try (EmbeddedDatabase database =
        new EmbeddedDatabase(file, DriverManager::getConnection, account)) {
      MVStore store = H2Internals.storeOf(database.connect(file.url(), account));
      // What H2 does as a commit fails: it ends the statement twice.
      MVStore.TxCounter statement = store.registerVersionUsage();
      store.decrementVersionUsageCounter(statement);
      store.decrementVersionUsageCounter(statement);
      MVStoreException full =
          DataUtils.newMVStoreException(DataUtils.ERROR_WRITING_FAILED, "No space");
      assertThrows(MVStoreException.class, () -> store.panic(full));

      DatabaseException refusal =
          assertThrows(DatabaseException.class, () -> database.use(() -> "ran"));
      assertEquals(DatabaseException.Reason.AWAY, refusal.reason());
      assertEquals(statement, store.registerVersionUsage());

      await()
          .ignoreExceptions()
          .until(
              () -> {
                database.maintain();
                return database.use(() -> true);
              });
      try (Connection reopened = database.connect(file.url(), account)) {
        assertTrue(reopened.createStatement().execute("SELECT 1"));
      }
    }
  }
}
