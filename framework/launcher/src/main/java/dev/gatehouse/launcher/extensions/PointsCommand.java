package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Lists the registry of extension points. */
@Command(
    name = "extension-points",
    description = "List the extension points, and who answers each.")
final class PointsCommand extends HostCommand {
  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    JsonNode points = host.list(ApiRequest.get("/extension-points"));
    out.result(points, () -> points.path("items").forEach(point -> describe(point, out)));
    return Exit.OK;
  }

  private static void describe(JsonNode point, Output out) {
    out.line(
        "%s (%s): %s, within %s ms, registered by %s",
        point.path("id"),
        point.path("type"),
        point.path("mode").asText().equals("ONE") ? "one is chosen" : "all take part",
        point.path("deadlineMillis"),
        point.path("owner").asText("the host"));
    for (JsonNode extension : point.path("serving")) {
      int hanging = extension.path("hangingCalls").asInt();
      out.line(
          "  %s (%s)%s",
          extension.path("className"),
          extension.path("pack").asText("built in"),
          hanging == 0 ? "" : ", hanging in " + hanging + " of its calls");
    }
  }
}
