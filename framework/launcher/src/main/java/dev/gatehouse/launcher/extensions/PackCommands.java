package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that act on one deployed pack. */
final class PackCommands {
  private static final String NAME = "The pack, as 'gatehouse extensions' lists it.";

  static final String FORCE =
      "Go ahead although a class does not link, the trial fails, or a strategy is no longer chosen.";

  private PackCommands() {}

  static void serving(JsonNode pack, Output out) {
    if (!pack.hasNonNull("deployed")) {
      out.line("%s is undeployed.", pack.path("name"));
      return;
    }
    if (pack.path("state").asText().equals("STOPPED")) {
      out.line(
          "%s %s will serve after the next ordinary start.",
          pack.path("name"), pack.at("/deployed/version"));
      return;
    }
    out.line("%s %s is serving.", pack.path("name"), pack.path("version"));
    if (pack.path("state").asText().equals("DEGRADED")) {
      out.note("Warning: %s", pack.path("error"));
    }
    if (!pack.path("inForce").isEmpty()) {
      out.line("It decides: %s", pack.path("inForce"));
    }
    pack.path("waitingFor").forEach(what -> out.line("It waits for %s", what));
  }

  private static void warnOfDenials(HostClient host, Output out) throws IOException {
    for (JsonNode strategy : host.list(ApiRequest.get("/strategies")).path("items")) {
      StrategyCommand.warnIfDenying(strategy, out);
    }
  }

  @Command(name = "undeploy", description = "Remove a pack from all nodes. Its settings are kept.")
  static final class Undeploy extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      host.send(ApiRequest.delete("/extensions/{}", name));
      out.result(
          JsonNodeFactory.instance.objectNode().put("name", name),
          () -> out.line("%s is undeployed.", name));
      warnOfDenials(host, out);
      return Exit.OK;
    }
  }

  @Command(
      name = "rollback",
      description = "Return a pack to its previous good version, and undo its promotion.")
  static final class Rollback extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode pack = host.send(ApiRequest.post("/extensions/{}/rollback", name));
      out.result(pack, () -> serving(pack, out));
      warnOfDenials(host, out);
      return Exit.OK;
    }
  }
}
