package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.host.home.LastStart;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a backup says about itself.
 *
 * @param origin what the host ran with, or null if that is not known
 * @param held the files outside the usual folders that settings name, and that the backup holds
 * @param notHeld the files that settings name, and that it does not hold
 * @param namedVariables the variables from which packs and sync jobs take settings
 */
record Manifest(
    String version,
    String created,
    @Nullable LastStart origin,
    List<String> held,
    List<String> notHeld,
    List<String> namedVariables) {

  static Manifest of(Properties values) {
    return new Manifest(
        values.getProperty("version", ""),
        values.getProperty("created", ""),
        LastStart.of(values),
        values.getProperty("files.held", "").lines().toList(),
        values.getProperty("files.not-held", "").lines().toList(),
        values.getProperty("variables.named", "").lines().toList());
  }

  void writeTo(OutputStream out) throws IOException {
    Properties values = origin == null ? new Properties() : origin.toProperties();
    values.setProperty("format", HomeFiles.FORMAT);
    values.setProperty("version", version);
    values.setProperty("created", created);
    values.setProperty("files.held", String.join("\n", held));
    values.setProperty("files.not-held", String.join("\n", notHeld));
    values.setProperty("variables.named", String.join("\n", namedVariables));
    values.store(out, null);
  }

  private List<String> variables() {
    Stream<String> ofHost = origin == null ? Stream.empty() : origin.variables().stream();
    return Stream.concat(ofHost, namedVariables.stream()).distinct().toList();
  }

  /** Adds what a restored host needs besides the backup to a command's result. */
  void describeIn(ObjectNode result) {
    notHeld.forEach(result.putArray("filesNotHeld")::add);
    variables().forEach(result.putArray("variables")::add);
  }

  /** What a restored host needs besides the backup, in sentences. */
  List<String> remarks(boolean withDatabase) {
    List<String> remarks = new ArrayList<>();
    if (!withDatabase) {
      remarks.add(
          "The backup holds no database"
              + (origin == null ? "" : ": the host uses " + origin.database())
              + ". Back up and restore a database server with its own tools.");
    }
    notHeld.forEach(file -> remarks.add("Settings name " + file + ", which the backup lacks."));
    if (!variables().isEmpty()) {
      remarks.add(
          "Settings come from these variables, whose values the backup lacks: "
              + String.join(", ", variables()));
    }
    return remarks;
  }
}
