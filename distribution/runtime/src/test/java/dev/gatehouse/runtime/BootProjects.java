package dev.gatehouse.runtime;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Builds the manual's Spring Boot example as a user would, from what the distribution holds. */
final class BootProjects {
  static final Path DISTRIBUTION = Path.of("../target/gatehouse").toAbsolutePath().normalize();
  private static final Path RESOURCES = Path.of("src/test/resources/spring-boot");

  private final Path folder;
  private final StringBuilder modules = new StringBuilder();

  BootProjects(Path folder) {
    this.folder = folder;
  }

  /** The code block of the manual that holds the text. */
  private static String block(String text) throws IOException {
    return Pattern.compile("(?s)```\\w+\n(.*?)```")
        .matcher(Files.readString(DISTRIBUTION.resolve("docs/reference/spring-boot.md")))
        .results()
        .map(block -> block.group(1))
        .filter(block -> block.contains(text))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Adds a project, and returns its folder.
   *
   * @param hostArtifact what it embeds the host with, or null for a remote one
   */
  Path add(String name, String bootVersion, String hostArtifact, boolean ownChains)
      throws IOException {
    Path project = folder.resolve(name);
    Path code = Files.createDirectories(project.resolve("src/main/java/com/example"));
    Files.writeString(code.resolve("Reports.java"), block("class Reports"));
    Files.copy(RESOURCES.resolve("Probes.java.in"), code.resolve("Probes.java"));
    if (ownChains) {
      Files.writeString(code.resolve("Chains.java"), block("class Chains"));
    }
    Files.writeString(
        project.resolve("application.properties"),
        block(hostArtifact == null ? "gatehouse.url=" : "gatehouse.embedded.home="));
    String starter = block("<dependency>");
    String host =
        hostArtifact == null ? "" : starter.replace("gatehouse-spring-boot-starter", hostArtifact);
    Files.writeString(
        project.resolve("pom.xml"),
        Files.readString(RESOURCES.resolve("pom.xml.in"))
            .replace("@BOOT@", bootVersion)
            .replace("@NAME@", name)
            .replace("@DEPENDENCIES@", starter + host));
    modules.append("<module>").append(name).append("</module>");
    return project;
  }

  void build() throws IOException, InterruptedException {
    shareOtherLibraries();
    List<String> install = new ArrayList<>(List.of(block("mvn -f").strip().split(" ")));
    maven(DISTRIBUTION, install.subList(1, install.size()));
    Files.writeString(
        folder.resolve("pom.xml"),
        """
        <project><modelVersion>4.0.0</modelVersion><groupId>com.example</groupId><artifactId>all</artifactId>
          <version>1</version><packaging>pom</packaging><modules>%s</modules></project>"""
            .formatted(modules));
    maven(folder, List.of("-Dmaven.test.skip", "package"));
  }

  /** The repository has no Gatehouse but the shipped one, and the developer's gains none. */
  private void shareOtherLibraries() throws IOException {
    Path repository = Files.createDirectory(folder.resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("maven.repository")))) {
      for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
  }

  private void maven(Path directory, List<String> arguments)
      throws IOException, InterruptedException {
    Path log = folder.resolve("maven.log");
    ProcessBuilder maven =
        new ProcessBuilder(
                System.getProperty("maven.home") + "/bin/mvn",
                "-B",
                "-q",
                "-Dmaven.repo.local=" + folder.resolve("repository"))
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    maven.command().addAll(arguments);
    maven
        .environment()
        .keySet()
        .removeAll(Set.of("MAVEN_PROJECTBASEDIR", "MAVEN_BASEDIR", "MAVEN_CMD_LINE_ARGS"));
    maven.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    Process process = maven.start();
    try {
      assertTrue("Maven did not end", process.waitFor(10, TimeUnit.MINUTES));
      assertEquals(Files.readString(log), 0, process.exitValue());
    } finally {
      process.destroyForcibly();
    }
  }
}
