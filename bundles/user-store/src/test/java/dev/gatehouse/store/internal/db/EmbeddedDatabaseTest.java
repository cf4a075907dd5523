package dev.gatehouse.store.internal.db;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.h2.mvstore.DataUtils;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Compacting, one step at a time. */
public class EmbeddedDatabaseTest {
  private static final long BLOATED = 16 << 20;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private EmbeddedFile file;

  @Before
  public void nameFile() {
    file = EmbeddedFile.in(folder.getRoot().toPath());
  }

  @Test
  public void aFailedCompactionLosesNothingAndDoesNotDelayReopening() throws Exception {
    try (EmbeddedDatabase database = open()) {
      int rounds = bloat(database);
      Files.createDirectories(Path.of(file.path() + ".draft", "in the way"));
      database.maintain();
      assertTrue(file.size() > BLOATED);

      assertThrows(DatabaseException.class, () -> database.use(EmbeddedDatabaseTest::fullDisk));
      assertThrows(DatabaseException.class, () -> database.use(() -> "open"));
      database.maintain();

      assertEquals("open", database.use(() -> "open"));
      assertEquals(rounds, lastRound(database));
    }
  }

  @Test
  public void aFileBehindALinkIsCompactedWhereItLiesAndKeepsItsPermissions() throws Exception {
    assumeTrue("Skipped: links need a POSIX system", File.separatorChar == '/');
    open().close();
    Path real = Files.move(file.path(), folder.newFolder("volume").toPath().resolve("rows.mv.db"));
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
    Files.createSymbolicLink(file.path(), real);
    try (EmbeddedDatabase database = open()) {
      int rounds = bloat(database);
      database.maintain();
      assertEquals(rounds, lastRound(database));
    }
    assertTrue(Files.isSymbolicLink(file.path()));
    assertTrue(Files.size(real) < BLOATED / 4);
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
  }

  private EmbeddedDatabase open() {
    return new EmbeddedDatabase(file, new org.h2.Driver()::connect, new Properties());
  }

  private static String fullDisk() {
    throw DataUtils.newMVStoreException(
        DataUtils.ERROR_WRITING_FAILED, "Writing failed", new IOException("No space left"));
  }

  private int bloat(EmbeddedDatabase database) throws SQLException {
    int round = 0;
    try (Connection connection = database.connect(file.url(), new Properties());
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE one (id INTEGER PRIMARY KEY, n INTEGER, padding VARCHAR)");
      while (file.size() <= BLOATED) {
        statement.execute("MERGE INTO one VALUES (1, " + ++round + ", SPACE(300000))");
      }
    }
    return round;
  }

  private int lastRound(EmbeddedDatabase database) throws SQLException {
    try (Connection connection = database.connect(file.url(), new Properties());
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT n FROM one")) {
      assertTrue(row.next());
      return row.getInt(1);
    }
  }
}
