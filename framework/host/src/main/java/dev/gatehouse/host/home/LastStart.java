package dev.gatehouse.host.home;

import dev.gatehouse.host.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a home's host last ran with. A service manager gives the host variables that an operator's
 * shell lacks, so a command cannot tell this from the settings that it sees.
 *
 * @param variables the names of the variables that gave settings
 * @param files the files that those variables, or an application's settings, name
 * @param restored whether the embedded database was restored, and no host has used it since
 */
public record LastStart(
    DatabaseName database, List<String> variables, List<String> files, boolean restored) {

  /** These give no setting that a restored host depends on. */
  private static final Set<String> PASSING =
      Set.of("GATEHOUSE_HOME", "GATEHOUSE_CACHE", "GATEHOUSE_TOKEN", "GATEHOUSE_ADMIN_PASSWORD");

  /**
   * What a host would run with in this process.
   *
   * @param givenKeys the settings that an application gives the host which it embeds
   */
  public static LastStart ofThisProcess(Path home, Settings settings, List<String> givenKeys) {
    Map<String, String> variables = new TreeMap<>(System.getenv());
    variables.keySet().removeIf(name -> !name.startsWith("GATEHOUSE_") || PASSING.contains(name));
    variables.values().removeIf(String::isEmpty);
    SettingFiles files = new SettingFiles(home);
    variables.forEach(files::add);
    givenKeys.forEach(key -> files.add(key, Objects.toString(settings.find(key), "")));
    return new LastStart(
        DatabaseName.of(settings), List.copyOf(variables.keySet()), files.names(), false);
  }

  /** Null if no host of version 1.1.0 or later has started in the home. */
  public static @Nullable LastStart read(Path home) throws IOException {
    if (!Files.exists(file(home))) {
      return null;
    }
    Properties values = new Properties();
    try (InputStream in = Files.newInputStream(file(home))) {
      values.load(in);
    }
    return of(values);
  }

  /** Null if the values do not say. */
  public static @Nullable LastStart of(Properties values) {
    String address = values.getProperty("database.address");
    return address == null
        ? null
        : new LastStart(
            new DatabaseName(address, values.getProperty("database.digest", "")),
            values.getProperty("variables", "").lines().toList(),
            values.getProperty("variables.files", "").lines().toList(),
            Boolean.parseBoolean(values.getProperty("restored")));
  }

  public Properties toProperties() {
    Properties values = new Properties();
    values.setProperty("database.address", database.address());
    values.setProperty("database.digest", database.digest());
    values.setProperty("variables", String.join("\n", variables));
    values.setProperty("variables.files", String.join("\n", files));
    values.setProperty("restored", Boolean.toString(restored));
    return values;
  }

  public LastStart asRestored(boolean withDatabase) {
    return new LastStart(database, variables, files, withDatabase);
  }

  public void write(Path home) throws IOException {
    Path draft = home.resolve("data/last-start.draft");
    try (OutputStream out =
        Files.newOutputStream(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.SYNC)) {
      toProperties().store(out, "What the host last ran with. Written by Gatehouse.");
    }
    Files.move(draft, file(home), StandardCopyOption.ATOMIC_MOVE);
  }

  private static Path file(Path home) {
    return home.resolve("data/last-start.properties");
  }
}
