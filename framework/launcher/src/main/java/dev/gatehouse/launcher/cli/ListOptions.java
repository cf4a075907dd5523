package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a list that can be long. */
public final class ListOptions {
  @Option(
      names = "--search",
      paramLabel = "TEXT",
      description = "Only those with this text in their name, in any letter case.")
  @Nullable String search;

  @Option(names = "--limit", paramLabel = "N", description = "Only the first N. By default all.")
  int limit = Integer.MAX_VALUE;

  public boolean searches() {
    return search != null;
  }

  /** Reads the list, and prints it as JSON or hands its items to the code that prints text. */
  public void print(HostClient host, ApiRequest list, Output out, Consumer<JsonNode> asText)
      throws IOException {
    if (limit < 1) {
      throw new CommandFailure(Exit.USAGE, "--limit must be 1 or more");
    }
    JsonNode page = host.list(list.query("q", search).query("limit", Math.min(limit, 1000)), limit);
    out.result(page, () -> asText.accept(page.path("items")));
    if (page.path("total").asLong() > page.path("items").size()) {
      out.note("These are the first %s of %s.", page.path("items").size(), page.path("total"));
    }
  }
}
