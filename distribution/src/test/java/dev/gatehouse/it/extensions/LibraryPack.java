package dev.gatehouse.it.extensions;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.Run;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A project from {@code gatehouse new} with real libraries. Only its dependencies, its code and,
 * for three of them, one plugin are added, from the resources in {@code library-packs}.
 */
enum LibraryPack {
  JDBC("jdbc.java", "42 42", "com.zaxxer:HikariCP:7.1.0", "org.postgresql:postgresql:42.7.15"),
  SHADED("jdbc.java", "42 42", "com.zaxxer:HikariCP:5.1.0", "org.postgresql:postgresql:42.7.4"),
  JNDI("jndi.java", "3"),
  HTTP(
      "http.java",
      "401 401",
      "org.apache.httpcomponents.client5:httpclient5:5.5",
      "com.fasterxml.jackson.core:jackson-databind:2.23.0"),
  CASBIN("casbin.java", "true false", "org.casbin:jcasbin:1.81.0"),
  SPRING("spring.java", "scanned 6.2.8", "org.springframework:spring-context:6.2.8"),
  BOOT("boot.java", "Rules", "org.springframework.boot:spring-boot-starter:3.5.16"),
  BOUNCYCASTLE("bouncycastle.java", "66c7f0f4", "org.bouncycastle:bcprov-jdk18on:1.87"),
  KOTLIN("kotlin.kt", "[role] Rule(role=staff)", "org.jetbrains.kotlin:kotlin-reflect:2.1.21");

  private final String source;
  private final String answer;
  private final List<String> dependencies;

  LibraryPack(String source, String answer, String... dependencies) {
    this.source = source;
    this.answer = answer;
    this.dependencies = List.of(dependencies);
  }

  String packName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The reason with which this edition allows. */
  String answer(int edition) {
    return edition + " " + answer;
  }

  /** Builds the projects in one run of Maven. */
  static void build(Path folder, List<LibraryPack> packs) throws IOException {
    for (LibraryPack pack : packs) {
      pack.write(folder.resolve(pack.packName()));
    }
    Files.writeString(
        folder.resolve("pom.xml"),
        """
        <project><modelVersion>4.0.0</modelVersion><groupId>matrix</groupId><artifactId>all</artifactId>
          <version>1</version><packaging>pom</packaging><modules>%s</modules></project>"""
            .formatted(
                packs.stream()
                    .map(pack -> "<module>" + pack.packName() + "</module>")
                    .collect(Collectors.joining())));
    ProcessBuilder maven =
        new ProcessBuilder(
                System.getProperty("maven.home") + "/bin/mvn",
                "-B",
                "-q",
                "-Dmaven.repo.local=" + System.getProperty("maven.repository"),
                "package")
            .directory(folder.toFile());
    maven
        .environment()
        .keySet()
        .removeAll(Set.of("MAVEN_PROJECTBASEDIR", "MAVEN_BASEDIR", "MAVEN_CMD_LINE_ARGS"));
    maven
        .environment()
        .put(
            "MAVEN_OPTS",
            System.getenv().getOrDefault("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1");
    Run.start(maven).finish().expect(0);
  }

  private void write(Path project) throws IOException {
    Distribution.built()
        .run("new", packName(), "--package", "matrix", "--dir", project.toString())
        .expect(0);
    Folders.delete(project.resolve("src"));
    Path resources =
        Distribution.checkout().resolve("distribution/src/test/resources/library-packs");
    Path code = Files.createDirectories(project.resolve("src/main/java/matrix"));
    Files.copy(
        resources.resolve(source + ".in"), code.resolve(source.replaceFirst("\\w+", "Probe")));
    Files.writeString(
        code.resolve("PolicyModule.java"),
        Files.readString(resources.resolve("PolicyModule.java.in")).replace("@NAME@", packName()));
    String added =
        dependencies.stream()
            .map(
                one ->
                    "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>"
                        .formatted((Object[]) one.split(":")))
            .collect(Collectors.joining());
    Path plugin = resources.resolve(packName() + ".xml");
    Path pom = project.resolve("pom.xml");
    Files.writeString(
        pom,
        Files.readString(pom)
            .replace("</dependencies>", added + "</dependencies>")
            .replace(
                "</plugins>",
                (Files.exists(plugin) ? Files.readString(plugin) : "") + "</plugins>"));
  }

  /** A copy of the built jar that gives this number with its answers. */
  Path edition(Path folder, int edition) throws IOException {
    Path built = folder.resolve(packName() + "/target/" + packName() + ".jar");
    Path jar = Files.copy(built, built.resolveSibling(packName() + "-" + edition + ".jar"));
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Files.writeString(zip.getPath("edition.txt"), Integer.toString(edition));
    }
    return jar;
  }
}
