package dev.gatehouse.launcher.cli;

import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a pack's or a sync source's settings. */
public final class SettingOptions {
  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description =
          "A properties file of settings; 'settings show' lists a pack's, and 'sync types' a source's.")
  @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "One setting, over the file's; an empty value removes it. Keep secrets in the file, or name a variable of the host: 'password=$${env:NAME}'.")
  List<String> pairs = new ArrayList<>();

  public Map<String, String> read() throws IOException {
    Map<String, String> settings = new LinkedHashMap<>();
    if (file != null) {
      settings.putAll(TextFiles.readProperties(file));
    }
    for (String pair : pairs) {
      String[] parts = pair.split("=", 2);
      if (parts.length != 2) {
        // Not quoted, as it may be a secret that lost its key.
        throw new CommandFailure(Exit.USAGE, "--set takes KEY=VALUE");
      }
      settings.put(parts[0].strip(), parts[1]);
    }
    return settings;
  }
}
