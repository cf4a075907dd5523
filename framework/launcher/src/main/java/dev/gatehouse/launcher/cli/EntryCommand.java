package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that takes users, groups, roles, functions or resources by name or id. */
public abstract class EntryCommand extends HostCommand {
  @Option(
      names = "--by",
      paramLabel = "id|name",
      order = 899,
      description = "Read every entry on this line only as an id, or only as a name.")
  EntryLookup.@Nullable By by;

  private Exit exit = Exit.OK;

  /** Does the work. */
  protected abstract void run(HostClient host, EntryLookup entries, Output out) throws IOException;

  @Override
  protected final Exit run(HostClient host, Output out) throws IOException {
    run(host, new EntryLookup(host, by), out);
    return exit;
  }

  /** Makes the command exit with 1: it worked, and has findings. */
  protected final void answerNo() {
    exit = Exit.NO;
  }

  /** An empty body. The host reads a null member as one that was left out. */
  protected static ObjectNode body() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Prints an entry: its name and id, then those of the {@code Label=member} that have a value. */
  protected static void describe(Output out, JsonNode entry, String... fields) {
    out.result(entry, () -> out.line("%s (%s)", entry.path("name"), entry.path("id")));
    for (String field : fields) {
      String[] parts = field.split("=", 2);
      JsonNode value = entry.path(parts[1]);
      if (!TextTable.text(value).isEmpty()) {
        out.line("  %s: %s", parts[0], value);
      }
    }
  }

  /**
   * Patches an entry, and returns it as it is then. If the patch changes lists, {@code withLists}
   * completes it from the stored entry, and does so again if someone else changes that meanwhile.
   */
  protected static JsonNode change(
      HostClient host,
      EntryNoun noun,
      String id,
      ObjectNode patch,
      boolean changesLists,
      Function<JsonNode, ObjectNode> withLists)
      throws IOException {
    ApiRequest write = ApiRequest.patch(noun.one(), id);
    return changesLists
        ? host.change(ApiRequest.get(noun.one(), id), stored -> write.json(withLists.apply(stored)))
        : host.send(write.json(patch));
  }

  /** Deletes an entry and says so. */
  protected static void delete(HostClient host, Output out, EntryNoun noun, String id)
      throws IOException {
    host.send(ApiRequest.delete(noun.one(), id));
    deleted(out, noun, id);
  }

  protected static void deleted(Output out, EntryNoun noun, String id) {
    out.result(
        body().put("id", id).put("deleted", true), () -> out.line("Deleted %s %s.", noun, id));
  }

  /** Refuses a {@code change} that names nothing to change, which is likely a slip. */
  protected static void requireChange(ObjectNode body, boolean changesMore) {
    if (!changesMore && body.valueStream().allMatch(JsonNode::isNull)) {
      throw new CommandFailure(Exit.USAGE, "Nothing to change: give one of the options in --help");
    }
  }
}
