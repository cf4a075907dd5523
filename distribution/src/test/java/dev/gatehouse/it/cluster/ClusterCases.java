package dev.gatehouse.it.cluster;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import dev.gatehouse.it.gateway.Visitor;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** What holds among several nodes, whichever server they share. */
public abstract class ClusterCases {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  final Cluster cluster;

  ClusterCases(Cluster cluster) {
    this.cluster = cluster;
  }

  @Test
  public void nodesThatStartTogetherMigrateOnceAndAgreeOnThePasswordOfAdmin() {
    assertEquals(
        cluster.database().query("SELECT c_version FROM gh_schema ORDER BY 1"),
        printed("Migrated the schema to version (\\d+)"));
    List<String> passwords = printed("shown only this once: (\\S+)");
    assertEquals(1, passwords.size());
    for (HostRule node : cluster.nodes()) {
      node.login("admin", passwords.get(0)).get("/users").expect(200);
    }
    assertEquals("[]", cluster.api(1).get("/doctor").ok().get("items").toString());
  }

  @Test
  public void aNewUserLogsInAnywhereAtOnceAndALogoutHoldsOnAll() {
    Hosts.addUser(cluster.api(0), "visitor");
    String ended = logIn(1, "visitor");
    String other = logIn(2, "visitor");
    useEverywhere(ended);

    cluster.api(2).withToken(ended).delete("/sessions/current").expect(204);
    awaitRefused(ended);
    useEverywhere(other);
  }

  @Test
  public void aFlowBeginsOnOneNodeEndsOnAnotherAndIsLoggedOutOnAThird() {
    Path pack =
        PackJar.named("desk")
            .source(
                """
                package desk;
                @Component public class Desk implements LoginFlow {
                  public LoginButton button() { return LoginButton.of("desk", "Log in at the desk"); }
                  public LoginRedirect start(String callback, String state) {
                    return new LoginRedirect(callback + "?state=" + state, "guest");
                  }
                  public ExternalLogin finish(LoginCallback back) {
                    ExternalUser user = ExternalUser.of("desk", back.memo(), back.memo());
                    return new ExternalLogin(user.withRoleIds(List.of("staff")), List.of("key"), "");
                  }
                  public List<String> endedSessions(Map<String, String> form) { return List.of("key"); }
                }""")
            .writeTo(folder.getRoot().toPath().resolve("desk.jar"));
    cluster.api(0).post("/extensions?fileName=desk.jar", pack).expect(201);
    try {
      cluster.awaitOnAll(
          1, node -> node.anonymous().get("/login-options").ok().get("flows").size());
      List<Api> browser =
          cluster.nodes().stream()
              .map(
                  node ->
                      node.anonymous()
                          .withoutPrefix()
                          .withHeader("Cookie", "gatehouse_flow=" + "c".repeat(43)))
              .toList();
      URI sentTo = URI.create(header(browser.get(0).get("/login/desk?next=/a"), "Location"));
      String back = sentTo.getPath() + "?" + sentTo.getQuery();
      Api.Response returned = browser.get(1).get(back);
      assertEquals("/a", header(returned, "Location"));
      assertEquals("../../?failed=UNAUTHENTICATED", header(browser.get(0).get(back), "Location"));
      String token = header(returned, "Set-Cookie").split("[=;]")[1];
      useEverywhere(token);
      browser.get(2).post("/login/desk/callback", "a=b").expect(200);
      awaitRefused(token);
    } finally {
      cluster.api(0).delete("/extensions/desk");
    }
  }

  @Test
  public void aPassHoldsOnAllAndWhatEndsItDoesSoWithinTwoSeconds() {
    Api api = cluster.api(0);
    Hosts.addUser(api, "reader");
    List<Map<String, String>> grants =
        List.of(Map.of("to", "USER", "id", "reader", "permission", "READ"));
    api.post("/resources", Map.of("id", "wiki", "name", "Wiki", "grants", grants)).ok();
    api.post(
            "/applications",
            Map.of("id", "wiki", "name", "Wiki", "url", "https://wiki.test", "resourceId", "wiki"))
        .ok();
    Visitor reader = new Visitor();
    awaitGateway(reader, 302, Run.TIMEOUT);

    String token = enterWiki(reader);
    api.put("/resources/wiki/grants", List.of()).ok();
    awaitGateway(reader, 403, Duration.ofSeconds(2));
    api.put("/resources/wiki/grants", grants).ok();
    awaitGateway(reader, 200, Run.TIMEOUT);
    api.withToken(token).delete("/sessions/current").expect(204);
    awaitGateway(reader, 302, Duration.ofSeconds(2));

    enterWiki(reader);
    api.patch("/users/reader", Map.of("enabled", false)).ok();
    awaitGateway(reader, 302, Duration.ofSeconds(2));
    api.delete("/applications/wiki").expect(204);
    awaitGateway(reader, 403, Duration.ofSeconds(2));
  }

