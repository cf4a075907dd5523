package dev.gatehouse.launcher.backup;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.Settings;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class RestoreTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private Home home;
  private Path backup;

  @Before
  public void backUp() throws IOException {
    home = new Home(folder.newFolder().toPath());
    backup = folder.getRoot().toPath().resolve("backup.zip");
    write("conf/extensions/my.pack.properties", "saved settings");
    write("data/gatehouse.mv.db", "saved rows");
    assertTrue(save().withDatabase());
  }

  @Test
  public void replacesTheHomeAndSetsAsideWhatItHeld() throws IOException {
    Map<String, String> saved = contents();
    write("data/gatehouse.mv.db", "later rows");
    write("extensions/later.jar", "later pack");

    Path aside = restore().aside();

    assertEquals("later rows", Files.readString(aside.resolve("data/gatehouse.mv.db")));
    assertEquals("later pack", Files.readString(aside.resolve("extensions/later.jar")));
    Folders.delete(aside);
    assertEquals(saved, contents());
  }

  @Test
  public void aBackupCutShortAnywhereOrWithDamagedContentChangesNothing() throws IOException {
    byte[] whole = Files.readAllBytes(backup);
    for (int length = 0; length < whole.length; length += 13) {
      Files.write(backup, Arrays.copyOf(whole, length));
      assertRefused("cut short");
    }
    whole[new String(whole, StandardCharsets.ISO_8859_1).indexOf("PK\7\b") - 5] ^= 1;
    Files.write(backup, whole);
    assertRefused("damaged");
  }

  @Test
  public void noEntryLandsOutsideWhatABackupCovers() throws IOException {
    for (String name :
        List.of("../x", "conf/../../x", "conf/..\\..\\x", "data/operator.properties", "logs/x")) {
      zip("format=1", name);
      assertRefused("which no backup does");
    }
  }

  @Test
  public void aLaterFormatIsRefused() throws IOException {
    zip("format=2\nversion=9.0.0", "conf/x");
    assertRefused("needs Gatehouse 9.0.0");
  }

  @Test
  public void aBackupIsTakenAgainIfAPackArrivesMeanwhile() throws IOException {
    AtomicInteger copies = new AtomicInteger();
    new Backup(home, new TextAsDatabase())
        .write(
            copy -> {
              if (copies.incrementAndGet() == 1) {
                write("extensions/new.jar", "pack");
              }
              return false;
            },
            backup);
    assertEquals(2, copies.get());
  }

  @Test
  public void filesThatSettingsNameAreHeldWithinTheHomeAndNamedOtherwise() throws IOException {
    Path outside = folder.newFile("ca.pem").toPath();
    write("tls/server.p12", "saved key");
    write("lists/staff.csv", "saved staff");
    write("data/node-id", "node-1");
    write("hunter2", "named only by a password");
    write("conf/gatehouse.properties", "http.tls.key-store=tls/server.p12\ndb.password=hunter2");
    write(
        "conf/extensions/my.pack.properties",
        "trusted=" + outside + "\nfile=conf/missing\nzone=UTC\nid=data/node-id");
    write("data/gatehouse.mv.db", "{\"settings\": {\"source\": \"lists/staff.csv\"}}");

    Manifest manifest = save().manifest();

    assertEquals(List.of("lists/staff.csv", "tls/server.p12"), manifest.held());
    assertEquals(
        Set.of(outside + "", home.root() + "/conf/missing", home.root() + "/data/node-id"),
        Set.copyOf(manifest.notHeld()));
    write("tls/server.p12", "later key");
    Restore.Restored restored = restore();
    assertEquals(manifest.notHeld(), restored.manifest().notHeld());
    assertEquals("saved key", Files.readString(home.root().resolve("tls/server.p12")));
    assertEquals("later key", Files.readString(restored.aside().resolve("tls/server.p12")));
  }

  @Test
  public void filesWithinLongerValuesFoldersAndVariablesCountToo() throws IOException {
    Path authority = folder.newFile("root ca.crt").toPath();
    Path wallet = folder.newFolder("wallet").toPath();
    for (String name :
        List.of("tls/client.pk8", "tls/trust.jks", "hr/staff.db", "a.pem", "b.pem", "pass.word")) {
      write(name, "text");
    }
    write(
        "conf/gatehouse.properties",
        "db.url=jdbc:postgresql://db/gatehouse?sslkey=tls/client.pk8&sslpassword=pass.word"
            + ("&sslrootcert=" + authority.toString().replace(" ", "%20")));
    write(
        "conf/extensions/my.pack.properties",
        String.join(
            "\n",
            "ca-file=a.pem, b.pem",
            "key-file=${env:UNSET_KEY_FILE}",
            "password=${env:UNSET_PASSWORD}",
            "rules-folder=conf/extensions",
            "path=/",
            "oracle=jdbc:oracle:thin:@hr?TNS_ADMIN=" + wallet,
            "mysql=jdbc:mysql://db/hr?trustUrl=" + home.root().resolve("tls/trust.jks").toUri()));
    write("data/gatehouse.mv.db", "{\"settings\": {\"url\": \"jdbc:sqlite:hr/staff.db\"}}");

    save();

    Manifest manifest = restore().manifest();
    assertEquals(
        List.of("a.pem", "b.pem", "hr/staff.db", "tls/client.pk8", "tls/trust.jks"),
        manifest.held());
    assertEquals(List.of(authority + "", wallet + ""), manifest.notHeld());
    assertEquals(List.of("UNSET_KEY_FILE", "UNSET_PASSWORD"), manifest.namedVariables());
  }

  @Test
  public void aManifestCannotWidenWhatARestoreWrites() throws IOException {
    String beside = folder.getRoot() + "/x";
    for (String name : List.of("../x", "a/../../x", beside, "data/x", "./data/x", "logs/x")) {
      zip("format=1\nfiles.held=" + name, name);
      assertRefused("which no backup does");
    }
  }

  @Test
  public void anEmbeddedDatabaseIsNotRestoredForAHostThatAVariableSendsToAServer()
      throws IOException {
    String url = "jdbc:postgresql://127.0.0.1/gatehouse";
    assertThrows(CommandFailure.class, () -> Restore.into(home, backup, new TextAsDatabase(), url));
    DatabaseName server = DatabaseName.of(Map.of("db.url", url)::get);
    new LastStart(server, List.of("GATEHOUSE_DB_URL"), List.of(), false).write(home.root());
    assertRefused("move-database");
    assertTrue(Restore.into(home, backup, new TextAsDatabase(), "").withDatabase());
  }

  private Backup.Saved save() throws IOException {
    return new Backup(home, new TextAsDatabase())
        .write(copy -> Files.exists(Files.copy(home.embeddedDatabase(), copy)), backup);
  }

  private Restore.Restored restore() throws IOException {
    return Restore.into(home, backup, new TextAsDatabase(), null);
  }

  /** The launcher cannot see the store, so the distribution's tests cover real databases. */
  private static final class TextAsDatabase implements DatabaseTools {
    @Override
    public void requireWholeEnd(Path file) {
      throw new UnsupportedOperationException();
    }

    @Override
    public List<String> verify(Path file, Path scratch) throws IOException {
      return List.of(Files.readString(file));
    }

    @Override
    public Map<String, Long> copyToServer(
        Path file, Path scratch, Settings server, Path drivers, boolean replace) {
      throw new UnsupportedOperationException();
    }
  }

  private void assertRefused(String reason) throws IOException {
    write("data/gatehouse.mv.db", "later rows");
    Map<String, String> before = contents();
    String message = assertThrows(CommandFailure.class, this::restore).getMessage();
    assertTrue(message, message.contains(reason));
    assertEquals(before, contents());
  }

  private void zip(String manifest, String entry) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(backup))) {
      zip.putNextEntry(new ZipEntry(HomeFiles.MANIFEST));
      zip.write(manifest.getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(new ZipEntry(entry));
    }
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    for (Path file : Folders.files(home.root())) {
      contents.put(file.toString(), Files.readString(file));
    }
    // What a restore notes for the next start.
    contents.keySet().removeIf(name -> name.matches(".*(last-start.properties|pending-audit)"));
    return contents;
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(home.root().resolve(name).getParent());
    Files.writeString(home.root().resolve(name), text);
  }
}
