package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The audit log. */
@Command(
    name = "audit",
    description = "Search and export the audit log.",
    subcommands = {AuditCommand.ListAll.class, AuditCommand.Export.class})
final class AuditCommand extends CommandGroup {
  /** A command about the events that pass its filters. */
  abstract static class Filtered extends HostCommand {
    @Option(names = "--actor", paramLabel = "NAME", description = "Who did it, by name or id.")
    @Nullable String actor;

    @Option(
        names = "--action",
        paramLabel = "TEXT",
        description = "The start of the action, such as user. or pack.deploy.")
    @Nullable String action;

    @Option(
        names = "--target",
        paramLabel = "NAME",
        description = "What was changed, by name or id.")
    @Nullable String target;

    @Option(
        names = "--about",
        paramLabel = "NAME",
        description = "An entry that is the actor, the target or in the detail.")
    @Nullable String about;

    @Option(
        names = "--from",
        paramLabel = "TIME",
        description = "The earliest time, such as 2030-01-31T09:00:00Z.")
    @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "The latest time.")
    @Nullable String to;

    ApiRequest filtered(String route) {
      return ApiRequest.get(route)
          .query("actor", actor)
          .query("action", action)
          .query("target", target)
          .query("about", about)
          .query("from", from)
          .query("to", to);
    }
  }

  @Command(name = "list", description = "List the newest events.")
  static final class ListAll extends Filtered {
    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "How many: 100 by default, 1,000 at most.")
    @Nullable Integer limit;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode page = host.send(filtered("/audit").query("limit", limit));
      out.result(
          page,
          () ->
              out.table(
                  List.of("TIME", "ACTOR", "ACTION", "TARGET", "DETAIL"),
                  page.path("items").valueStream().map(ListAll::row).toList()));
      if (page.hasNonNull("next")) {
        out.note("There are older events. \"audit export\" writes them all.");
      }
      return Exit.OK;
    }

    private static List<String> row(JsonNode event) {
      return List.of(
          event.path("time").asText(),
          event.path("actorName").asText(event.path("actor").asText()),
          event.path("action").asText(),
          event.path("targetName").asText(event.path("target").asText()),
          event.path("namedDetail").asText(event.path("detail").asText()));
    }
  }

  @Command(name = "export", description = "Write all matching events to a CSV file, newest first.")
  static final class Export extends Filtered {
    @Parameters(index = "0", paramLabel = "FILE", description = "The .csv file to write.")
    Path file = Path.of("");

    @Option(names = "--force", description = "Replace FILE if it exists.")
    boolean force;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      if (!force && Files.isRegularFile(file) && Files.size(file) > 0) {
        throw new CommandFailure(Exit.USAGE, file + " exists. Name another file, or give --force");
      }
      host.download(filtered("/audit/export"), file);
      out.result(
          JsonNodeFactory.instance.objectNode().put("file", file.toAbsolutePath().toString()),
          () -> out.line("Wrote %s", file));
      return Exit.OK;
    }
  }
}
