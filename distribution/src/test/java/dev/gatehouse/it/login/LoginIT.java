package dev.gatehouse.it.login;

import static dev.gatehouse.it.HostRule.ADMIN_PASSWORD;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Logins, service tokens and tickets, over HTTP and the command line. */
public class LoginIT {
  @ClassRule
  public static final HostRule HOST =
      new HostRule()
          .setting("login.throttle.interval", "1h")
          .setting("login.min-password-length", "3");

  @BeforeClass
  public static void createRoles() {
    for (String role : List.of("staff", "portals", "keepers")) {
      HOST.operator().post("/roles", Map.of("id", role, "name", role)).expect(201);
    }
    HOST.operator().put("/roles/portals/functions", List.of("gatehouse.tickets.issue")).ok();
    HOST.operator().put("/roles/keepers/functions", List.of("gatehouse.tokens.manage")).ok();
  }

  @Test
  public void withoutAPublicUrlAFlowStartsOnlyForThisMachine() {
    Api local = HOST.anonymous().withoutPrefix();
    assertEquals(
        List.of("../?failed=NOT_FOUND"), local.get("/login/cas").headers().allValues("Location"));
    assertEquals(
        List.of("../?failed=CONFLICT"),
        local
            .withHeader("X-Forwarded-For", "192.0.2.1")
            .get("/login/cas")
            .headers()
            .allValues("Location"));
  }

  @Test
  public void refusalsLookAlikeAndGuessingIsThrottled() {
    user("guessed", "staff");
    user("roleless");
    JsonNode unknown = logIn("nobody", "wrong").problem(401, "LOGIN_FAILED");
    assertEquals(unknown, logIn("roleless", "roleless-password").expect(401));
    List<Integer> statuses = atOnce(20, () -> logIn("guessed", "a-wrong-guess").status());
    assertEquals(10, Collections.frequency(statuses, 401));
    assertEquals(10, Collections.frequency(statuses, 429));
    Api.Response throttled = logIn("guessed", "guessed-password");
    assertEquals(
        "Too many failed attempts; try again in "
            + throttled.headers().firstValue("Retry-After").orElseThrow()
            + " s",
        throttled.problem(429, "THROTTLED").path("detail").asText());
    assertFalse(HOST.log().contains("a-wrong-guess") || HOST.log().contains(ADMIN_PASSWORD));
    assertTrue(
        HOST.operator()
            .get("/metrics")
            .text()
            .contains("gatehouse_logins_total{method=\"password\",result=\"throttled\"} 11"));
  }

  @Test
  public void aBurstOfCorrectLoginsAllSucceed() {
    user("busy", "staff");
    assertEquals(
        Set.of(201), Set.copyOf(atOnce(40, () -> logIn("busy", "busy-password").status())));
  }

  @Test
  public void changingOnesPasswordEndsEveryLogin() {
    user("changer", "staff");
    Api first = HOST.login("changer", "changer-password");
    Api second = HOST.login("changer", "changer-password");
    first
        .put("/me/password", Map.of("oldPassword", "wrong", "newPassword", "新密码"))
        .problem(403, "FORBIDDEN");
    first
        .put("/me/password", Map.of("oldPassword", "changer-password", "newPassword", "新密码"))
        .expect(204);
    second.get("/me").problem(401, "UNAUTHENTICATED");
    HOST.login("changer", "新密码").get("/me").expect(200);
  }

  @Test
  public void aUserMayAskAboutTheirOwnFunctionsOnly() {
    user("asker", "keepers");
    Api asker = HOST.login("asker", "asker-password");
    JsonNode answer =
        asker
            .post(
                "/function-checks",
                Map.of("userId", "asker", "functionId", "gatehouse.tokens.manage"))
            .expect(200);
    assertTrue(answer.path("allowed").asBoolean());
    assertEquals(
        "The role keepers is granted gatehouse.tokens.manage", answer.path("reason").asText());
    asker
        .post("/function-checks", Map.of("userId", "admin", "functionId", "gatehouse"))
        .problem(403, "FORBIDDEN");
  }

  @Test
  public void theCommandLineCreatesListsAndRevokesAToken() {
    user("etl", "staff");
    String token =
        HOST.cli("token", "create", "etl", "--label", "Nightly load", "--expires-in", "90d")
            .expect(0)
            .out()
            .strip();
    Api etl = HOST.anonymous().withToken(token);
    assertEquals("etl", etl.get("/me").expect(200).path("id").asText());
    JsonNode listed = HOST.cli("token", "list", "--user", "etl", "--json").expect(0).json();
    assertEquals("Nightly load", listed.at("/items/0/label").asText());
    assertFalse(listed.toString().contains(token));
    HOST.cli("token", "revoke", listed.at("/items/0/id").asText()).expect(0);
    etl.get("/me").problem(401, "UNAUTHENTICATED");
  }

  @Test
  public void nobodyCreatesATokenForAStrongerUser() {
    user("keeper", "keepers");
    Api keeper = HOST.login("keeper", "keeper-password");
    keeper
        .post("/service-tokens", Map.of("userId", "admin", "label", "x"))
        .problem(403, "ESCALATION");
    keeper.post("/service-tokens", Map.of("userId", "keeper", "label", "x")).expect(201);
  }