  /** Begins on one node and ends on another. Returns the login's token. */
  private String enterWiki(Visitor visitor) {
    String token = visitor.logIn(cluster.nodes().get(0), "reader", Hosts.PASSWORD);
    String enter =
        askGateway(visitor, cluster.nodes().get(1), "https://wiki.test/").header("Location");
    askGateway(visitor, cluster.nodes().get(2), visitor.send("GET", enter).header("Location"));
    awaitGateway(visitor, 200, Run.TIMEOUT);
    return token;
  }

  private static Visitor.Page askGateway(Visitor visitor, HostRule node, String url) {
    return visitor.through(node.url().resolve("/gateway/forward")).send("GET", url);
  }

  /** Only a question that was asked after the limit fails, so a slow answer does not. */
  private void awaitGateway(Visitor visitor, int status, Duration limit) {
    Instant deadline = Instant.now().plus(limit);
    cluster.awaitOnAll(
        true,
        node -> {
          boolean late = Instant.now().isAfter(deadline);
          Visitor.Page page = askGateway(visitor, node, "https://wiki.test/");
          if (late && page.status() != status) {
            throw new IllegalStateException("After " + limit + ", a node still answered " + page);
          }
          return page.status() == status;
        });
  }

  @Test
  public void aChangedPasswordEndsTheLoginsOnAll() {
    Hosts.addUser(cluster.api(0), "changer");
    String token = logIn(0, "changer");
    useEverywhere(token);

    cluster.api(1).patch("/users/changer", Map.of("password", "another-password")).ok();
    cluster
        .api(2)
        .post("/sessions", Map.of("userName", "changer", "password", Hosts.PASSWORD))
        .problem(401, "LOGIN_FAILED");
    cluster.nodes().get(0).login("changer", "another-password");
    awaitRefused(token);
  }

  @Test
  public void aRevokedTokenRoleOrGrantHoldsOnAll() {
    Hosts.addUser(cluster.api(0), "program");
    JsonNode token =
        cluster
            .api(1)
            .post("/service-tokens", Map.of("userId", "program", "label", "Load"))
            .expect(201);
    useEverywhere(token.path("token").asText());
    cluster.api(2).delete("/service-tokens/" + token.path("id").asText()).expect(204);
    awaitRefused(token.path("token").asText());

    awaitAllowed(true, "program");
    cluster.api(1).post("/roles", Map.of("id", "guests", "name", "Guests")).expect(201);
    cluster.api(2).patch("/users/program", Map.of("roleIds", List.of("guests"))).ok();
    awaitAllowed(false, "program");

    Map<String, String> staff = Map.of("to", "ROLE", "id", "staff", "permission", "READ");
    Map<String, String> guests = Map.of("to", "ROLE", "id", "guests", "permission", "READ");
    cluster.api(0).put("/resources/report/grants", List.of(staff, guests)).ok();
    awaitAllowed(true, "program");
    cluster.api(1).put("/resources/report/grants", List.of(staff)).ok();
    awaitAllowed(false, "program");
  }

  @Test
  public void outsideSqlIsObeyedByAll() {
    cluster
        .database()
        .execute(
            "INSERT INTO t_user_role (c_userid, c_roleid) VALUES ('loaded', 'staff')",
            "INSERT INTO t_user (c_userid, c_username, c_userpwd, c_isenabled) VALUES ('loaded', 'loaded', '{noop}"
                + Hosts.PASSWORD
                + "', '1')");
    String token = logIn(2, "loaded");
    useEverywhere(token);
    awaitAllowed(true, "loaded");

    cluster.database().execute("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'loaded'");
    awaitAllowed(false, "loaded");
    awaitRefused(token);
  }

