package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Restores a backup into a new or a stopped home. */
@Command(
    name = "restore",
    description = "Put a backup into a new home, or into one whose host is stopped.")
public final class RestoreCommand extends LocalCommand {
  @Parameters(paramLabel = "FILE", description = "A file written by 'gatehouse backup'.")
  Path file = Path.of("");

  @Option(
      names = "--force",
      description = "Replace what the home holds. That is set aside in its data folder.")
  boolean force;

  @Option(names = "--home", paramLabel = "DIR", description = Home.HELP)
  @Nullable Path homeFolder;

  @Override
  protected Exit run(Output out) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new CommandFailure(Exit.USAGE, file + " is not a file");
    }
    Home home = Home.at(homeFolder);
    HomeLock lock = HomeLock.acquire(home);
    try (lock) {
      if (!force && !(HomeFiles.plain(home).isEmpty() && HomeFiles.database(home).isEmpty())) {
        throw new CommandFailure(
            Exit.REFUSED,
            home.root()
                + " is not empty. Add --force to replace what it holds, or choose another --home");
      }
      DatabaseName before = databaseBefore(home);
      Restore.Restored restored =
          Restore.into(home, file, StoreTools.load(), System.getenv(DatabaseName.VARIABLE));
      report(out, home, restored);
      DatabaseName named = DatabaseName.of(home.settings());
      if (restored.withDatabase() && !named.embedded()) {
        out.note(
            "The restored settings name %s: run 'gatehouse move-database' next.", named.toString());
      } else if (restored.withDatabase() && !before.embedded()) {
        out.note(
            "This home now uses the embedded database, and no longer %s, which is unchanged.",
            before.toString());
      }
    }
    return Exit.OK;
  }

  private static DatabaseName databaseBefore(Home home) {
    try {
      return DatabaseName.of(home.settings());
    } catch (IOException | GatehouseException unreadable) {
      // Damaged settings are a reason to restore, and must not prevent it.
      return DatabaseName.EMBEDDED;
    }
  }

  private static void report(Output out, Home home, Restore.Restored restored) {
    Path aside = restored.aside();
    ObjectNode result =
        JsonNodeFactory.instance
            .objectNode()
            .put("home", home.root().toString())
            .put("previous", aside == null ? null : aside.toString())
            .put("database", restored.withDatabase());
    restored.manifest().describeIn(result);
    out.result(
        result,
        () -> {
          out.line(
              restored.withDatabase()
                  ? "Restored into %s"
                  : "Restored the files, but no data, into %s",
              home.root());
          if (aside != null) {
            out.line("What it held before is in %s", aside);
          }
        });
    restored.manifest().remarks(restored.withDatabase()).forEach(remark -> out.note("%s", remark));
  }
}
