package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.role;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.internal.db.EmbeddedFile;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** The embedded database's file: its size, and files that were left in a bad state. */
public class EmbeddedFileTest {
  private static final long MIB = 1 << 20;

  @Rule public final TestStore node = new TestStore().with("db.url", "");

  @Test
  public void compactingUnderWritersFailsNoWriteAndKeepsTheFileSmall() {
    node.store();
    // Uncompacted, these commits take more than 15 MiB.
    IntStream.range(0, 500)
        .parallel()
        .forEach(
            i -> {
              node.store().run(edit -> edit.putRole(role("role-" + i)));
              node.audit().record(Caller.OPERATOR, "test", "role-" + i, "");
            });
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.size(file(node)) < 3 * MIB);
    Object before = contents(node);
    node.stop();
    assertEquals(501, directory(node).roles().size());
    assertEquals(before, contents(node));
  }

  @Test
  public void theFileShrinksWhenDataIsDeleted() throws IOException {
    for (int i = 0; i < 100; i++) {
      node.audit().record(Caller.OPERATOR, "test", "large", "x".repeat(60_000));
    }
    assertTrue(Files.size(file(node)) > 5 * MIB);
    node.persistence().purge(Instant.now().plus(Duration.ofDays(400)));
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.size(file(node)) < 2 * MIB);
  }

  @Test
  public void aCommitThatH2HidInReusedSpaceIsFound() throws Exception {
    int written = crashHiding(1);
    Files.copy(node.host().scratch().resolve("frozen.mv.db"), file(node));
    node.store();
    node.stop();
    assertEquals(written, commits(file(node).resolveSibling("gatehouse")));
  }

  @Test
  public void whatAnEarlierCrashLostDoesNotReplaceWhatWasCommittedSince() throws Exception {
    crashHiding(10);
    Path frozen = node.host().scratch().resolve("frozen");
    try (Connection restarted = connect(frozen, ";REUSE_SPACE=FALSE");
        Statement statement = restarted.createStatement()) {
      statement.execute("DELETE FROM commits");
      statement.execute("INSERT INTO commits VALUES (-1, '')");
      statement.execute("CHECKPOINT SYNC");
      Files.copy(frozen.resolveSibling("frozen.mv.db"), file(node));
    }
    node.store();
    node.stop();
    assertEquals(1, commits(file(node).resolveSibling("gatehouse")));
  }

  @Test
  public void aCopyOfAnOpenFileWithAHoleFailsVerification() throws IOException {
    node.store();
    long before = Files.size(file(node));
    node.audit().record(Caller.OPERATOR, "test", "large", "x".repeat(60_000));
    long after = Files.size(file(node));
    node.store().run(edit -> edit.putRole(role("later")));
    byte[] bytes = Files.readAllBytes(file(node));
    Path copy = node.host().scratch().resolve("copy.mv.db");
    new EmbeddedFile(Files.write(copy, bytes)).verifyAndCompact();

    Arrays.fill(bytes, (int) before, (int) after, (byte) 0);
    assertThrows(IOException.class, new EmbeddedFile(Files.write(copy, bytes))::verifyAndCompact);
  }

  /** Leaves {@code frozen.mv.db} as 1.0.0 could, and returns the number of its commits. */
  private int crashHiding(int hidden) throws IOException, SQLException {
    Path folder = node.host().scratch();
    Random random = new Random(1);
    int written = 0;
    try (Connection old = connect(folder.resolve("old"), ";WRITE_DELAY=0");
        Statement statement = old.createStatement()) {
      statement.execute("CREATE TABLE commits (n INTEGER PRIMARY KEY, padding VARCHAR)");
      for (int i = 0; i < 60; i++) {
        statement.execute("MERGE INTO commits VALUES (0, SPACE(9000 + " + i + "))");
      }
      // This frees the space of those commits, as 45 seconds would.
      statement.execute("SET RETENTION_TIME 0");
      statement.execute("DELETE FROM commits");
      statement.execute("SET RETENTION_TIME 45000");
      do {
        assertTrue("H2 no longer hides commits", ++written < 100);
        statement.execute(
            "INSERT INTO commits VALUES (%d, SPACE(%d))".formatted(written, random.nextInt(900)));
        statement.execute("CHECKPOINT SYNC");
        Files.copy(
            folder.resolve("old.mv.db"),
            folder.resolve("frozen.mv.db"),
            StandardCopyOption.REPLACE_EXISTING);
      } while (commits(folder.resolve("frozen")) > written - hidden);
    }
    return written;
  }

  @Test
  public void aFileThatWasCutShortIsRefusedAndLeftAsItIs() throws IOException {
    for (int i = 0; i < 20; i++) {
      String id = "role-" + i;
      node.store().run(edit -> edit.putRole(role(id)));
    }
    node.stop();
    byte[] whole = Files.readAllBytes(file(node));
    for (int length : new int[] {0, 3000, whole.length / 2, whole.length - 4096}) {
      byte[] cut = Arrays.copyOf(whole, length);
      Files.write(file(node), cut);
      String message = assertThrows(GatehouseException.class, node::store).getMessage();
      assertTrue(message, message.contains("restore a backup"));
      assertArrayEquals(cut, Files.readAllBytes(file(node)));
    }
  }

  private static Path file(TestStore node) {
    return EmbeddedFile.in(node.host().home()).path();
  }

  private static int commits(Path database) throws SQLException {
    try (Connection connection = connect(database, ";ACCESS_MODE_DATA=r");
        Statement statement = connection.createStatement();
        ResultSet count = statement.executeQuery("SELECT COUNT(*) FROM commits")) {
      assertTrue(count.next());
      return count.getInt(1);
    }
  }

  private static Connection connect(Path database, String options) throws SQLException {
    return DriverManager.getConnection("jdbc:h2:" + database + options, "sa", "");
  }
}
