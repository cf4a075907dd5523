package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.GROUP;
import static dev.gatehouse.launcher.cli.EntryNoun.ROLE;
import static dev.gatehouse.launcher.cli.EntryNoun.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.EntryCommand;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One change to many users. */
@Command(name = "change-many", description = "Change many users in one transaction.")
final class ChangeManyCommand extends EntryCommand {
  private static final String ROUTE = "/bulk-changes";

  @Parameters(arity = "0..*", paramLabel = "USER", description = "Login names or ids.")
  List<String> users = new ArrayList<>();

  @Option(
      names = "--names-file",
      paramLabel = "FILE",
      description = "A file of login names, separated by lines, commas or tabs.")
  @Nullable Path namesFile;

  @Option(names = "--skip-unknown", description = "Go on although the file has unknown names.")
  boolean skipUnknown;

  @Option(names = "--enable", description = "Enable the users.")
  boolean enable;

  @Option(names = "--disable", description = "Disable the users, and end their logins.")
  boolean disable;

  @Option(names = "--move-to", paramLabel = "GROUP", description = "Make this their only group.")
  @Nullable String moveTo;

  @Mixin UserLinkOptions links = new UserLinkOptions();

  @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
  boolean dryRun;

  @Option(
      names = "--approve",
      paramLabel = "CODE",
      description = "Change only if the outcome is still that of the dry run with this code.")
  @Nullable String approval;

  @Override
  protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
    if (users.isEmpty() && namesFile == null) {
      throw new CommandFailure(Exit.USAGE, "Name the users, or give --names-file");
    }
    LinkChange groups = LinkChange.of(entries, GROUP, links.addedGroups, links.removedGroups);
    LinkChange roles = LinkChange.of(entries, ROLE, links.addedRoles, links.removedRoles);
    ObjectNode change =
        body()
            .put("enabled", UserCommand.either(enable, disable, "--enable or --disable"))
            .put("moveToGroupId", entries.idIfGiven(GROUP, moveTo));
    requireChange(change, !groups.isEmpty() || !roles.isEmpty());
    change
        .putPOJO("addGroupIds", groups.added())
        .putPOJO("removeGroupIds", groups.removed())
        .putPOJO("addRoleIds", roles.added())
        .putPOJO("removeRoleIds", roles.removed())
        .putPOJO("userIds", entries.ids(USER, users))
        .put("names", namesFile == null ? null : TextFiles.read(namesFile))
        .put("skipUnknown", skipUnknown);
    JsonNode report = dryRun ? preview(host, change) : apply(host, change);
    out.result(report, () -> print(report, out));
    if (!report.path("refusals").isEmpty() || !(skipUnknown || report.path("unknown").isEmpty())) {
      answerNo();
    }
  }

  private static JsonNode preview(HostClient host, ObjectNode change) throws IOException {
    return host.send(ApiRequest.post(ROUTE).query("dryRun", true).json(change));
  }

  private JsonNode apply(HostClient host, ObjectNode change) throws IOException {
    // A preview with refusals has no code. The host then names them when it refuses the change.
    String code =
        approval != null ? approval : preview(host, change).path("approval").asText("none");
    try {
      return host.send(ApiRequest.post(ROUTE).json(change.put("approval", code)));
    } catch (CommandFailure e) {
      // The host names the member of its request, which is an option here.
      if (e.problem() instanceof ObjectNode problem
          && problem.path("field").asText().equals("skipUnknown")) {
        String detail = problem.path("detail").asText();
        throw CommandFailure.of(
            problem.put("detail", detail.replaceFirst("set skipUnknown$", "give --skip-unknown")));
      }
      throw e;
    }
  }

  private void print(JsonNode report, Output out) {
    out.table(
        List.of("USER", "CHANGE"),
        report
            .path("users")
            .valueStream()
            .map(user -> List.of(user.path("name").asText(), summary(user, report)))
            .toList());
    report.path("unknown").forEach(name -> out.line("Unknown: %s", name));
    for (JsonNode refusal : report.path("refusals")) {
      out.line("Refused: %s: %s", refusal.path("userName"), refusal.path("detail"));
    }
    out.line(dryRun ? "Users who would change: %s" : "Users changed: %s", report.path("changed"));
    if (dryRun && report.hasNonNull("approval")) {
      out.line("To do exactly this, replace --dry-run with --approve=%s", report.path("approval"));
    }
  }

  private static String summary(JsonNode user, JsonNode report) {
    List<String> parts = new ArrayList<>();
    if (user.hasNonNull("enabled")) {
      parts.add(user.path("enabled").asBoolean() ? "enabled" : "disabled");
    }
    JsonNode groupNames = report.path("groupNames");
    JsonNode roleNames = report.path("roleNames");
    add(parts, "joins", user.at("/groups/added"), groupNames);
    add(parts, "leaves", user.at("/groups/removed"), groupNames);
    add(parts, "is given", user.at("/roles/added"), roleNames);
    add(parts, "gives up", user.at("/roles/removed"), roleNames);
    add(parts, "in effect gains", user.at("/effectiveRoles/added"), roleNames);
    add(parts, "in effect loses", user.at("/effectiveRoles/removed"), roleNames);
    add(parts, "keeps, through a group,", user.path("keptRoleIds"), roleNames);
    if (user.path("keptDisabled").asBoolean()) {
      parts.add("stays disabled whatever the source says");
    }
    return parts.isEmpty() ? "none" : String.join("; ", parts);
  }

  private static void add(List<String> parts, String verb, JsonNode ids, JsonNode names) {
    if (!ids.isEmpty()) {
      parts.add(
          LinkChange.texts(ids).stream()
              .map(id -> names.path(id).asText(id))
              .collect(Collectors.joining(", ", verb + " ", "")));
    }
  }
}
