package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.WebPacks.serving;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.DesksExample;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Packs that serve HTTP, in a real host. */
public class PackRoutesIT {
  private static final String PASSWORD = "a-long-first-password";

  @ClassRule
  public static final HostRule HOST =
      new HostRule().setting("http.route-deadline", "4s").setting("http.max-json-mib", "1");

  private static final Stage STAGE = new Stage(HOST);

  private static Api anyone;
  private static Api admin;
  private static Api user;
  private static Api service;

  @BeforeClass
  public static void deploy() {
    STAGE.seed().deploy(WebPacks.protocol());
    STAGE.api().patch("/users/analyst", Map.of("password", PASSWORD)).ok();
    anyone = HOST.anonymous().withoutPrefix();
    admin = HOST.admin().withoutPrefix();
    user = HOST.login("analyst", PASSWORD).withoutPrefix();
    service = serviceOf("analyst");
  }

  @Test
  public void theManualsExampleActsWithTheCallersRightsAndName() {
    STAGE.deploy(DesksExample.pack());
    assertEquals(204, admin.put("/desks/analyst", "B-12 东").status());
    anyone.get("/desks/analyst").problem(401, "UNAUTHENTICATED");
    user.get("/desks/analyst").problem(403, "FORBIDDEN");
    assertEquals(0, user.get("/api/v1/console-pages").ok().path("total").asInt());
    user.get("/api/v1/console-pages/desks/script").problem(404, "NOT_FOUND");

    grant("acme.desks");
    assertEquals("B-12 东", user.get("/desks/analyst").text());
    assertEquals("我的工位", user.get("/api/v1/console-pages").ok().at("/items/0/titles/zh").asText());
    user.get("/desks/admin").problem(403, "FORBIDDEN");
    user.put("/desks/analyst", "A-1").problem(403, "FORBIDDEN");

    grant("acme.desks", "gatehouse.users.manage");
    user.put("/desks/admin", "cellar").problem(403, "ESCALATION");
    assertEquals(204, user.put("/desks/analyst", "A-1").status());
    assertEquals(
        "analyst",
        STAGE
            .api()
            .get("/audit?action=user.update&target=analyst")
            .ok()
            .at("/items/0/actor")
            .asText());
    assertTrue(STAGE.api().get("/extension-routes").text().contains("/desks/{user}"));

    STAGE.api().delete("/extensions/com.acme.desks").ok();
    admin.get("/desks/analyst").problem(404, "NOT_FOUND");
    assertTrue(STAGE.api().get("/roles/staff").text().contains("acme.desks"));
  }

  @Test
  public void eachAccessLetsInItsCallersAlone() {
    List<Api> callers =
        List.of(anyone, user, service, admin, serviceOf("admin"), HOST.operator().withoutPrefix());
    Map.of(
            "open", "[200, 200, 200, 200, 200, 200]",
            "user", "[401, 200, 200, 200, 200, 200]",
            "service", "[401, 403, 200, 403, 200, 200]",
            "admins", "[401, 403, 403, 200, 200, 200]",
            "monitor", "[401, 403, 403, 403, 200, 200]",
            "inner", "[401, 403, 403, 200, 200, 200]")
        .forEach(
            (path, expected) ->
                assertEquals(
                    path,
                    expected,
                    callers.stream()
                        .map(caller -> caller.get("/p/" + path).status())
                        .toList()
                        .toString()));
    assertEquals("null 127.0.0.1 " + HOST.url(), admin.get("/p/open").text());
    assertEquals("analyst analyst", user.get("/p/user").text());
    assertTrue(service.get("/p/user").text().startsWith("analyst token:"));
  }

  @Test
  public void theCookieChangesNothingWithoutItsCsrfToken() {
    Api.Response login =
        HOST.anonymous()
            .post("/sessions", Map.of("userName", "analyst", "password", PASSWORD, "cookie", true));
    Api browser = anyone.withHeader("Cookie", header(login, "Set-Cookie").split(";")[0]);
    assertEquals(200, browser.get("/p/user").status());
    assertEquals(200, browser.send("HEAD", "/p/user", null).status());
    assertEquals(403, browser.post("/p/user", "x").status());
    assertEquals(
        "got 1",
        browser
            .withHeader("X-CSRF-Token", login.json().path("csrfToken").asText())
            .post("/p/user", "x")
            .text());
  }

