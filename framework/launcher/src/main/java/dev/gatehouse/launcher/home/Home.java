package dev.gatehouse.launcher.home;

import dev.gatehouse.embed.internal.HomeFolder;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The folder that holds one host's configuration, packs, data and logs. */
public record Home(Path root) {
  /** The help text of the option {@code --home}. */
  public static final String HELP =
      "The home. Default: GATEHOUSE_HOME, or else 'home' in the distribution.";

  /** The home that was named, or else the default one. */
  public static Home at(@Nullable Path named) {
    Path root = named;
    if (root == null) {
      String variable = System.getenv().getOrDefault("GATEHOUSE_HOME", "");
      root = variable.isEmpty() ? Installation.current().root().resolve("home") : Path.of(variable);
    }
    return new Home(root.toAbsolutePath().normalize());
  }

  public Path data() {
    return root.resolve("data");
  }

  public Path embeddedDatabase() {
    return data().resolve("gatehouse.mv.db");
  }

  public Path logs() {
    return root.resolve("logs");
  }

  public Path operatorFile() {
    return root.resolve(HomeFolder.OPERATOR_FILE);
  }

  /** Exists while a restore is replacing files, and so after one that was cut short. */
  public Path restoreMark() {
    return root.resolve(HomeFolder.RESTORE_MARK);
  }

  /** The settings from the environment and the file, for what is needed before the host is up. */
  public Settings settings() throws IOException {
    Path file = root.resolve("conf/gatehouse.properties");
    Map<String, String> values = Files.exists(file) ? TextFiles.readProperties(file) : Map.of();
    return key -> {
      String variable = Setting.variable(key);
      String value = System.getenv().getOrDefault(variable, values.getOrDefault(key, ""));
      return value.isEmpty() ? null : value;
    };
  }
}
