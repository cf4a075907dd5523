package dev.gatehouse.benchmarks.rig;

import dev.gatehouse.api.directory.BuiltInFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A running host, started by the distribution's own script. */
public final class RunningGatehouse implements AutoCloseable {
  private static final String PASSWORD = "only for these benchmarks";

  private final int port = Rig.freePort();
  private final Api anonymous = new Api(port, "");
  private final ChildProcess process;
  private final double startMillis;

  RunningGatehouse(Path distribution, Path home, Path classArchive) throws Exception {
    process =
        new ChildProcess(
            List.of(
                distribution.resolve("bin/gatehouse").toString(),
                "run",
                "--home",
                home.toString(),
                "--port",
                Integer.toString(port)),
            Map.of(
                "GATEHOUSE_ADMIN_PASSWORD", PASSWORD, "GATEHOUSE_CACHE", classArchive.toString()),
            home.resolve("output"));
    startMillis = process.awaitReady(anonymous::isReady);
  }

  public int port() {
    return port;
  }

  public ChildProcess process() {
    return process;
  }

  public double startMillis() {
    return startMillis;
  }

  public Api asAdmin() throws IOException {
    return logIn("admin", PASSWORD);
  }

  public Api logIn(String userName, String password) throws IOException {
    Map<String, String> login = Map.of("userName", userName, "password", password);
    return new Api(port, anonymous.send("POST", "/sessions", login).path("token").asText());
  }

  /** Creates the user {@code portal}, which may only ask checks, and a service token for it. */
  public Api asPortal() throws IOException {
    return asProgram("portal", BuiltInFunction.CHECKS_ASK);
  }

  /** Creates a user with only these functions, and a service token for it. */
  public Api asProgram(String name, BuiltInFunction... functions) throws IOException {
    Api admin = asAdmin();
    List<String> ids = Stream.of(functions).map(BuiltInFunction::id).toList();
    admin.send("POST", "/roles", Map.of("id", name, "name", name, "functionIds", ids));
    admin.send(
        "POST",
        "/users",
        Map.of("id", name, "name", name, "enabled", true, "roleIds", List.of(name)));
    Map<String, String> token = Map.of("userId", name, "label", "Benchmarks");
    return new Api(port, admin.send("POST", "/service-tokens", token).path("token").asText());
  }

  @Override
  public void close() throws InterruptedException {
    process.close();
  }
}
