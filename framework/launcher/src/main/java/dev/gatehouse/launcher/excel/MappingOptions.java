package dev.gatehouse.launcher.excel;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what the columns of a list of people mean. */
final class MappingOptions {
  @Option(
      names = "--map",
      paramLabel = "HEADER=FIELD",
      description =
          "Read this column as id, name, alias, description, password, enabled, groupIds, roleIds, extended, attributes.NAME or ignore.")
  List<String> columns = new ArrayList<>();

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet that lists the people.")
  @Nullable String sheet;

  @Option(
      names = "--enabled-word",
      paramLabel = "WORD",
      description = "A further status that means enabled.")
  List<String> enabledWords = new ArrayList<>();

  @Option(
      names = "--disabled-word",
      paramLabel = "WORD",
      description = "A further status that means disabled.")
  List<String> disabledWords = new ArrayList<>();

  @Option(names = "--mapping", paramLabel = "NAME", description = "Start from this saved mapping.")
  @Nullable String saved;

  @Option(
      names = "--save-mapping",
      paramLabel = "NAME",
      description = "Save the mapping, if the file has no errors. A dry run saves it too.")
  @Nullable String saveAs;

  /** The saved mapping with the other options laid over it, or null if none is given. */
  @Nullable ObjectNode mapping(HostClient host) throws IOException {
    if (saved == null
        && sheet == null
        && columns.isEmpty()
        && enabledWords.isEmpty()
        && disabledWords.isEmpty()) {
      if (saveAs != null) {
        throw new CommandFailure(
            Exit.USAGE, "--save-mapping needs a mapping to save, such as --map");
      }
      return null;
    }
    ObjectNode mapping =
        saved == null
            ? JsonNodeFactory.instance.objectNode()
            : (ObjectNode) host.send(ApiRequest.get("/imports/mappings/{}", saved));
    if (sheet != null) {
      mapping.put("sheet", sheet);
    }
    for (String column : columns) {
      // A header may hold an equals sign, and a field does not.
      int split = column.lastIndexOf('=');
      if (split < 1) {
        throw new CommandFailure(Exit.USAGE, "--map takes HEADER=FIELD, not " + column);
      }
      mapping
          .withObjectProperty("columns")
          .put(column.substring(0, split), column.substring(split + 1).strip());
    }
    enabledWords.forEach(mapping.withArrayProperty("enabledWords")::add);
    disabledWords.forEach(mapping.withArrayProperty("disabledWords")::add);
    return mapping;
  }
}
