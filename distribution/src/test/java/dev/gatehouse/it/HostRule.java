package dev.gatehouse.it;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.TextFiles;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.awaitility.core.ConditionFactory;
import org.jspecify.annotations.Nullable;
import org.junit.rules.ExternalResource;

/**
 * A real host: the built distribution in a process of its own, with a new home and a free port.
 * Share one among a class's tests with {@code @ClassRule}, or use it in try-with-resources. The
 * port changes with each start, so ask for {@link #admin()} and the like anew after a restart.
 */
public final class HostRule extends ExternalResource implements AutoCloseable {
  public static final String ADMIN_PASSWORD = "correct-horse-battery-staple";

  /** Fewer collections and page faults save a seventh of a start. */
  private static final String QUICK_HEAP =
      "-Xms192m " + (hasHugePagesOnRequest() ? "-XX:+UseTransparentHugePages " : "");

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, String> environment =
      new HashMap<>(Map.of("GATEHOUSE_ADMIN_PASSWORD", ADMIN_PASSWORD));
  private final List<String> arguments = new ArrayList<>();
  private Distribution distribution = Distribution.built();
  private String javaOptions = "";
  private boolean startsByItself = true;
  private @Nullable Path home;
  private @Nullable Run run;
  private @Nullable Api admin;
  private Map<String, String> operator = Map.of();

  /** Waits on a condition, patiently enough for a busy machine. */
  public static ConditionFactory eventually() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Run.TIMEOUT);
  }

  /** A host setting such as {@code db.url}, for the next start. */
  public HostRule setting(String key, String value) {
    return env("GATEHOUSE_" + key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"), value);
  }

  public HostRule env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public HostRule javaOpts(String options) {
    javaOptions = options;
    return this;
  }

  public HostRule demo() {
    arguments.add("--demo");
    return this;
  }

  public HostRule distribution(Distribution other) {
    distribution = other;
    return this;
  }

  /** Leaves the first {@link #start()} to the test. */
  public HostRule manual() {
    startsByItself = false;
    return this;
  }

  /** Writes a file into the home, such as {@code conf/extensions/my.pack.properties}, at once. */
  public HostRule file(String path, String text) {
    return write(path, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Copies a jar into the watched folder, at once. */
  public HostRule pack(Path jar) {
    try {
      return write("extensions/" + jar.getFileName(), Files.readAllBytes(jar));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private HostRule write(String path, byte[] content) {
    try {
      Files.createDirectories(home().resolve(path).getParent());
      Files.write(home().resolve(path), content);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path home() {
    if (home == null) {
      try {
        home = Files.createTempDirectory("gatehouse-home");
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return home;
  }

  /** Starts the process without waiting: for hosts that start together, or that should fail. */
  public Run launch(String... options) {
    ProcessBuilder builder = distribution.command("run", "--home", home().toString());
    builder.command().addAll(arguments);
    builder.command().addAll(List.of(options));
    builder.environment().put("GATEHOUSE_HTTP_PORT", "0");
    String quick = isOrdinary() ? QUICK_HEAP + SharedClasses.forHost() : "";
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + quick + javaOptions);
    builder.environment().putAll(environment);
    admin = null;
    run = Run.start(builder);
    return run;
  }

  private static boolean hasHugePagesOnRequest() {
    Path mode = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");
    return Files.isReadable(mode) && Run.read(mode).contains("[madvise]");
  }

  private boolean isOrdinary() {
    return distribution.equals(Distribution.built())
        && !environment.containsKey("JAVA_HOME")
        && !environment.containsKey("GATEHOUSE_CACHE");
  }

  public HostRule awaitReady() {
    eventually()
        .until(
            () -> process().out().contains("Gatehouse is ready") || !process().process().isAlive());
    assertTrue("The host did not start:\n" + output(), process().process().isAlive());
    try {
      operator = TextFiles.readProperties(home().resolve("data/operator.properties"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  public HostRule start() {
    launch();
    return awaitReady();
  }

  /** Sends SIGTERM and waits for the end. */
  public Run.Result stop() {
    process().process().destroy();
    return process().finish();
  }

  /** {@code kill -9}. */
  public void kill() {
    process().process().destroyForcibly();
    process().finish();
  }

  public HostRule restart() {
    stop().expect(0);
    return start();
  }

  public Run process() {
    return Objects.requireNonNull(run, "The host was never started");
  }

  /** What the latest process has printed. */
  public String output() {
    return process().out() + process().err();
  }

  /** The log file, which has the stack traces. */
  public String log() {
    return Run.read(home().resolve("logs/gatehouse.log"));
  }

  public URI url() {
    return URI.create(operator.get("url"));
  }

  public Api anonymous() {
    return new Api(http, url());
  }

  /** The local command line's view: it needs no login and may do everything. */
  public Api operator() {
    return anonymous().withToken(operator.get("token"));
  }

  /** Logged in as {@code admin}, once for each start. */
  public synchronized Api admin() {
    if (admin == null) {
      admin = login("admin", ADMIN_PASSWORD);
    }
    return admin;
  }

  public Api login(String userName, String password) {
    Map<String, String> login = Map.of("userName", userName, "password", password);
    return anonymous()
        .withToken(anonymous().post("/sessions", login).expect(201).path("token").asText());
  }

  /** A command with this host's {@code --home}, not yet started. */
  public ProcessBuilder command(String... args) {
    ProcessBuilder builder = distribution.command(args);
    builder.command().addAll(List.of("--home", home().toString()));
    if (isOrdinary()) {
      builder.environment().put("JAVA_OPTS", SharedClasses.forCommand());
    }
    return builder;
  }

  /** Runs a command against this host. */
  public Run.Result cli(String... args) {
    return Run.start(command(args)).finish();
  }

  @Override
  protected void before() {
    if (startsByItself) {
      try {
        start();
      } catch (RuntimeException | AssertionError e) {
        close();
        throw e;
      }
    }
  }

  @Override
  protected void after() {
    close();
  }

  @Override
  public void close() {
    if (run != null) {
      kill();
    }
    try {
      Folders.delete(home());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