  @Test
  public void aPortalsTicketLogsAUserInOnce() {
    user("portal", "portals", "staff");
    user("visitor", "staff");
    user("stronger", "keepers");
    Api portal = tokenOf("portal");
    HOST.login("portal", "portal-password")
        .post("/tickets", Map.of("userId", "visitor"))
        .problem(403, "FORBIDDEN");
    tokenOf("visitor").post("/tickets", Map.of("userId", "visitor")).problem(403, "FORBIDDEN");
    portal.post("/tickets", Map.of("userId", "stronger")).problem(403, "ESCALATION");
    portal.post("/tickets", Map.of()).problem(400, "INVALID");
    String ticket =
        portal.post("/tickets", Map.of("userName", "VISITOR")).expect(201).path("ticket").asText();
    HOST.anonymous().withToken(ticket).get("/me").expect(401);
    List<Api.Response> opened =
        atOnce(8, () -> HOST.anonymous().post("/sessions", Map.of("ticket", ticket))).stream()
            .filter(r -> r.status() != 401)
            .toList();
    assertEquals(1, opened.size());
    String login = opened.get(0).expect(201).path("token").asText();
    assertEquals(
        "visitor", HOST.anonymous().withToken(login).get("/me").expect(200).path("id").asText());
  }

  @Test
  public void aHelpDeskEndsLoginsAndSetsTemporaryPasswordsButNotOfStrongerUsers() {
    Api operator = HOST.operator();
    operator
        .post(
            "/roles",
            Map.of("id", "desk", "name", "desk", "functionIds", List.of("gatehouse.users.manage")))
        .ok();
    user("desk", "desk", "staff");
    user("leaver", "staff");
    Api desk = HOST.login("desk", "desk-password");
    Api leaver = HOST.login("leaver", "leaver-password");
    assertEquals(
        "password", desk.get("/users/leaver/login-status").ok().at("/lastLogin/method").asText());
    JsonNode own = leaver.get("/users/leaver/logins").ok().at("/items/0");
    assertTrue(own.path("current").asBoolean());
    assertEquals("127.0.0.1", own.path("address").asText());
    leaver.put("/users/leaver/temporary-password", Map.of()).problem(403, "FORBIDDEN");
    desk.delete("/users/admin/logins").problem(403, "ESCALATION");
    desk.delete("/users/admin/logins/any").problem(403, "ESCALATION");
    desk.put("/users/admin/temporary-password", Map.of()).problem(403, "ESCALATION");
    desk.delete("/users/leaver/logins/" + own.path("id").asText()).expect(204);
    leaver.get("/me").expect(401);

    String temporary =
        desk.put("/users/leaver/temporary-password", Map.of()).ok().path("password").asText();
    logIn("leaver", temporary).problem(403, "PASSWORD_CHANGE_REQUIRED");
    HOST.anonymous()
        .post(
            "/sessions", Map.of("userName", "leaver", "password", temporary, "newPassword", "mine"))
        .expect(201);
    String export = operator.get("/audit/export?actor=desk&target=LEAVER").text();
    assertEquals(
        List.of("action", "\"user.password\"", "\"logout.one\""),
        export.lines().map(row -> row.split(",")[5]).toList());
    assertFalse((operator.get("/audit/export").text() + HOST.log()).contains(temporary));
  }

  @Test
  public void noWayOfSettingAPasswordTakesOneThatIsTooShort() {
    user("brief", "staff");
    String two = "😀😀";
    Api operator = HOST.operator();
    for (Api.Response refused :
        List.of(
            operator.post("/users", Map.of("name", "briefer", "enabled", true, "password", two)),
            operator.patch("/users/brief", Map.of("password", two)),
            operator.put("/users/brief/temporary-password", Map.of("password", two)),
            operator.put("/admin/password", Map.of("password", two)),
            HOST.login("brief", "brief-password")
                .put("/me/password", Map.of("oldPassword", "brief-password", "newPassword", two)),
            HOST.anonymous()
                .post(
                    "/sessions",
                    Map.of("userName", "brief", "password", "x", "newPassword", two)))) {
      assertTrue(
          refused.text(),
          refused
              .problem(400, "INVALID")
              .path("detail")
              .asText()
              .endsWith("at least 3 characters"));
    }
    operator.patch("/users/brief", Map.of("password", two + "!")).ok();
  }

  private static Api tokenOf(String userId) {
    JsonNode created =
        HOST.operator()
            .post("/service-tokens", Map.of("userId", userId, "label", "test"))
            .expect(201);
    return HOST.anonymous().withToken(created.path("token").asText());
  }

  private static void user(String id, String... roleIds) {
    HOST.operator()
        .post(
            "/users",
            Map.of(
                "id",
                id,
                "name",
                id,
                "password",
                id + "-password",
                "enabled",
                true,
                "roleIds",
                List.of(roleIds)))
        .expect(201);
  }

  private static Api.Response logIn(String name, String password) {
    return HOST.anonymous().post("/sessions", Map.of("userName", name, "password", password));
  }

  private static <T> List<T> atOnce(int count, Supplier<T> request) {
    List<CompletableFuture<T>> running =
        Stream.generate(
                () -> CompletableFuture.supplyAsync(request, work -> new Thread(work).start()))
            .limit(count)
            .toList();
    return running.stream().map(CompletableFuture::join).toList();
  }
}
