package dev.gatehouse.runtime;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A built Spring Boot application, run from its executable jar. */
final class BootApplication {
  static final String PASSWORD = "correct-horse-battery-staple";
  static final Duration TIMEOUT = Duration.ofMinutes(3);
  private static final Pattern STARTED =
      Pattern.compile("(?s)started on port (\\d+).*Started Reports");

  private final Path project;
  private final Process process;

  BootApplication(Path project, String... properties) throws IOException {
    this.project = project;
    ProcessBuilder java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                "target/application.jar",
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--server.forward-headers-strategy=native")
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(project.resolve("out.log").toFile());
    java.command().addAll(List.of(properties));
    java.environment().keySet().removeIf(name -> name.startsWith("GATEHOUSE_"));
    java.environment().put("ADMIN_PASSWORD", PASSWORD);
    process = java.start();
  }

  /** Waits for the start. */
  URI url() throws IOException {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(TIMEOUT)
        .until(() -> STARTED.matcher(log()).find() || !process.isAlive());
    Matcher started = STARTED.matcher(log());
    assertTrue(log(), started.find());
    return URI.create("http://127.0.0.1:" + started.group(1));
  }

  Path home() {
    return project.resolve("gatehouse-home");
  }

  /** Where the host that it embeds listens. */
  String hostUrl() throws IOException {
    url();
    Properties operator = new Properties();
    try (Reader in = Files.newBufferedReader(home().resolve("data/operator.properties"))) {
      operator.load(in);
    }
    return operator.getProperty("url");
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(project.resolve("out.log")), StandardCharsets.UTF_8);
  }

  /** Sends SIGTERM, and waits for the end. */
  void stop() {
    process.destroy();
    await().atMost(TIMEOUT).until(() -> !process.isAlive());
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public String toString() {
    return project.getFileName().toString();
  }
}
