package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.internal.MetricRegistry;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.internal.db.EmbeddedFile;
import dev.gatehouse.store.testing.TestHost;
import dev.gatehouse.store.testing.TestStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.h2.mvstore.MVStore;
import org.junit.Rule;
import org.junit.Test;

/** The database in the home. */
public class EmbeddedTest {
  @Rule public final TestStore node = new TestStore().with("db.url", "");

  /** Writes pairs of entries until it is killed, and prints the number of each that returned. */
  public static void main(String[] arguments) {
    Host host = new TestHost(Path.of(arguments[0]), "victim", Map.of());
    Store store = new Persistence(host, new MetricRegistry()).store();
    for (int i = 0; i < 100_000; i++) {
      String id = "pair-" + i;
      store.run(
          edit -> {
            edit.putRole(role(id));
            edit.putAccount(user(id, id));
          });
      System.out.println(i);
    }
  }

  @Test(timeout = 120_000)
  public void everyAcknowledgedWriteSurvivesAKill() throws Exception {
    Process victim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                EmbeddedTest.class.getName(),
                node.host().home().toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (BufferedReader lines = victim.inputReader()) {
      assertTrue(lines.lines().anyMatch("40"::equals));
    } finally {
      victim.destroyForcibly().waitFor();
    }
    assertTrue(directory(node).principal("pair-40").hasRole("pair-40"));
    assertEquals(directory(node).roles().size(), directory(node).accounts().size());
    assertEquals(List.of(), node.store().inspect());
  }

  @Test
  public void anInterruptedWriterDoesNotCloseTheFile() {
    node.store()
        .run(
            edit -> {
              edit.putRole(role("interrupted"));
              Thread.currentThread().interrupt();
            });
    assertTrue(Thread.interrupted());
    node.store().run(edit -> edit.putRole(role("later")));
    node.stop();
    assertEquals(3, directory(node).roles().size());
  }

  @Test
  public void aLargeWriteGoesToTheFileInAFewChunksAndNotInOneForEvery32Rows() {
    node.store();
    long before = stopAndCountChunks();
    node.store()
        .run(
            edit -> {
              edit.putRole(role("staff"));
              IntStream.range(0, 2000).forEach(i -> edit.putAccount(user("u" + i, "staff")));
            });
    long chunks = stopAndCountChunks() - before;
    assertTrue(chunks + " chunks", chunks > 0 && chunks < 40);
  }

  /** How many were ever written. */
  private long stopAndCountChunks() {
    node.stop();
    String path = EmbeddedFile.in(node.host().home()).path().toString();
    try (MVStore file = new MVStore.Builder().fileName(path).readOnly().open()) {
      return file.getCurrentVersion();
    }
  }

  @Test
  public void aLinkToAFileThatH2WouldMisnameIsRefusedWithTheRemedy() throws IOException {
    Path link = EmbeddedFile.in(node.host().home()).path();
    Files.createDirectories(link.getParent());
    Files.createSymbolicLink(link, Files.writeString(link.resolveSibling("users.bin"), "data"));
    String message = assertThrows(GatehouseException.class, node::store).getMessage();
    assertTrue(message, message.endsWith("users.bin; give that file a name that ends in .mv.db"));
  }

  @Test
  public void aBackupOpensAsADatabase() throws IOException {
    node.store().run(edit -> edit.putRole(role("saved")));
    Path zip = node.host().scratch().resolve("it's a backup.zip");
    assertTrue(node.store().backup(zip));
    TestStore restored = node.newNode();
    try (ZipFile archive = new ZipFile(zip.toFile())) {
      Files.copy(
          archive.getInputStream(archive.getEntry("gatehouse.mv.db")),
          restored.host().scratch().resolveSibling("gatehouse.mv.db"));
    }
    assertEquals(contents(node), contents(restored));
  }
}
