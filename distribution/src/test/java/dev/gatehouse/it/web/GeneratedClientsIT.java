package dev.gatehouse.it.web;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.Assume;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Clients that openapi-generator makes with its default options, against a real host. */
public class GeneratedClientsIT {
  private static final String TOOLS = System.getenv("GATEHOUSE_TEST_OPENAPI_GENERATOR");
  private static final String JAVA = System.getProperty("java.home") + "/bin/java";
  private static final String OUTPUT =
      """
      patched: Edited finance [a, b]
      imported: 1 Exported
      plan: PK
      deployed: ACTIVE
      metrics: true
      """;

  @ClassRule public static final HostRule HOST = new HostRule().demo().manual();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @BeforeClass
  public static void startTheHost() {
    Assume.assumeTrue("GATEHOUSE_TEST_OPENAPI_GENERATOR is not set", TOOLS != null);
    HOST.start();
  }

  @Test
  public void theJavaClientUploadsDownloadsAndReadsEveryList() throws IOException {
    generate("java", "Scenario.java");
    run(
        System.getProperty("maven.home") + "/bin/mvn",
        "-B",
        "-q",
        "-Dmaven.repo.local=" + System.getProperty("maven.repository"),
        "compile",
        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
        "-Dmdep.outputFile=libraries");
    String classPath = "target/classes" + File.pathSeparator + Files.readString(file("libraries"));
    assertEquals(
        OUTPUT + "read: true\n", scenario("open-reports", JAVA, "-cp", classPath, "Scenario.java"));
  }

  @Test
  public void theTypeScriptClientUploadsAndDownloads() throws IOException {
    generate("typescript-fetch", "scenario.ts");
    run(TOOLS + "/node_modules/.bin/tsc", "--strict", "--module", "commonjs", "scenario.ts");
    assertEquals(
        OUTPUT, scenario("office-hours", System.getenv("GATEHOUSE_TEST_NODE"), "scenario.js"));
  }

  private void generate(String generator, String scenario) throws IOException {
    Files.write(file("openapi.json"), HOST.anonymous().get("/openapi.json").bytes());
    run(
        JAVA,
        "-jar",
        TOOLS + "/openapi-generator-cli.jar",
        "generate",
        "--input-spec=openapi.json",
        "--generator-name=" + generator,
        "--global-property=apiDocs=false,apiTests=false,modelDocs=false,modelTests=false");
    Path scenarios =
        Distribution.checkout().resolve("distribution/src/test/resources/generated-clients");
    Files.copy(scenarios.resolve(scenario + ".in"), file(scenario));
  }

  private String scenario(String sample, String... command) {
    ProcessBuilder program = new ProcessBuilder(command);
    String url = HOST.url().toString().replaceFirst("/$", "");
    program
        .command()
        .addAll(List.of(url, HostRule.ADMIN_PASSWORD, Distribution.sample(sample).toString()));
    return run(program);
  }

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private void run(String... command) {
    run(new ProcessBuilder(command));
  }

  private String run(ProcessBuilder program) {
    program
        .environment()
        .keySet()
        .removeAll(Set.of("MAVEN_PROJECTBASEDIR", "MAVEN_BASEDIR", "MAVEN_CMD_LINE_ARGS"));
    // These JVMs are short-lived, and so is the compiler that the generated build forks.
    program.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    return Run.start(program.directory(folder.getRoot())).finish().expect(0).out();
  }
}
