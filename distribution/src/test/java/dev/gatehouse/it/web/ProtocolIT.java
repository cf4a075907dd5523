package dev.gatehouse.it.web;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.Assume;
import org.junit.ClassRule;
import org.junit.Test;

/** What all routes share: limits, malformed requests, cookies, other origins and static pages. */
public class ProtocolIT {
  private static final String PORTAL = "https://portal.example.com";
  private static final Map<String, Object> COOKIE_LOGIN =
      Map.of("userName", "admin", "password", HostRule.ADMIN_PASSWORD, "cookie", true);

  @ClassRule
  public static final HostRule HOST = new HostRule().setting("http.allowed-origins", PORTAL);

  private static Socket send(String request) throws IOException {
    Socket socket = new Socket(HOST.url().getHost(), HOST.url().getPort());
    socket.setSoTimeout((int) Run.TIMEOUT.toMillis());
    socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
    return socket;
  }

  private static String raw(String request) throws IOException {
    try (Socket socket = send(request)) {
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  public void anOversizedBodyGetsItsRefusalRatherThanAReset() {
    assertEquals(
        "body",
        HOST.admin()
            .post("/users", "\"" + "x".repeat(20 << 20) + "\"")
            .problem(413, "TOO_LARGE")
            .path("field")
            .asText());
    HOST.anonymous().post("/sessions", "\"" + "x".repeat(70_000) + "\"").problem(413, "TOO_LARGE");
  }

  @Test
  public void malformedHttpGetsAProblem() throws IOException {
    String chunked =
        "POST /api/v1/sessions HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n";
    Map<String, Integer> requests =
        Map.of(
            "GET /api/v1/users/%zz HTTP/1.1\r\nHost: a\r\n\r\n",
            400,
            "GET /api/v1/users/%00 HTTP/1.1\r\nHost: a\r\n\r\n",
            400,
            "GET /api/v1/openapi.json?a=%ff%zz HTTP/1.1\r\nHost: a\r\n\r\n",
            400,
            "GET /js/%2e%2e/%2e%2e/x.js HTTP/1.1\r\nHost: a\r\n\r\n",
            400,
            "GET /js/..%2f..%2fOSGI-INF/x.js HTTP/1.1\r\nHost: a\r\n\r\n",
            404,
            "GET / HTTP/1.1\r\nHost: a\r\nX: " + "x".repeat(17_000) + "\r\n\r\n",
            431,
            "DELETE /api/v1/users HTTP/1.1\r\nHost: a\r\n\r\n",
            405,
            chunked + "zz\r\n",
            400,
            chunked + "11000\r\n" + "x".repeat(0x11000) + "\r\n0\r\n\r\n",
            413);
    for (Map.Entry<String, Integer> request : requests.entrySet()) {
      String answer = raw(request.getKey());
      assertTrue(
          request.getKey().lines().findFirst() + answer,
          answer.startsWith("HTTP/1.1 " + request.getValue())
              && answer.contains("application/problem+json")
              && !answer.contains("Exception"));
    }
  }

  @Test
  public void slowClientsHoldNoThreads() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 250; i++) {
        stalled.add(
            send("POST /api/v1/sessions HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n{"));
      }
      HOST.operator().get("/users").ok();
      // Had the answer needed one of their threads, one of them would have been timed out first.
      for (Socket socket : stalled) {
        assertEquals(0, socket.getInputStream().available());
      }
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  public void aMisspeltParameterDoesNotTurnARehearsalIntoAnImport() {
    assertEquals(
        "dryrun",
        HOST.admin()
            .post("/imports?dryrun=true", "User ID,User name\n1,clerk\n")
            .problem(400, "INVALID")
            .path("field")
            .asText());
  }

  @Test
  public void aFileInsideAFormIsRefusedForThatReason() {
    assertEquals(
        "Content-Type",
        HOST.admin()
            .withHeader("Content-Type", "multipart/form-data; boundary=b")
            .post("/imports", "--b\r\n\r\nRole ID,Role name\n1,clerks\r\n--b--\r\n")
            .problem(400, "INVALID")
            .path("field")
            .asText());
  }

  @Test
  public void anIdMayHoldAnyCharacter() {
    HOST.admin().post("/roles", Map.of("id", "a/b%c\\d 财+", "name", "odd")).ok();
    assertEquals(
        "odd", HOST.admin().get("/roles/a%2Fb%25c%5Cd%20%E8%B4%A2+").ok().path("name").asText());
  }

  @Test
  public void aCookieWritesOnlyWithItsCsrfToken() {
    Api.Response login = HOST.anonymous().post("/sessions", COOKIE_LOGIN);
    JsonNode session = login.expect(201);
    assertFalse(session.has("token"));
    Api browser =
        HOST.anonymous()
            .withHeader(
                "Cookie", login.headers().firstValue("Set-Cookie").orElseThrow().split(";")[0]);
    Map<String, String> role = Map.of("name", "by cookie");
    browser.get("/me").ok();
    browser.post("/roles", role).problem(403, "FORBIDDEN");
    browser
        .withHeader(
            "X-CSRF-Token",
            HOST.anonymous().post("/sessions", COOKIE_LOGIN).ok().path("csrfToken").asText())
        .post("/roles", role)
        .problem(403, "FORBIDDEN");
    browser
        .withHeader("X-CSRF-Token", session.path("csrfToken").asText())
        .post("/roles", role)
        .expect(201);
    HOST.anonymous()
        .withHeader("Content-Type", "text/plain")
        .post("/sessions", COOKIE_LOGIN)
        .problem(400, "INVALID");
  }

  @Test
  public void onlyTheConfiguredOriginsMayCall() {
    Function<String, HttpHeaders> preflight =
        origin ->
            HOST.anonymous()
                .withHeader("Origin", origin)
                .withHeader("Access-Control-Request-Method", "PUT")
                .send("OPTIONS", "/users/a/roles", null)
                .headers();
    assertEquals(List.of(PORTAL), preflight.apply(PORTAL).allValues("Access-Control-Allow-Origin"));
    assertEquals(List.of(), preflight.apply(PORTAL).allValues("Access-Control-Allow-Credentials"));
    assertEquals(
        List.of(),
        preflight.apply("https://portalxexample.com").allValues("Access-Control-Allow-Origin"));
    assertEquals(
        List.of(PORTAL),
        HOST.anonymous()
            .withHeader("Origin", PORTAL)
            .get("/me")
            .headers()
            .allValues("Access-Control-Allow-Origin"));
  }

  @Test
  public void pagesComeUnderAStrictPolicyAndAreRevalidated() {
    HttpHeaders headers = HOST.anonymous().withoutPrefix().get("/").headers();
    String policy = headers.firstValue("Content-Security-Policy").orElseThrow();
    assertTrue(
        policy,
        policy.startsWith("default-src 'none'; script-src 'self';") && !policy.contains("unsafe"));
    assertEquals(
        304,
        HOST.anonymous()
            .withoutPrefix()
            .withHeader("If-None-Match", headers.firstValue("ETag").orElseThrow())
            .get("/")
            .status());
  }

  @Test
  public void metricsCoverChecksLoginsSwapsSyncAndThePool() {
    syncOnce("hr");
    String metrics = HOST.admin().get("/metrics").text();
    for (String word : List.of("check", "login", "swap", "sync", "db_connections")) {
      assertTrue(
          word + " in " + metrics,
          Pattern.compile("(?m)^gatehouse_\\w*" + word).matcher(metrics).find());
    }
  }

  @Test
  public void promtoolAcceptsEveryMetricThatTheManualNames() throws IOException {
    String promtool = System.getenv("GATEHOUSE_TEST_PROMTOOL");
    Assume.assumeTrue("Set GATEHOUSE_TEST_PROMTOOL", promtool != null);
    Api admin = HOST.admin();
    syncOnce("linted");
    admin
        .post("/checks", Map.of("userId", "admin", "resourceId", "ROOT", "permission", "READ"))
        .ok();
    String pack =
        "/extensions/"
            + admin.post("/extensions", Distribution.sample("webhook")).ok().path("name").asText();
    Map<String, String> receiver =
        Map.of("url", HOST.url() + "/health/live", "secret", "whsec_" + "w".repeat(44));
    admin.patch(pack + "/settings", Map.of("set", receiver)).ok();
    StringBuilder manual = new StringBuilder();
    for (Path page : Folders.files(Distribution.checkout().resolve("docs/reference"))) {
      if (page.toString().endsWith(".md") && !page.endsWith("upgrading.md")) {
        manual.append(Files.readString(page));
      }
    }
    List<String> named =
        Pattern.compile("`(gatehouse_\\w+_\\w+)")
            .matcher(manual)
            .results()
            .map(name -> name.group(1))
            .toList();
    assertTrue(named.toString(), named.contains("gatehouse_swap_seconds_total"));
    HostRule.eventually()
        .untilAsserted(
            () -> {
              String text = admin.get("/metrics").text();
              assertEquals(
                  List.of(), named.stream().filter(name -> !text.contains("\n" + name)).toList());
            });
    String metrics = admin.get("/metrics").text();
    admin.delete(pack).ok();

    Run.start(new ProcessBuilder(promtool, "check", "metrics")).input(metrics).finish().expect(0);
    assertFalse(metrics, metrics.contains("gatehouse_swap_seconds_total 0.0\n"));
  }

  private static void syncOnce(String job) {
    Map<String, String> source =
        Map.of(
            "url",
            "jdbc:h2:mem:",
            "users-query",
            "SELECT '%1$s' AS id, '%1$s' AS name".formatted(job));
    HOST.admin().post("/sync/jobs", Map.of("id", job, "type", "sql", "settings", source)).ok();
    HOST.admin().post("/sync/jobs/" + job + "/runs", "").ok();
  }
}
