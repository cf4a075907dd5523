package dev.gatehouse.launcher.sync;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that run sync jobs and read their history. */
final class RunCommands {
  private static final String EXITS =
      "Exit code: 0 in step, 1 stopped for approval, 3 bad data, 5 source not read.";

  private RunCommands() {}

  @Command(
      name = "preview",
      description = "Show what a run would change, and change nothing.",
      footer = EXITS)
  static final class Preview extends JobCommands.OneJob {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode preview = host.follow(ApiRequest.post("/sync/jobs/{}/preview", id));
      JsonNode report = preview.path("report");
      out.result(
          preview,
          () -> {
            SyncReportText.changes(preview.path("changes"), report, out);
            SyncReportText.details(report, out);
            out.line(
                "A run would end as %s. %s.",
                SyncReportText.outcome(report), report.path("message"));
            out.line("Nothing was changed.");
          });
      return SyncReportText.exit(report);
    }
  }

  @Command(name = "run", description = "Run a job now.", footer = EXITS)
  static final class RunJob extends JobCommands.OneJob {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return ended(host.follow(ApiRequest.post("/sync/jobs/{}/runs", id)), out);
    }
  }

  @Command(
      name = "approve",
      description =
          "Carry out a stopped run. It stops again if anyone it did not list would lose access.",
      footer = EXITS)
  static final class Approve extends JobCommands.OneJob {
    @Parameters(index = "1", paramLabel = "RUN", description = "The stopped run's number.")
    long number;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return ended(host.follow(ApiRequest.post("/sync/jobs/{}/runs/{}/approval", id, number)), out);
    }
  }

  @Command(name = "history", description = "List a job's runs, or show one with its changes.")
  static final class History extends JobCommands.OneJob {
    @Parameters(index = "1", arity = "0..1", paramLabel = "RUN", description = "A run's number.")
    @Nullable Long number;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      if (number == null) {
        JsonNode runs = host.list(ApiRequest.get("/sync/jobs/{}/runs", id));
        out.result(
            runs,
            () ->
                out.table(
                    runs.path("items"),
                    "RUN=number",
                    "STARTED=started",
                    "TRIGGER=trigger",
                    "BY=actor",
                    "OUTCOME=report/outcome",
                    "MESSAGE=report/message"));
        return Exit.OK;
      }
      ObjectNode run = (ObjectNode) host.send(ApiRequest.get("/sync/jobs/{}/runs/{}", id, number));
      run.set(
          "changes",
          host.list(
                  ApiRequest.get("/sync/jobs/{}/runs/{}/changes", id, number).query("limit", 1000))
              .path("items"));
      out.result(
          run,
          () -> {
            SyncReportText.changes(run.path("changes"), run.path("report"), out);
            SyncReportText.run(run, out);
          });
      return Exit.OK;
    }
  }

  private static Exit ended(JsonNode run, Output out) {
    out.result(run, () -> SyncReportText.run(run, out));
    return SyncReportText.exit(run.path("report"));
  }
}
