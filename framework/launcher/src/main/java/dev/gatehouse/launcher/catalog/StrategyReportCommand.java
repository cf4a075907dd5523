package dev.gatehouse.launcher.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Shows how the shadow candidate has answered live checks. */
@Command(
    name = "report",
    description = "Show who would gain or lose what under the shadow candidate.")
public final class StrategyReportCommand extends HostCommand {
  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    JsonNode report = host.send(ApiRequest.get("/strategies/resource/shadow/report"));
    out.result(
        report,
        () -> {
          out.line("Shadowing %s since %s", report.path("className"), report.path("since"));
          out.line(
              "Not compared: %s dropped from a full queue, %s still waiting.",
              report.path("dropped"), report.path("pending"));
          ComparisonText.print(report.path("comparison"), out);
        });
    return Exit.OK;
  }
}
