package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Takes a stopped home from its embedded database to a server. */
@Command(
    name = "move-database",
    description = {
      "Move all that the embedded database holds to the server that db.url names.",
      "Stop the host and set db.url, db.user and db.password first. The embedded database is then"
          + " set aside in the data folder."
    })
public final class MoveDatabaseCommand extends LocalCommand {
  @Option(
      names = "--force",
      description = "Delete what Gatehouse's tables on the server hold. Stop its nodes first.")
  boolean force;

  @Option(names = "--home", paramLabel = "DIR", description = Home.HELP)
  @Nullable Path homeFolder;

  @Override
  protected Exit run(Output out) throws IOException {
    Home home = Home.at(homeFolder);
    if (!Files.exists(home.embeddedDatabase()) || Files.exists(home.restoreMark())) {
      throw new CommandFailure(
          Exit.USAGE, home.root() + " has no embedded database to move. Name the home with --home");
    }
    DatabaseName server = DatabaseName.of(home.settings());
    if (server.embedded()) {
      throw new CommandFailure(
          Exit.USAGE,
          "No server is named. Set db.url, db.user and db.password in conf/gatehouse.properties,"
              + " or their variables, as the host will have them");
    }
    HomeLock lock = HomeLock.acquire(home);
    try (lock) {
      Map<String, Long> rows = copy(home);
      long total = rows.values().stream().mapToLong(Long::longValue).sum();
      PendingAudit.add(
          home,
          "database.move",
          "Moved " + total + " rows from the embedded database to " + server);
      LastStart.ofThisProcess(home.root(), home.settings(), List.of()).write(home.root());
      Path aside = Files.createTempDirectory(home.data(), "before-move-");
      Files.move(home.embeddedDatabase(), aside.resolve(home.embeddedDatabase().getFileName()));

      ObjectNode result = JsonNodeFactory.instance.objectNode();
      result.put("database", server.address()).put("previous", aside.toString());
      rows.forEach(result.putObject("rows")::put);
      out.result(
          result,
          () -> {
            out.line("Moved %d rows of %d tables to %s", total, rows.size(), server.toString());
            out.line("The embedded database is now in %s", aside);
          });
    }
    return Exit.OK;
  }

  private Map<String, Long> copy(Home home) throws IOException {
    try (ScratchFolder work = ScratchFolder.in(home)) {
      return StoreTools.load()
          .copyToServer(
              home.embeddedDatabase(),
              work.newFolder(),
              home.settings(),
              home.root().resolve("drivers"),
              force);
    } catch (GatehouseException e) {
      throw new CommandFailure(
          e.code() == ErrorCode.UNAVAILABLE ? Exit.UNAVAILABLE : Exit.REFUSED,
          e.getMessage() + ". Nothing was moved");
    } catch (IOException e) {
      throw new CommandFailure(
          Exit.FAILED,
          "Cannot read " + home.embeddedDatabase() + ": " + e.getMessage() + ". Nothing was moved");
    }
  }
}
