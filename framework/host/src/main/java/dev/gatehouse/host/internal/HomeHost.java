package dev.gatehouse.host.internal;

import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** The host whose home the framework property {@code gatehouse.home} names. */
@Component(immediate = true)
public final class HomeHost implements Host {
  private final Path home;
  private final Path scratch;
  private final Settings settings;
  private final String nodeId;

  @Activate
  public HomeHost(BundleContext context) throws IOException {
    this(context, SettingsFile.declaredBy(context.getBundles()));
  }

  private HomeHost(BundleContext context, SettingsFile file) throws IOException {
    this(key -> context.getProperty("gatehouse." + key), System.getenv(), file);
    for (String key : PackSettings.split(Objects.toString(context.getProperty(GIVEN_KEYS), ""))) {
      file.check("The application's settings", key, "");
    }
  }

  HomeHost(Settings commandLine, Map<String, String> environment, SettingsFile file)
      throws IOException {
    home =
        Path.of(Objects.requireNonNull(commandLine.find("home"), "gatehouse.home is not set"))
            .toAbsolutePath();
    settings =
        new LayeredSettings(
            commandLine, environment, file.open(home.resolve("conf/gatehouse.properties")));
    StartRecorder.compareWithLast(home, settings);
    scratch = emptied(home.resolve("data/tmp"));
    String configured = settings.get(NodeSettings.ID);
    nodeId = configured.isEmpty() ? keptId(home.resolve("data/node-id")) : configured;
    if (!nodeId.matches("[\\w.-]{1,64}")) {
      throw NodeSettings.ID.refusal(
          "must be 1 to 64 letters, digits, dots, dashes or underscores, not \"" + nodeId + "\"");
    }
  }

  @Override
  public Path home() {
    return home;
  }

  @Override
  public Path scratch() {
    return scratch;
  }

  @Override
  public String nodeId() {
    return nodeId;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  private static String keptId(Path file) throws IOException {
    // A crash during the first start can leave the file empty.
    if (!Files.exists(file) || Files.size(file) == 0) {
      Files.writeString(file, "node-" + UUID.randomUUID().toString().substring(0, 8) + "\n");
    }
    return TextFiles.read(file).strip();
  }

  private static Path emptied(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
    return Files.createDirectories(folder);
  }
}
