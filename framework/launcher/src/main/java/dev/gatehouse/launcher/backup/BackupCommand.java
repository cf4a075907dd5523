package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Connection;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.cli.Request;
import dev.gatehouse.launcher.home.DatabaseGuard;
import dev.gatehouse.launcher.home.DatabaseName;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import dev.gatehouse.launcher.home.LastStart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Backs up a home, whether or not its host is running. */
@Command(
    name = "backup",
    description =
        "Save the embedded database, configuration, packs and drivers in a zip file, and verify it. The host may be running.")
public final class BackupCommand extends LocalCommand {
  @Parameters(paramLabel = "FILE", description = "The zip file to write. It holds secrets.")
  Path file = Path.of("");

  @Option(names = "--force", description = "Replace FILE if it exists.")
  boolean force;

  @Option(names = "--home", paramLabel = "DIR", description = Home.HELP)
  @Nullable Path homeFolder;

  @Override
  protected Exit run(Output out) throws IOException {
    Home home = Home.at(homeFolder);
    Path target = file.toAbsolutePath().normalize();
    check(home, target);
    DatabaseTools tools = StoreTools.load();
    Backup backup = new Backup(home, tools);
    Backup.Saved saved;
    if (HomeLock.isHeld(home)) {
      HostClient host = new HostClient(Connection.local(home), out);
      saved = backup.write(copy -> copyLive(host, copy), target);
    } else {
      HomeLock lock = HomeLock.acquire(home);
      try (lock) {
        saved = backup.write(copy -> copyStopped(home, tools, copy), target);
      }
    }
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    result.put("file", target.toString()).put("database", saved.withDatabase());
    saved.manifest().describeIn(result);
    out.result(result, () -> out.line("Saved %s", target));
    saved.manifest().remarks(saved.withDatabase()).forEach(remark -> out.note("%s", remark));
    if (!saved.withDatabase() && Files.exists(home.embeddedDatabase())) {
      out.note("%s is not the host's database, and was left out.", home.embeddedDatabase());
    }
    return Exit.OK;
  }

  private void check(Home home, Path target) {
    if (!Files.isDirectory(home.data()) || Files.exists(home.restoreMark())) {
      throw new CommandFailure(
          Exit.USAGE, home.root() + " is not a complete home. Name the home with --home");
    }
    if (Files.isDirectory(target) || !Files.isDirectory(target.resolveSibling("."))) {
      throw new CommandFailure(
          Exit.USAGE, "Cannot write " + target + ": name a file in a folder that exists");
    }
    if (Stream.of("conf", "extensions", "drivers", "data")
        .map(home.root()::resolve)
        .anyMatch(target::startsWith)) {
      throw new CommandFailure(
          Exit.USAGE, target + " lies in a folder that is being backed up. Choose another place");
    }
    if (Files.exists(target) && !force) {
      throw new CommandFailure(
          Exit.REFUSED, target + " exists. Choose another name, or add --force");
    }
  }

  private static boolean copyStopped(Home home, DatabaseTools tools, Path copy) throws IOException {
    Path file = home.embeddedDatabase();
    LastStart last = LastStart.read(home);
    if (last == null) {
      DatabaseName named = DatabaseName.of(home.settings());
      DatabaseGuard.requireNoDoubt(home, named);
      if (!named.embedded() || !Files.exists(file)) {
        return false;
      }
    } else if (!last.database().embedded()) {
      return false;
    }
    try {
      tools.requireWholeEnd(file);
    } catch (IOException e) {
      throw new CommandFailure(
          Exit.FAILED,
          (file + " is damaged: " + CommandFailure.of(e).getMessage())
              + ". No backup was written or replaced. If the host crashed, start it and back up"
              + " again; otherwise restore a backup");
    }
    Files.copy(file, copy);
    return true;
  }

  /** A running database's file cannot just be copied, so the host makes the copy. */
  private static boolean copyLive(HostClient host, Path copy) throws IOException {
    Path download = copy.resolveSibling("download.zip");
    try {
      host.download(Request.get("/backups/database"), download);
    } catch (CommandFailure failure) {
      if (failure.problem().path("code").asText().equals(ErrorCode.CONFLICT.name())) {
        return false;
      }
      throw failure;
    }
    try (ZipFile zip = new ZipFile(download.toFile())) {
      Files.copy(zip.getInputStream(zip.getEntry("gatehouse.mv.db")), copy);
    }
    Files.delete(download);
    return true;
  }
}
