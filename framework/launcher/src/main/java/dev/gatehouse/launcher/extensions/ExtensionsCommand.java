package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows the packs. */
@Command(
    name = "extensions",
    description = "List the packs: the version serving on each node, and why an attempt failed.")
final class ExtensionsCommand extends HostCommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "Show one pack, with its history and settings.")
  @Nullable String name;

  @Option(
      names = "--leaks",
      description = "Collect garbage, and list the stopped versions that stay in memory.")
  boolean leaks;

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    if (name != null && !leaks) {
      showOne(host, name, out);
      return Exit.OK;
    }
    if (leaks) {
      JsonNode versions = host.list(ApiRequest.get("/uncollected-versions"));
      out.result(versions, () -> listLeaks(versions.path("items"), out));
      return Exit.OK;
    }
    JsonNode packs = host.list(ApiRequest.get("/extensions"));
    out.result(packs, () -> list(packs.path("items"), out));
    for (JsonNode stray : host.list(ApiRequest.get("/stray-threads")).path("items")) {
      out.line(
          "%s %s has stopped, but the thread \"%s\" keeps it in memory.",
          stray.path("pack"), stray.path("version"), stray.path("thread"));
    }
    return Exit.OK;
  }

  private void listLeaks(JsonNode versions, Output out) {
    List<JsonNode> shown =
        versions
            .valueStream()
            .filter(one -> name == null || name.equals(text(one, "pack")))
            .toList();
    if (shown.isEmpty()) {
      out.line("No stopped version is left in memory.");
    }
    for (JsonNode version : shown) {
      out.line(
          "%s %s stopped at %s, and is likely held by:",
          version.path("pack"), version.path("version"), version.path("stoppedAt"));
      version.path("holders").forEach(holder -> out.line("  %s", holder));
    }
  }

  private static void list(JsonNode packs, Output out) {
    if (packs.isEmpty()) {
      out.line(
          "No pack is deployed. Copy one into the home's extensions folder, or use 'gatehouse deploy'.");
      return;
    }
    out.table(
        packs,
        "NAME=name",
        "VERSION=version",
        "STATE=state",
        "DECIDES=inForce",
        "SHADOW=shadow/version");
    packs.forEach(pack -> remarks(pack, out));
  }

  private static void remarks(JsonNode pack, Output out) {
    JsonNode name = pack.path("name");
    if (pack.hasNonNull("attempted")) {
      out.line(
          "%n%s %s did not start. %s", name, pack.at("/attempted/version"), pack.path("error"));
    } else if (pack.hasNonNull("error")) {
      out.line("%n%s: %s", name, pack.path("error"));
    } else {
      pack.path("waitingFor").forEach(what -> out.line("%n%s waits for %s", name, what));
    }
    JsonNode nodes = pack.path("nodes");
    if (nodes.size() > 1
        && nodes.valueStream().anyMatch(n -> n.hasNonNull("version") || n.hasNonNull("error"))) {
      out.line("%n%s on each node:", name);
      out.table(
          List.of("NODE", "VERSION", "SHA-256", "PROBLEM"),
          nodes
              .valueStream()
              .map(
                  n ->
                      List.of(
                          text(n, "node"), text(n, "version"), shortChecksum(n), text(n, "error")))
              .toList());
    }
  }

  private static void showOne(HostClient host, String name, Output out) throws IOException {
    JsonNode pack = host.send(ApiRequest.get("/extensions/{}", name));
    JsonNode settings = host.list(ApiRequest.get("/extensions/{}/settings", name)).path("items");
    out.result(
        pack,
        () -> {
          out.line("%s is %s", pack.path("name"), pack.path("state"));
          List<List<String>> rows = new ArrayList<>();
          for (String role : List.of("attempted", "shadow", "deployed")) {
            if (pack.hasNonNull(role)) {
              rows.add(edition(role, pack.path(role)));
            }
          }
          pack.path("history").forEach(earlier -> rows.add(edition("earlier", earlier)));
          out.table(List.of("", "VERSION", "SHA-256", "FILE", "WHEN", "BY"), rows);
          remarks(pack, out);
          if (!settings.isEmpty()) {
            out.line("");
            out.table(
                List.of("SETTING", "VALUE"),
                settings
                    .valueStream()
                    .map(
                        s ->
                            List.of(
                                text(s, "key"),
                                s.path("secret").asBoolean() ? "(secret)" : text(s, "value")))
                    .toList());
          }
        });
  }

  private static List<String> edition(String role, JsonNode edition) {
    return List.of(
        role,
        text(edition, "version"),
        shortChecksum(edition),
        text(edition, "fileName"),
        text(edition, "deployedAt").replaceFirst("\\.\\d+", ""),
        text(edition, "deployedBy"));
  }

  private static String shortChecksum(JsonNode node) {
    return text(node, "checksum").replaceFirst("(.{12}).*", "$1");
  }

  private static String text(JsonNode node, String member) {
    return node.path(member).asText("");
  }
}