  @Test
  public void aHandlerSeesTheWholeRequestDecoded() {
    Api client = anyone.withHeader("X-One", "1").withHeader("Cookie", "b=1; c=2");
    for (String method : List.of("POST", "PATCH", "DELETE", "OPTIONS", "PROPFIND")) {
      assertEquals(
          method + "|a/b+门|x y\"|1|2|门",
          client.send(method, "/p/echo/a%2Fb+%E9%97%A8?q=x+y%22", "\uFEFF门").text());
    }
    assertEquals(
        "1 &",
        anyone
            .withHeader("Content-Type", "application/x-www-form-urlencoded")
            .post("/p/form", "b&a=1+%26")
            .text());
    refused(400, "q is given more than once", anyone.get("/p/echo/a?q=1&q=2"));
    refused(400, "not percent-encoded UTF-8", anyone.get("/p/echo/a?q=%ff"));
    refused(400, "more than 1000", anyone.get("/p/echo/a?" + "a&".repeat(1001)));
    refused(400, "body is not UTF-8", anyone.post("/p/echo/a", new byte[] {-1}));
    refused(400, "Content-Type must be", anyone.post("/p/form", "{}"));
    for (String path : List.of("/p/echo/%2e%2e", "/p/a/../b", "/p/a%2F..%2Fb", "/p/..%5Cb")) {
      anyone.get(path).problem(404, "NOT_FOUND");
    }
  }

  @Test
  public void anAnswerHasThePacksHeadersAndTheHostsPolicy() {
    Api.Response moved = anyone.get("/.well-known/protocol");
    assertEquals("303 /p/open", moved.status() + " " + header(moved, "Location"));
    assertEquals(List.of("a=1", "b=2"), moved.headers().allValues("Set-Cookie"));
    assertEquals(List.of("max-age=5"), moved.headers().allValues("Cache-Control"));
    assertTrue(
        moved
            .headers()
            .allValues("Content-Security-Policy")
            .contains(header(anyone.get("/"), "Content-Security-Policy")));
    Api.Response plain = anyone.get("/p/open");
    assertEquals(
        List.of("no-store", "nosniff", "text/plain; charset=utf-8"),
        Stream.of("Cache-Control", "X-Content-Type-Options", "Content-Type")
            .map(name -> header(plain, name))
            .toList());
    refused(500, "failed", anyone.get("/p/split?to=%2F%0D%0ASet-Cookie:a=1"));
  }

  @Test
  public void everyRefusalComesInThePacksOwnForm() {
    Api.Response unknown = anyone.withHeader("X-Request-ID", "7").get("/p/user");
    refused(401, "Log in", unknown);
    assertEquals(
        "Bearer 7", header(unknown, "WWW-Authenticate") + " " + header(unknown, "X-Request-ID"));
    refused(403, "service token", user.get("/p/service"));
    refused(404, "no a/b", anyone.delete("/p/a/b"));
    Api.Response wrong = anyone.delete("/p/user");
    refused(405, "not DELETE", wrong);
    assertEquals("GET, HEAD, POST", header(wrong, "Allow"));
    refused(413, "65536 bytes", anyone.post("/p/echo/a", new byte[65_537]));
    assertEquals("got 1048576", user.post("/p/user", new byte[1 << 20]).text());
    refused(413, "1 MiB", user.post("/p/user", new byte[(1 << 20) + 1]));
    Api.Response threw = anyone.get("/p/throws");
    refused(500, "The pack protocol failed", threw);
    assertFalse(threw.text().contains("inner detail"));
    refused(500, "failed", anyone.get("/p/null"));
  }

  @Test
  public void aRefusalInThePacksOwnWordsTellsTheWaitRoundedUp() {
    Map.of("THROTTLED&ms=4200", "5", "THROTTLED", "30", "UNAVAILABLE&ms=0", "1", "UNAVAILABLE", "")
        .forEach(
            (query, wait) ->
                assertEquals(
                    query, wait, header(anyone.get("/p/busy?code=" + query), "Retry-After")));
  }

  @Test
  public void aChunkedBodyHasTheSameLimit() throws IOException {
    try (Socket client = begin("POST /p/echo/a", "Transfer-Encoding: chunked")) {
      String answer = finish(client, "10001\r\n" + "x".repeat(65_537) + "\r\n0\r\n\r\n");
      assertTrue(
          answer, answer.startsWith("HTTP/1.1 413") && answer.contains("own: body is larger"));
    }
  }

  @Test
  public void aHandlerThatOverrunsIsAnsweredForAndChangesNothingLater() {
    refused(503, "did not answer in time", admin.post("/p/late", "x"));
    eventually().until(() -> !anyone.get("/p/late").text().isEmpty());
    assertEquals("CANCELLED", anyone.get("/p/late").text());
    assertEquals(0, STAGE.api().get("/users?name=late").ok().path("total").asInt());
  }

