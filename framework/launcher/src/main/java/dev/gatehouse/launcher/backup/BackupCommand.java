package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Connection;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.DatabaseGuard;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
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
    boolean running = HomeLock.isHeld(home);
    if (running) {
      HostClient host = new HostClient(Connection.local(home), out);
      saved = backup.write(new RunningHost(host), target);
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
    if (!saved.withDatabase() && !running) {
      out.note(
          "Files that settings on the server name are held or named only while the host runs.");
    }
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
    if (Stream.of("conf", "extensions", "drivers", "pack-data", "data")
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
    LastStart last = LastStart.read(home.root());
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
}
