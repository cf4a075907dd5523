package dev.gatehouse.launcher.backup;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.Installation;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a home into one zip file, which appears whole or not at all and for its owner alone. */
final class Backup {
  private static final int ATTEMPTS = 3;

  /** Copies the embedded database as it stood at one moment. */
  @FunctionalInterface
  interface Database {
    /** Returns false if the host uses a database server. */
    boolean copyTo(Path file) throws IOException;

    /** What is known of the settings that a database server holds, as JSON documents. */
    default List<String> settingsOnServer() throws IOException {
      return List.of();
    }
  }

  /** What was written. */
  record Saved(Manifest manifest, boolean withDatabase) {}

  private final Home home;
  private final DatabaseTools tools;

  Backup(Home home, DatabaseTools tools) {
    this.home = home;
    this.tools = tools;
  }

  /** Replaces the target only by a file that has been verified. */
  Saved write(Database database, Path target) throws IOException {
    Path draft = Files.createTempFile(target.getParent(), ".gatehouse", ".part");
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        // A pack dropped in meanwhile would leave the folder and the database out of step.
        List<String> before = stamps(home);
        Saved saved;
        try (ScratchFolder work = ScratchFolder.in(home)) {
          saved = writeDraft(database, draft, work);
        } catch (NoSuchFileException removedMeanwhile) {
          continue;
        }
        if (before.equals(stamps(home))) {
          try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            file.force(true);
          }
          try (ScratchFolder work = ScratchFolder.in(home)) {
            Restore.unpack(draft, work.folder());
          }
          Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
          return saved;
        }
      }
      throw new CommandFailure(
          Exit.UNAVAILABLE,
          "The files in " + home.root() + " kept changing. Try again when they are at rest");
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private Saved writeDraft(Database database, Path draft, ScratchFolder work) throws IOException {
    Path copy = work.folder().resolve("gatehouse.mv.db");
    boolean withDatabase = database.copyTo(copy);
    List<String> documents = withDatabase ? verify(copy, work) : database.settingsOnServer();
    LastStart origin = LastStart.read(home.root());
    if (origin == null && withDatabase) {
      origin = new LastStart(DatabaseName.EMBEDDED, List.of(), List.of(), false);
    }
    NeededFiles needed = NeededFiles.of(home, origin, documents);
    Manifest manifest =
        new Manifest(
            Installation.version(),
            Instant.now().toString(),
            origin,
            needed.held(),
            needed.notHeld(),
            needed.variables());
    Map<String, Path> files = HomeFiles.plain(home);
    files.putAll(HomeFiles.existing(home, needed.held()));
    if (withDatabase) {
      files.put(HomeFiles.EMBEDDED, copy);
    }
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
      for (Map.Entry<String, Path> file : files.entrySet()) {
        zip.putNextEntry(
            new ZipEntry(file.getKey())
                .setLastModifiedTime(Files.getLastModifiedTime(file.getValue())));
        Files.copy(file.getValue(), zip);
      }
      zip.putNextEntry(new ZipEntry(HomeFiles.MANIFEST));
      manifest.writeTo(zip);
    }
    return new Saved(manifest, withDatabase);
  }

  private List<String> verify(Path copy, ScratchFolder work) throws IOException {
    Path scratch = work.newFolder();
    try {
      return tools.verify(copy, scratch);
    } catch (IOException | GatehouseException e) {
      throw new CommandFailure(
          Exit.FAILED,
          ("A copy of " + home.embeddedDatabase() + " could not be verified: " + e.getMessage())
              + ". No backup was written or replaced");
    }
  }

  /** Packs' own folders are left out, since a pack may write to its files all the time. */
  private static List<String> stamps(Home home) throws IOException {
    return HomeFiles.plain(home).values().stream()
        .filter(file -> !file.startsWith(home.root().resolve("pack-data")))
        .map(file -> file + " " + file.toFile().length() + " " + file.toFile().lastModified())
        .toList();
  }
}
