package dev.gatehouse.store.testing;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.Assume;

/**
 * A database server that one test may stop, fence and promote. It is started as CI starts the
 * shared ones, so the test is skipped where those are not configured.
 */
public final class OwnServer implements AutoCloseable {
  private final TestDatabases kind;
  private final Path folder;
  private final Map<String, String> environment;
  private final TestDatabase database;

  public OwnServer(TestDatabases kind) throws IOException {
    this(kind, Map.of());
  }

  private OwnServer(TestDatabases kind, Map<String, String> environment) throws IOException {
    String variable = "GATEHOUSE_TEST_" + kind + "_URL";
    Assume.assumeTrue("Skipped: " + variable + " is not set", System.getenv(variable) != null);
    this.kind = kind;
    this.environment = environment;
    folder = Files.createTempDirectory("gatehouse-server");
    Matcher printed =
        Pattern.compile("(?s)_URL='(.*?)'.*_PASSWORD=(\\w+)").matcher(script("start"));
    assertTrue(printed.find());
    database =
        new TestDatabase(kind, "", printed.group(1), "gatehouse", printed.group(2), () -> {});
  }

  /** A replica of this PostgreSQL. */
  public OwnServer standby() throws IOException {
    return new OwnServer(kind, Map.of("STANDBY_OF", folder.toString()));
  }

  public TestDatabase database() {
    return database;
  }

  /** The server's URL, with another server as its second host. */
  public String urlWith(OwnServer second) {
    return database
        .url()
        .replace(database.address(), database.address() + "," + second.database.address());
  }

  public void start() throws IOException {
    script("start");
  }

  public void stop() throws IOException {
    script("stop");
  }

  private String script(String action) throws IOException {
    String script = "../../.ci/services/" + kind.name().toLowerCase(Locale.ROOT) + ".sh";
    return run(environment, "bash", script, action, folder.toString());
  }

  /** Runs a program to its successful end, and returns what it printed. */
  public static String run(Map<String, String> environment, String... command) throws IOException {
    Path output = Files.createTempFile("gatehouse-output", ".txt");
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().putAll(environment);
      int exit = builder.redirectOutput(output.toFile()).start().onExit().join().exitValue();
      assertEquals(Files.readString(output), 0, exit);
      return Files.readString(output);
    } finally {
      Files.delete(output);
    }
  }

  @Override
  public void close() throws IOException {
    stop();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Collections.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
