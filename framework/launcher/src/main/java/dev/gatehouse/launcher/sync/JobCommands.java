package dev.gatehouse.launcher.sync;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.cli.SettingOptions;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that define sync jobs. */
final class JobCommands {
  private JobCommands() {}

  /** A command about one job. */
  abstract static class OneJob extends HostCommand {
    @Parameters(index = "0", paramLabel = "JOB", description = "The job's id.")
    String id = "";
  }

  @Command(name = "list", description = "List the jobs.")
  static final class ListJobs extends HostCommand {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode jobs = host.list(ApiRequest.get("/sync/jobs"));
      out.result(
          jobs,
          () ->
              out.table(
                  jobs.path("items"),
                  "JOB=id",
                  "TYPE=type",
                  "SCHEDULE=schedule",
                  "ZONE=timeZone",
                  "NEXT RUN=nextRun",
                  "LAST RUN=lastRun/started",
                  "OUTCOME=lastRun/report/outcome"));
      return Exit.OK;
    }
  }

  @Command(name = "show", description = "Show a job, without its secrets.")
  static final class Show extends OneJob {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(host.send(ApiRequest.get("/sync/jobs/{}", id)), out);
    }
  }

  @Command(name = "types", description = "List the kinds of source, and the settings of each.")
  static final class Types extends HostCommand {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode types = host.list(ApiRequest.get("/sync/source-types"));
      out.result(
          types,
          () ->
              types
                  .path("items")
                  .forEach(
                      type -> {
                        out.line("%s: %s", type.path("name"), type.path("label"));
                        for (JsonNode setting : type.path("settings")) {
                          String fallback = setting.path("defaultValue").textValue();
                          out.line(
                              "  %-20s %s%s%s",
                              setting.path("key"),
                              setting.path("required").asBoolean() ? "Required. " : "",
                              setting.path("description"),
                              fallback == null ? "" : " Default: " + fallback);
                        }
                      }));
      return Exit.OK;
    }
  }

  @Command(name = "create", description = "Create a job.")
  static final class Create extends OneJob {
    @Option(
        names = "--type",
        required = true,
        paramLabel = "TYPE",
        description = "sql, ldap, or a type that a pack adds.")
    String type = "";

    @Option(
        names = "--source",
        paramLabel = "NAME",
        description = "The name under which the job owns accounts; the job's id by default.")
    @Nullable String source;

    @Mixin JobOptions options = new JobOptions();

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      Map<String, @Nullable Object> body = options.body();
      body.put("id", id);
      body.put("type", type);
      body.put("source", source);
      return show(host.send(ApiRequest.post("/sync/jobs").json(body)), out);
    }
  }

  @Command(name = "update", description = "Change a job. What is not given stays.")
  static final class Update extends OneJob {
    @Mixin JobOptions options = new JobOptions();

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(host.send(ApiRequest.patch("/sync/jobs/{}", id).json(options.body())), out);
    }
  }

  @Command(name = "delete", description = "Delete a job and its history. Its users stay.")
  static final class Delete extends OneJob {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      out.result(
          host.send(ApiRequest.delete("/sync/jobs/{}", id)),
          () -> out.line("Deleted the job %s.", id));
      return Exit.OK;
    }
  }

  @Command(
      name = "test",
      description = "Connect to a job's source and read a few users. Exits with 1 if that fails.")
  static final class TestSource extends HostCommand {
    @Parameters(arity = "0..1", paramLabel = "JOB", description = "The job's id.")
    @Nullable String id;

    @Option(
        names = "--type",
        paramLabel = "TYPE",
        description = "Instead of a job: test settings that are not stored.")
    @Nullable String type;

    @Mixin SettingOptions settings = new SettingOptions();

    private record Body(
        @Nullable String jobId, @Nullable String type, Map<String, String> settings) {}

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      if ((id == null) == (type == null)) {
        throw new CommandFailure(Exit.USAGE, "Give either a job or --type");
      }
      JsonNode result =
          host.send(ApiRequest.post("/sync/tests").json(new Body(id, type, settings.read())));
      boolean ok = result.path("ok").asBoolean();
      out.result(
          result,
          () -> {
            out.line(
                ok ? "%s, such as %s." : "%s", result.path("message"), result.path("userNames"));
            result.path("warnings").forEach(warning -> out.line("Warning: %s", warning));
          });
      return ok ? Exit.OK : Exit.NO;
    }
  }

  private static Exit show(JsonNode job, Output out) {
    out.result(
        job,
        () -> {
          out.line(
              "Job %s reads %s, and owns the source %s.",
              job.path("id"), job.path("type"), job.path("source"));
          if (job.hasNonNull("schedule")) {
            out.line(
                "Schedule: %s (%s); next run: %s",
                job.path("schedule"), job.path("timeZone"), job.path("nextRun").asText("paused"));
          } else {
            out.line("Schedule: on demand");
          }
          out.line(
              "Vanished users: %s. Approval when more than %s users and %s%% lose access.",
              job.path("vanished").asText().toLowerCase(Locale.ROOT),
              job.path("disableAllowance"),
              job.path("disableLimitPercent"));
          for (String part : List.of("settings", "secrets")) {
            job.path(part)
                .properties()
                .forEach(setting -> out.line("  %s = %s", setting.getKey(), setting.getValue()));
          }
          if (job.hasNonNull("awaitingApproval")) {
            out.line("Run %s waits for approval.", job.path("awaitingApproval"));
          }
        });
    return Exit.OK;
  }
}