  @Test
  public void aTicketOpensOneLoginWhenNodesRaceForIt() throws Exception {
    Hosts.addUser(cluster.api(0), "holder");
    String portal =
        cluster
            .api(0)
            .post("/service-tokens", Map.of("userId", "admin", "label", "Portal"))
            .expect(201)
            .path("token")
            .asText();
    for (int round = 0; round < 3; round++) {
      String ticket =
          cluster
              .api(round)
              .withToken(portal)
              .post("/tickets", Map.of("userId", "holder"))
              .expect(201)
              .path("ticket")
              .asText();
      assertEquals(
          Map.of(201, 1L, 401, 5L),
          cluster.race(6, (api, i) -> api.post("/sessions", Map.of("ticket", ticket))));
    }
  }

  @Test
  public void rulesHoldWhenNodesRaceToBreakThem() throws Exception {
    assertEquals(
        Map.of(201, 1L, 409, 8L),
        cluster.race(
            9, (api, i) -> api.post("/roles", Map.of("name", i % 2 == 0 ? "twin" : "TWIN"))));

    for (int i = 0; i < 3; i++) {
      cluster.api(i).post("/groups", Map.of("id", "ring" + i, "name", "ring" + i)).expect(201);
    }
    assertEquals(
        Map.of(200, 2L, 409, 1L),
        cluster.race(
            3,
            (api, i) -> api.patch("/groups/ring" + i, Map.of("parentId", "ring" + (i + 1) % 3))));
  }

  @Test
  public void aPackAndAChoiceReachAllNodesAndALateJoiner() throws Exception {
    Policy policy = new Policy(folder.getRoot().toPath());
    String builtIn = Hosts.reason(cluster.api(0));
    try (HostRule late = cluster.newNode("late")) {
      policy.deploy(cluster.api(2), 1).expect(201);
      awaitReason("1.0.0");
      assertEquals("1.0.0", Hosts.reason(late.start().operator()));
      eventually()
          .untilAsserted(
              () -> assertEquals(List.of("a", "b", "c", "late"), serving(late, "1.0.0")));
      late.stop().expect(0);

      cluster.api(1).put("/strategies/resource", Map.of("className", "built-in")).ok();
      awaitReason(builtIn);
      cluster.api(2).delete("/strategies/resource").ok();
      awaitReason("1.0.0");

      assertEquals(Map.of(201, 3L), cluster.race(3, (api, i) -> policy.deploy(api, i + 2)));
      eventually()
          .until(
              () ->
                  cluster.nodes().stream()
                          .map(node -> Hosts.reason(node.operator()))
                          .distinct()
                          .count()
                      == 1);
      String winner = Hosts.reason(cluster.api(0));
      assertTrue(winner, winner.matches("[234]\\.0\\.0"));
      assertEquals(
          "A node that was away never answers with its old version",
          winner,
          Hosts.reason(late.start().operator()));
      late.stop().expect(0);
    } finally {
      cluster.api(0).delete("/strategies/resource");
      cluster.api(0).delete("/extensions/policy");
      awaitReason(builtIn);
    }
  }

  /** The nodes that {@code gatehouse extensions} shows with this version of {@code policy}. */
  private static List<String> serving(HostRule node, String version) {
    String shown = node.cli("extensions").expect(0).out();
    String table = shown.substring(shown.indexOf("policy on each node:")).split("\\R\\R")[0];
    return Pattern.compile("(?m)^(\\w+) +" + Pattern.quote(version) + " +\\p{XDigit}{12}")
        .matcher(table)
        .results()
        .map(row -> row.group(1))
        .toList();
  }

  private List<String> printed(String pattern) {
    return cluster.nodes().stream()
        .flatMap(node -> Pattern.compile(pattern).matcher(node.output()).results())
        .map(line -> line.group(1))
        .sorted()
        .toList();
  }

  private String logIn(int node, String name) {
    return cluster
        .api(node)
        .post("/sessions", Map.of("userName", name, "password", Hosts.PASSWORD))
        .expect(201)
        .path("token")
        .asText();
  }

  /** A new token must work without a wait. Each node then also holds it in memory. */
  private static String header(Api.Response response, String name) {
    return response.headers().firstValue(name).orElseThrow();
  }

  private void useEverywhere(String token) {
    cluster.nodes().forEach(node -> node.anonymous().withToken(token).get("/me").expect(200));
  }

  private void awaitRefused(String token) {
    cluster.awaitOnAll(401, node -> node.anonymous().withToken(token).get("/me").status());
  }

  private void awaitAllowed(boolean expected, String userId) {
    cluster.awaitOnAll(expected, node -> Hosts.allowed(node.operator(), userId));
  }

  private void awaitReason(String expected) {
    cluster.awaitOnAll(expected, node -> Hosts.reason(node.operator()));
  }
}
