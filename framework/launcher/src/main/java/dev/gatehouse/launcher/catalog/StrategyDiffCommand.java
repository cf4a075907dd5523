package dev.gatehouse.launcher.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares a candidate authorizer with the strategy in force, without traffic. */
@Command(
    name = "diff",
    description =
        "Show who would gain or lose what under a class, over stored users and resources.")
public final class StrategyDiffCommand extends HostCommand {
  private record Body(String className, @Nullable Integer maxChecks) {}

  @Parameters(paramLabel = "CLASS", description = "A resource authorizer of a deployed pack.")
  String className = "";

  @Option(
      names = "--max-checks",
      paramLabel = "N",
      description = "Take an even sample if there are more possible checks. Default: 200000.")
  @Nullable Integer maxChecks;

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    JsonNode report =
        host.follow(
            ApiRequest.post("/strategies/resource/diffs").json(new Body(className, maxChecks)));
    out.result(
        report,
        () -> {
          out.line(
              "%s, over %s active users and %s resources",
              report.path("className"), report.path("users"), report.path("resources"));
          if (report.path("sampled").asBoolean()) {
            out.line(
                "This is a sample of %s possible checks; --max-checks takes a larger one.",
                report.path("possible"));
          }
          ComparisonText.print(report.path("comparison"), out);
        });
    if (report.hasNonNull("stopped")) {
      out.note("%s", report.path("stopped"));
      return Exit.NO;
    }
    return Exit.OK;
  }
}