  @Test
  public void aClashIsRefusedAndTheOldVersionGoesOnServing() {
    STAGE.deploy(serving("clash", "get(\"/clash\", ANYONE, r -> text(\"old\"))", ""));
    Map.of(
            "/gateway/verify", "clashes with /gateway/{rest...} of the host",
            "/{any}/main.js", "of the host",
            "/js/main.js", "clashes with /js/{rest...} of the host",
            "/.well-known/{name}",
                "clashes with /.well-known/protocol of protocol.Web in the pack protocol")
        .forEach(
            (path, cause) -> {
              PackJar next =
                  serving(
                      "clash", "put(\"" + path + "\", ANYONE, r -> null)", functions("clash.new"));
              String error = STAGE.rejected("clash", STAGE.build(next.version("2.0.0")));
              assertTrue(error, error.contains("PUT " + path) && error.contains(cause));
              assertEquals("old", anyone.get("/clash").text());
            });
    STAGE.api().get("/functions/clash.new").problem(404, "NOT_FOUND");
  }

  @Test
  public void aServiceThatComesLaterIsServedUnlessItClashes() {
    STAGE.deploy(
        serving(
            "later",
            "post(\"/later\", ANYONE, r -> { add(\"/p/open\"); add(\"/later/new\"); return of(204); })",
            """
            @Activate org.osgi.framework.BundleContext context;
            void add(String path) {
              context.registerService(WebExtension.class, () -> List.of(get(path, ANYONE, r -> text("later"))), null);
            }"""));
    assertEquals(204, anyone.post("/later", "").status());
    eventually().until(() -> anyone.get("/later/new").text().equals("later"));
    assertTrue(anyone.get("/p/open").text().startsWith("null "));
    assertTrue(HOST.log().contains("is not served: The route GET /p/open clashes"));
  }

  @Test
  public void swapsAndARollbackUnderLoadLoseNoRequest() throws Exception {
    STAGE.deploy(version(1));
    try (Traffic traffic = new Traffic();
        Socket slow =
            begin("POST /swap", "Content-Length: 2\r\nAuthorization: Bearer " + token("admin"))) {
      traffic
          .ask(2, () -> admin.post("/swap", "in").text())
          .ask(2, () -> admin.get("/swap").text() + "in");
      for (int number = 1; number <= 3; number++) {
        String answer = "v" + number;
        if (number > 1) {
          STAGE.deploy(version(number));
        }
        assertEquals(answer, admin.get("/swap").text());
        eventually().until(() -> traffic.hasHeard(answer));
      }
      STAGE.api().post("/extensions/swap/rollback", null).ok();
      traffic.assertHeardOnly("v1in", "v2in", "v3in");
      assertTrue("A slow client holds no version", finish(slow, "in").endsWith("v2in"));
    }
  }

  /** Each version needs a function that the one before did not have. */
  private static PackJar version(int number) {
    String route =
        "new WebRoute(ANY_METHOD, \"/swap\", SIGNED_IN.needing(\"swap.%d\"), r -> text(\"v%1$d\" + r.text()))";
    return serving("swap", route.formatted(number), functions("swap." + number))
        .version(number + ".0.0");
  }

  private static String functions(String id) {
    return "public List<NewFunction> functions() { return List.of(NewFunction.named(\"%s\").withId(\"%1$s\")); }"
        .formatted(id);
  }

  private static Socket begin(String line, String headers) throws IOException {
    Socket client = new Socket(HOST.url().getHost(), HOST.url().getPort());
    client
        .getOutputStream()
        .write(
            (line + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n" + headers + "\r\n\r\n")
                .getBytes(UTF_8));
    return client;
  }

  private static String finish(Socket client, String body) throws IOException {
    client.getOutputStream().write(body.getBytes(UTF_8));
    return new String(client.getInputStream().readAllBytes(), UTF_8);
  }

  private static void grant(String... functionIds) {
    STAGE.api().patch("/roles/staff", Map.of("functionIds", List.of(functionIds))).ok();
  }

  private static String token(String userId) {
    JsonNode created =
        STAGE.api().post("/service-tokens", Map.of("userId", userId, "label", "test")).ok();
    return created.path("token").asText();
  }

  private static Api serviceOf(String userId) {
    return anyone.withToken(token(userId));
  }

  private static String header(Api.Response response, String name) {
    return response.headers().firstValue(name).orElse("");
  }

  private static void refused(int status, String words, Api.Response response) {
    assertEquals(response.text(), status, response.status());
    assertTrue(
        response.text(), response.text().startsWith("own: ") && response.text().contains(words));
  }
}
