package dev.gatehouse.it.compatibility;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Test;

/** The AuthZEN client pack with real decision points: Cerbos, and another Gatehouse. */
public class AuthzenPeersIT {
  private static final String PACK = "dev.gatehouse.sample.authzen";
  private static final String SETTINGS = "conf/extensions/" + PACK + ".properties";
  private static final String PATIENT = "\ntimeout = 60s\ncache-time = 0s\n";
  private static final String REPORTS = "/resources/ROOT/visible-children?userId=ann";

  @Test
  public void theManualsCerbosExampleDecidesAndItsOutageIsAFailure() throws IOException {
    String binary = System.getenv().getOrDefault("GATEHOUSE_TEST_CERBOS", "");
    assumeFalse("Skipped: GATEHOUSE_TEST_CERBOS is not set", binary.isEmpty());
    ManualPage manual = new ManualPage("reference/remote-authorizer.md");
    try (HostRule host = organisation()) {
      List<String> ports = twoFreePorts();
      String port = ports.get(0);
      Path folder = host.home().resolve("cerbos");
      Files.createDirectories(folder.resolve("policies"));
      Files.writeString(
          folder.resolve("policies/report.yaml"), manual.block("yaml", "resourcePolicy"));
      Files.writeString(
          folder.resolve("cerbos.yaml"),
          manual
              .block("yaml", "telemetry:\n  disabled: true")
              .replace(":3593\n", ":" + ports.get(1) + "\n")
              .replace(":3592\n", ":" + port + "\n"));
      String settings = manual.block("properties", "cerbos.roles").replace("3592", port) + PATIENT;
      Run cerbos =
          Run.start(
              new ProcessBuilder(binary, "server", "--config", "cerbos.yaml")
                  .directory(folder.toFile()));
      Api api = host.operator();
      try {
        api.post("/extensions", Distribution.sample("authzen")).ok();
        host.file(SETTINGS, settings);
        eventually().until(() -> check(api, "bob", "READ").path("allowed").asBoolean());
        assertEquals(List.of("true", "true", "false"), answers(api));
        assertEquals(51, api.get(REPORTS).expect(200).path("total").asInt());

        // The default batch is larger than Cerbos takes.
        host.file(
            SETTINGS, settings.replace("batch-size = 50", "").replace("attributes = title", ""));
        eventually().until(() -> answers(api).equals(List.of("true", "false", "false")));
        assertEquals(51, api.get(REPORTS).expect(200).path("total").asInt());
      } finally {
        cerbos.process().destroyForcibly();
        cerbos.finish();
      }
      assertTrue(
          api.get(REPORTS).problem(503, "UNAVAILABLE").toString().contains("could not be reached"));
    }
  }

  @Test
  public void theReleasedPackAndTodaysCanAskAnotherGatehouse() {
    Path released = Release.distribution().root().resolve("samples/authzen.jar");
    try (HostRule server = organisation();
        HostRule client = organisation()) {
      Api central = server.operator();
      central.post("/extensions", Distribution.sample("authzen-server")).ok();
      central
          .put(
              "/resources/ROOT/grants",
              List.of(Map.of("to", "ROLE", "id", "staff", "permission", "READ")))
          .ok();
      central.patch("/resources/r0", Map.of("ownerId", "ann")).ok();
      central.delete("/resources/r50").ok();
      central
          .post(
              "/roles",
              Map.of(
                  "id", "askers", "name", "askers", "functionIds", List.of("gatehouse.checks.ask")))
          .ok();
      central
          .post(
              "/users",
              Map.of(
                  "id", "branch", "name", "branch", "enabled", true, "roleIds", List.of("askers")))
          .ok();
      String token =
          central
              .post("/service-tokens", Map.of("userId", "branch", "label", "t"))
              .ok()
              .path("token")
              .asText();
      client.file(SETTINGS, "url = " + server.url() + "\ntoken = " + token + PATIENT);

      Api api = client.operator();
      for (Path pack : List.of(released, Distribution.sample("authzen"))) {
        api.post("/extensions", pack).ok();
        eventually().until(() -> answers(api).equals(List.of("true", "true", "false")));
        assertEquals(
            "The permission service denied it: "
                + check(central, "bob", "WRITE").path("reason").asText(),
            check(api, "bob", "WRITE").path("reason").asText());
        assertEquals(50, api.get(REPORTS).expect(200).path("total").asInt());
      }
      api.post(
              "/applications",
              Map.of("name", "Wiki", "url", "https://wiki.test", "resourceId", "r0"))
          .ok();
      Api ann =
          client
              .anonymous()
              .withToken(
                  api.post("/service-tokens", Map.of("userId", "ann", "label", "t"))
                      .ok()
                      .path("token")
                      .asText());
      assertEquals(List.of("Wiki"), ann.get("/me/applications").ok().findValuesAsText("name"));
      server.kill();
      api.get(REPORTS).problem(503, "UNAVAILABLE");
      ann.get("/me/applications").problem(503, "UNAVAILABLE");
    }
  }

  /** A running host with two members of staff, of whom ann is a controller, and 51 reports. */
  private static HostRule organisation() {
    HostRule host = new HostRule().setting("strategy.deadline", "60s").start();
    try {
      Api api = host.operator();
      api.post("/roles", Map.of("id", "staff", "name", "staff")).ok();
      for (String id : List.of("ann", "bob")) {
        api.post(
                "/users",
                Map.of("id", id, "name", id, "enabled", true, "roleIds", List.of("staff")))
            .ok();
      }
      api.patch("/users/ann", Map.of("attributes", Map.of("title", "controller"))).ok();
      for (int i = 0; i < 51; i++) {
        api.post("/resources", Map.of("id", "r" + i, "name", "r" + i, "type", "REPORT")).ok();
      }
      return host;
    } catch (RuntimeException | AssertionError e) {
      host.close();
      throw e;
    }
  }

  /** Whether bob may read, ann may write, and bob may write. */
  private static List<String> answers(Api api) {
    return Stream.of(
            check(api, "bob", "READ"), check(api, "ann", "WRITE"), check(api, "bob", "WRITE"))
        .map(answer -> answer.path("allowed").asText())
        .toList();
  }

  private static JsonNode check(Api api, String userId, String permission) {
    return api.post(
            "/checks",
            Map.of(
                "userId",
                userId,
                "resourceId",
                "r0",
                "permission",
                permission,
                "context",
                Map.of("ip", "x")))
        .expect(200);
  }

  private static List<String> twoFreePorts() throws IOException {
    try (ServerSocket http = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket grpc = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return List.of(Integer.toString(http.getLocalPort()), Integer.toString(grpc.getLocalPort()));
    }
  }
}
