package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.PasswordInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What can be set on a new user and on an existing one alike. */
final class UserOptions {
  @Mixin LabelOptions labels = new LabelOptions();

  @Option(
      names = "--attribute",
      paramLabel = "NAME=VALUE",
      description = "Set an attribute, such as email. Repeat a name to give it a list.")
  List<String> attributes = new ArrayList<>();

  @Option(
      names = "--password-stdin",
      description = "Read a password from standard input; on a terminal, ask for it.")
  boolean passwordStdin;

  ObjectNode addTo(ObjectNode body, String user) throws IOException {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String attribute : attributes) {
      String[] parts = attribute.split("=", 2);
      if (parts.length < 2) {
        throw new CommandFailure(Exit.USAGE, "--attribute takes NAME=VALUE, not " + attribute);
      }
      values.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts[1]);
    }
    values.forEach(
        (name, texts) ->
            body.withObjectProperty("attributes")
                .putPOJO(name, texts.size() == 1 ? texts.get(0) : texts));
    return labels.addTo(body).put("password", passwordStdin ? PasswordInput.read(user) : null);
  }
}
