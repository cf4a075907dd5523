package dev.gatehouse.it.launcher;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.Assume;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The archive, as someone who has no checkout would use it. */
public class ArchiveIT {
  private static final Path ARCHIVE =
      Distribution.built()
          .root()
          .resolveSibling("gatehouse-" + System.getProperty("distribution.version") + ".tar.gz");

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void runsThroughALinkFromAnAwkwardPathUnderThePosixLocaleAndThenFromItsClassArchive()
      throws IOException {
    Assume.assumeTrue("The archive was not built", Files.exists(ARCHIVE));
    try {
      inPlace(
              """
    mkdir "$place" && tar -xzf "$ARCHIVE" -C "$place" --strip-components=1
    ln -s "${place##*/}/bin/gatehouse" link""")
          .finish()
          .expect(0);
      for (boolean archived : List.of(false, true)) {
        Run host = inPlace("exec ./link run --demo --port 0 --home \"$place/我的 home\"");
        try {
          eventually().until(() -> host.out().contains("is ready") || !host.process().isAlive());
          assertTrue(host.err(), host.err().contains("我的 home") && host.process().isAlive());
          String options = String.join(" ", host.process().info().arguments().orElseThrow());
          assertEquals(options, archived, options.contains("-XX:SharedArchiveFile="));
          if (archived) {
            inPlace("./link deploy \"$place/samples/open-reports.jar\" --home \"$place/我的 home\"")
                .finish()
                .expect(0);
          }
        } finally {
          host.process().destroy();
          host.finish().expect(0);
        }
      }
    } finally {
      inPlace("rm -rf \"$place\" link").finish();
    }
  }

  @Test
  public void runsOnJava25WithoutWarningsUnderAnotherCollectorAndASmallHeap() {
    String java = System.getenv("GATEHOUSE_TEST_JAVA_25");
    Assume.assumeTrue("GATEHOUSE_TEST_JAVA_25 names no Java 25", java != null);
    try (HostRule host =
        new HostRule().env("JAVA_HOME", java).javaOpts("-XX:+UseG1GC -Xmx128m").demo()) {
      host.pack(Distribution.sample("open-reports")).start();
      JsonNode answer =
          host.admin()
              .post(
                  "/checks",
                  Map.of("userId", "analyst", "resourceId", "revenue", "permission", "READ"))
              .ok();
      assertTrue(answer.toString(), answer.path("allowed").asBoolean());
      String printed = host.stop().expect(0).err();
      assertTrue(printed, printed.contains("on Java 25") && !printed.contains("WARN"));
    }
  }

  @Test
  public void holdsTheSamplesAndTheSdkAndNamesEveryLibrary() throws IOException {
    Path root = Distribution.built().root();
    assertEquals(14, Folders.files(root.resolve("samples")).size());
    for (String path :
        List.of(
            "sdk/gatehouse-api.jar",
            "sdk/gatehouse-spring-boot-starter.jar",
            "sdk/pom.xml",
            "bin/gatehouse.bat",
            "LICENSE",
            "docs/reference/operations.md",
            "systemd/gatehouse.service")) {
      assertTrue(path, Files.size(root.resolve(path)) > 0);
    }
    String notices = Files.readString(root.resolve("THIRD-PARTY.md"));
    List<String> unnamed = new ArrayList<>();
    for (String part : List.of("lib", "bundles")) {
      for (Path jar : Folders.files(root.resolve(part))) {
        String library = jar.getFileName().toString().replaceFirst("-\\d.*", "");
        if (!library.startsWith("gatehouse-") && !notices.contains("`" + library + "`")) {
          unnamed.add(library);
        }
      }
    }
    assertEquals("Add these to distribution/src/dist/THIRD-PARTY.md", List.of(), unnamed);
  }

  @Test
  public void everyLibraryHasItsSourcesItsJavadocAndAPomWithoutAParent() throws IOException {
    Assume.assumeTrue("The archive was not built", Files.exists(ARCHIVE));
    Path sdk = Distribution.built().root().resolve("sdk");
    Map<String, String> classes =
        Map.of(
            "api", "dev/gatehouse/api/directory/User",
            "client", "dev/gatehouse/client/GatehouseClient",
            "embed", "dev/gatehouse/embed/Gatehouse",
            "spring-boot-starter", "dev/gatehouse/spring/GatehouseProperties",
            "testkit", "dev/gatehouse/testkit/GatehouseRule");
    for (Map.Entry<String, String> library : classes.entrySet()) {
      String name = sdk.resolve("gatehouse-" + library.getKey()).toString();
      assertFalse(name, Files.readString(Path.of(name + ".pom")).contains("<parent>"));
      try (ZipFile sources = new ZipFile(name + "-sources.jar");
          ZipFile javadoc = new ZipFile(name + "-javadoc.jar")) {
        assertNotNull(name, sources.getEntry(library.getValue() + ".java"));
        assertNotNull(name, javadoc.getEntry(library.getValue() + ".html"));
      }
    }
  }

  /** A script file names the paths, as this JVM's own locale may be unable to. */
  private Run inPlace(String command) throws IOException {
    Path script =
        Files.writeString(folder.newFile().toPath(), "place=\"$PWD/门卫 100% (new)\"\n" + command);
    ProcessBuilder builder =
        Distribution.built().command().command("sh", script.toString()).directory(folder.getRoot());
    builder.environment().remove("GATEHOUSE_CACHE");
    builder.environment().putAll(Map.of("LC_ALL", "POSIX", "ARCHIVE", ARCHIVE.toString()));
    return Run.start(builder);
  }
}
