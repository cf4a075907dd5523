package dev.gatehouse.launcher.backup;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Puts a backup into a home whose lock is held. The whole backup is unpacked and checked before
 * anything changes, and what it replaces is set aside, not deleted.
 */
final class Restore {
  /** A backup's files by their names in the home, and its manifest. */
  record Unpacked(Map<String, Path> files, Manifest manifest) {}

  /**
   * What was done.
   *
   * @param aside the folder that holds what was replaced, or null if nothing was
   * @param withDatabase whether the host's data came with the backup
   */
  record Restored(@Nullable Path aside, Manifest manifest, boolean withDatabase) {}

  private Restore() {}

  /**
   * Puts the backup in place.
   *
   * @param urlVariable the value of the variable that overrides {@code db.url}, if it is set
   */
  static Restored into(Home home, Path backup, DatabaseTools tools, @Nullable String urlVariable)
      throws IOException {
    try (ScratchFolder work = ScratchFolder.in(home)) {
      Unpacked unpacked = unpack(backup, work.newFolder());
      Map<String, Path> incoming = unpacked.files();
      Manifest manifest = unpacked.manifest();
      Path database = incoming.get(HomeFiles.EMBEDDED);
      boolean withDatabase = database != null && !isLeftover(unpacked);
      if (database != null && withDatabase) {
        requireEmbedded(home, backup, urlVariable);
        try {
          tools.verify(database, work.newFolder());
        } catch (IOException | GatehouseException e) {
          throw refused(backup, "its database could not be verified (" + e.getMessage() + ")");
        }
      }
      Map<String, Path> outgoing = HomeFiles.plain(home);
      outgoing.putAll(HomeFiles.existing(home, manifest.held()));
      if (database != null) {
        outgoing.putAll(HomeFiles.database(home));
      }
      Files.write(home.restoreMark(), new byte[0]);
      Path aside = null;
      if (!outgoing.isEmpty()) {
        aside = Files.createTempDirectory(home.data(), "before-restore-");
        move(outgoing, aside);
      }
      Folders.createPrivate(home.root().resolve("conf"));
      move(incoming, home.root());
      leaveNotes(home, backup, manifest, withDatabase);
      Files.delete(home.restoreMark());
      return new Restored(aside, manifest, withDatabase);
    }
  }

  /** 1.0.0 saved a stopped home's embedded database even if its settings named a server. */
  private static boolean isLeftover(Unpacked backup) throws IOException {
    Path settings = backup.files().get("conf/gatehouse.properties");
    return backup.manifest().origin() == null
        && settings != null
        && !DatabaseName.of(TextFiles.readProperties(settings)::get).embedded();
  }

  /** The backup brings its own settings, but no restore can change the host's variables. */
  private static void requireEmbedded(Home home, Path backup, @Nullable String urlVariable)
      throws IOException {
    LastStart last = LastStart.read(home.root());
    boolean server =
        urlVariable != null
            ? !urlVariable.isBlank()
            : last != null
                && !last.database().embedded()
                && last.variables().contains(DatabaseName.VARIABLE);
    if (server) {
      throw refused(
          backup,
          ("it holds an embedded database, which the host would ignore, as ")
              + (DatabaseName.VARIABLE + " gives it a server. Restore with that variable set to")
              + " nothing, then run 'gatehouse move-database' to put the data on the server");
    }
  }

  private static void leaveNotes(Home home, Path backup, Manifest manifest, boolean withDatabase)
      throws IOException {
    LastStart origin = manifest.origin();
    if (origin != null) {
      origin.asRestored(withDatabase).write(home.root());
    } else if (withDatabase) {
      new LastStart(DatabaseName.EMBEDDED, List.of(), List.of(), true).write(home.root());
    }
    PendingAudit.add(
        home,
        "database.restore",
        (withDatabase ? "Restored the database and files of " : "Restored the files of ")
            + (backup.toAbsolutePath() + ", saved at " + manifest.created()));
  }

  /** Unpacks into an empty folder, and checks every entry's name and checksum. */
  static Unpacked unpack(Path backup, Path staging) throws IOException {
    Map<String, Path> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile(backup.toFile())) {
      Manifest manifest = manifest(backup, zip);
      for (String name : manifest.held()) {
        if (!HomeFiles.mayBeExtra(name)) {
          throw refused(backup, "it holds " + name + ", which no backup does");
        }
      }
      for (ZipEntry entry : zip.stream().toList()) {
        String name = entry.getName();
        if (entry.isDirectory() || name.equals(HomeFiles.MANIFEST)) {
          continue;
        }
        if (!(HomeFiles.isCovered(name) || manifest.held().contains(name))
            || files.containsKey(name)) {
          throw refused(backup, "it holds " + name + ", which no backup does");
        }
        if (entry.getSize() > Files.getFileStore(staging).getUsableSpace()) {
          throw refused(backup, "the disk has no room for " + name);
        }
        // A temporary file is for its owner alone, and stays so when it is moved.
        Path file =
            Files.createTempFile(staging, "entry", HomeFiles.isDatabase(name) ? ".mv.db" : null);
        extract(zip, entry, file);
        files.put(name, file);
      }
      return new Unpacked(files, manifest);
    } catch (ZipException | EOFException e) {
      throw refused(backup, "it is damaged, cut short or not a zip file (" + e.getMessage() + ")");
    }
  }

  private static void extract(ZipFile zip, ZipEntry entry, Path file) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        FileChannel to = FileChannel.open(file, StandardOpenOption.WRITE)) {
      to.transferFrom(Channels.newChannel(in), 0, entry.getSize());
      if (in.read() != -1 || in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum of " + entry.getName());
      }
      to.force(true);
    }
    Files.setLastModifiedTime(file, entry.getLastModifiedTime());
  }

  private static Manifest manifest(Path backup, ZipFile zip) throws IOException {
    ZipEntry entry = zip.getEntry(HomeFiles.MANIFEST);
    if (entry == null) {
      throw refused(backup, "it was not written by 'gatehouse backup'");
    }
    Properties manifest = new Properties();
    manifest.load(zip.getInputStream(entry));
    if (!HomeFiles.FORMAT.equals(manifest.getProperty("format"))) {
      throw refused(backup, "it needs Gatehouse " + manifest.getProperty("version") + " or later");
    }
    return Manifest.of(manifest);
  }

  private static void move(Map<String, Path> files, Path folder) throws IOException {
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Folders.create(Objects.requireNonNull(target.getParent()));
      Files.move(file.getValue(), target, StandardCopyOption.REPLACE_EXISTING);
    }
  }

  private static CommandFailure refused(Path backup, String reason) {
    return new CommandFailure(
        Exit.REFUSED, "Cannot restore " + backup + ": " + reason + ". Nothing was changed");
  }
}
