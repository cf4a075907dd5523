package dev.gatehouse.launcher.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Asks one question of the strategy in force. */
@Command(
    name = "check",
    description = "Ask whether a user may do something to a resource. Exits with 1 if not.")
final class CheckCommand extends HostCommand {
  @Parameters(index = "0", paramLabel = "USER", description = "The user's id, or else login name.")
  String user = "";

  @Parameters(index = "1", paramLabel = "RESOURCE", description = "The resource's id.")
  String resourceId = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "PERMISSION",
      description = "REFERENCE, READ (the default), WRITE or GRANT.")
  String permission = "READ";

  @Option(names = "--explain", description = "Also show the chain from the user to the resource.")
  boolean explain;

  @Option(
      names = "--context",
      paramLabel = "NAME=VALUE",
      description = "Tell the strategy in force about the occasion. May be repeated.")
  Map<String, String> context = new LinkedHashMap<>();

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    JsonNode byId = ask(host, user);
    String namedId = byId.path("basis").asText().equals("UNKNOWN_USER") ? idByName(host) : null;
    JsonNode answer = namedId == null ? byId : ask(host, namedId);
    boolean allowed = answer.path("allowed").asBoolean();
    out.result(
        answer,
        () -> {
          out.line("%s: %s", allowed ? "yes" : "no", answer.path("reason"));
          out.line("Decided by %s", answer.path("decidedBy"));
          if (explain) {
            showChain(answer, out);
          }
        });
    return allowed ? Exit.OK : Exit.NO;
  }

  private JsonNode ask(HostClient host, String userId) throws IOException {
    Map<String, Object> check =
        new LinkedHashMap<>(
            Map.of("userId", userId, "resourceId", resourceId, "permission", permission));
    // A host of 1.0.0 refuses the field.
    if (!context.isEmpty()) {
      check.put("context", context);
    }
    return host.send(ApiRequest.post("/checks/explanation").json(check));
  }

  /** Null unless exactly one user has the name and the caller may read the directory. */
  private @Nullable String idByName(HostClient host) throws IOException {
    if (user.isBlank()) {
      return null;
    }
    try {
      JsonNode users = host.send(ApiRequest.get("/users").query("name", user)).path("items");
      return users.size() == 1 ? users.get(0).path("id").asText() : null;
    } catch (CommandFailure e) {
      if (e.exit() == Exit.NOT_ALLOWED) {
        return null;
      }
      throw e;
    }
  }

  private static void showChain(JsonNode answer, Output out) {
    List<List<String>> rows = new ArrayList<>();
    answer.path("holders").forEach(step -> rows.add(row(step)));
    if (answer.hasNonNull("grant")) {
      JsonNode grant = answer.path("grant");
      String name = grant.path("permission").asText() + " to " + grant.path("to").asText();
      rows.add(List.of("GRANT", name, grant.path("id").asText("")));
    }
    answer.path("resources").forEach(step -> rows.add(row(step)));
    if (!rows.isEmpty()) {
      out.line("");
      out.table(List.of("STEP", "NAME", "ID"), rows);
    }
  }

  private static List<String> row(JsonNode step) {
    return Stream.of("kind", "name", "id").map(member -> step.path(member).asText()).toList();
  }
}
