package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Shows how far the packs' listeners have got, and frees one that is stuck. */
@Command(
    name = "listeners",
    description = "List the listeners, each with its lag and why it fails.",
    subcommands = {ListenersCommand.Skip.class, ListenersCommand.Forget.class})
final class ListenersCommand extends HostCommand {
  private static final String NAME = "The listener, as 'gatehouse listeners' lists it.";

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    return show(host, out);
  }

  private static Exit show(HostClient host, Output out) throws IOException {
    JsonNode listeners = host.list(ApiRequest.get("/listeners"));
    out.result(listeners, () -> describe(listeners.path("items"), out));
    return Exit.OK;
  }

  private static void describe(JsonNode listeners, Output out) {
    if (listeners.isEmpty()) {
      out.line("No pack has a listener.");
      return;
    }
    out.table(
        listeners,
        "NAME=name",
        "STATE=state",
        "EVENTS BEHIND=lagEvents",
        "SECONDS BEHIND=lagSeconds",
        "NODE=node");
    for (JsonNode listener : listeners) {
      if (listener.hasNonNull("failure")) {
        out.line("%n%s did not take %s", listener.path("name"), listener.path("failure"));
      }
    }
  }

  @Command(name = "skip", description = "Give up the one event that a listener is failing on.")
  static final class Skip extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      host.send(ApiRequest.post("/listeners/{}/skips", name));
      return show(host, out);
    }
  }

  @Command(name = "forget", description = "Stop keeping events for a listener whose pack is gone.")
  static final class Forget extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      host.send(ApiRequest.delete("/listeners/{}", name));
      return show(host, out);
    }
  }
}
