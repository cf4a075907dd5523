package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Uploads packs. */
@Command(
    name = "deploy",
    description = {
      "Install or update packs on all nodes, without losing a call.",
      "Exits with 3 if a pack is rejected, and with 1 if one still waits for another."
    })
final class DeployCommand extends HostCommand {
  @Parameters(paramLabel = "JAR", arity = "1..*", description = "The packs, in any order.")
  List<Path> jars = new ArrayList<>();

  @Option(
      names = "--shadow",
      description = "Let the pack's resource authorizer see live checks without deciding them.")
  boolean shadow;

  @Option(
      names = "--class",
      paramLabel = "CLASS",
      description = "With --shadow: the authorizer to try, if the pack has several.")
  @Nullable String className;

  @Option(names = "--force", description = PackCommands.FORCE)
  boolean force;

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    if (shadow ? jars.size() > 1 : className != null) {
      throw new CommandFailure(
          Exit.USAGE, shadow ? "--shadow takes one jar" : "--class needs --shadow");
    }
    List<ApiRequest> uploads =
        jars.stream()
            .map(
                jar ->
                    ApiRequest.post("/extensions")
                        .query("fileName", jar.getFileName())
                        .query("shadow", shadow ? true : null)
                        .query("className", className)
                        .query("force", force ? true : null)
                        .upload(jar))
            .toList();
    ArrayNode packs = JsonNodeFactory.instance.arrayNode();
    for (ApiRequest upload : uploads) {
      JsonNode pack = host.send(upload);
      packs.add(pack);
      if (!waits(pack)) {
        describe(pack, out);
      }
    }
    Exit exit = Exit.OK;
    for (int i = 0; i < packs.size(); i++) {
      if (waits(packs.get(i))) {
        // A later jar may have brought what it lacked.
        packs.set(
            i, host.send(ApiRequest.get("/extensions/{}", packs.get(i).path("name").asText())));
        describe(packs.get(i), out);
        exit = waits(packs.get(i)) ? Exit.NO : exit;
      }
    }
    out.result(jars.size() == 1 ? packs.get(0) : packs, () -> {});
    return exit;
  }

  private boolean waits(JsonNode pack) {
    return !shadow && pack.hasNonNull("attempted");
  }

  private void describe(JsonNode pack, Output out) {
    if (shadow) {
      out.line(
          "%s %s runs as a shadow. See 'gatehouse strategy report', then promote or discard it.",
          pack.path("name"), pack.at("/shadow/version"));
    } else if (waits(pack)) {
      out.line(
          "%s %s has not started. %s",
          pack.path("name"), pack.at("/attempted/version"), pack.path("error"));
      if (pack.hasNonNull("version")) {
        out.line("Version %s keeps serving.", pack.path("version"));
      }
    } else {
      PackCommands.serving(pack, out);
      pack.path("trials").forEach(trial -> describeTrial(trial, pack, out));
    }
  }

  private static void describeTrial(JsonNode trial, JsonNode pack, Output out) {
    String other = trial.path("inPlaceOf").asText(pack.path("name").asText());
    if (!other.equals(pack.path("name").asText())) {
      out.line("It takes %s over from the pack %s.", trial.path("point"), other);
    }
    if (trial.path("asked").asInt() == 0) {
      out.note("Warning: the %s strategy was too slow to be compared.", trial.path("point"));
      return;
    }
    out.line(
        "Tried on %s %s %s checks, %s answers would change: %s to allowed, %s to denied.",
        trial.path("asked"),
        trial.path("madeUp").asBoolean() ? "made-up" : "recent",
        trial.path("point"),
        trial.path("gained").asInt() + trial.path("lost").asInt(),
        trial.path("gained"),
        trial.path("lost"));
    if (trial.hasNonNull("cause")) {
      out.note("Warning: it failed on %s of them. %s", trial.path("failed"), trial.path("cause"));
    }
  }
}
