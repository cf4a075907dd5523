package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The texts that every entry of the directory has. */
final class LabelOptions {
  @Option(names = "--alias", paramLabel = "TEXT", description = "The name that people see.")
  @Nullable String alias;

  @Option(names = "--description", paramLabel = "TEXT", description = "A description.")
  @Nullable String description;

  ObjectNode addTo(ObjectNode body) {
    return body.put("alias", alias).put("description", description);
  }
}
