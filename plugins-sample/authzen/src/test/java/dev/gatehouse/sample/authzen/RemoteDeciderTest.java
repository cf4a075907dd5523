package dev.gatehouse.sample.authzen;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** Against a service on loopback that allows resources whose id ends in an even digit. */
public class RemoteDeciderTest {
  private record Person(
      String id,
      String name,
      Set<String> groupIds,
      Set<String> enclosingGroupIds,
      Set<String> roleIds)
      implements Subject {}

  private record Report(
      String id,
      String name,
      String type,
      String path,
      String parentId,
      String ownerId,
      boolean inherits)
      implements Resource {}

  private record Seen(String path, String authorization, JsonObject body) {}

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, String> settings = new HashMap<>();
  private final List<Seen> seen = new CopyOnWriteArrayList<>();
  private final AtomicLong now = new AtomicLong();
  private volatile HttpHandler handler = this::decide;
  private HttpServer service;

  @Before
  public void serve() throws IOException {
    service = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    service.createContext("/", exchange -> handler.handle(exchange));
    service.start();
    settings.put("url", "http://127.0.0.1:" + service.getAddress().getPort() + "/pdp/");
    settings.put("timeout", "60s");
  }

  @After
  public void stop() {
    service.stop(0);
  }

  @Test
  public void aCheckIsAnEvaluationRequest() {
    settings.putAll(Map.of("token", "s3cret", "action.read", "can_read", "subject-id", "name"));
    assertEquals(Decision.allow("The permission service allowed it"), check(decider(), 2));
    JsonElement expected =
        JsonParser.parseString(
            """
            {"subject": {"type": "user", "id": "分析\\"师", "properties": {"name": "分析\\"师",
               "roles": ["staff"], "groups": ["finance"], "enclosingGroups": ["DEPARTMENT", "finance"]}},
             "resource": {"type": "REPORT", "id": "r2", "properties": {"name": "Q3", "path": "/Q3"}},
             "action": {"name": "can_read"}}""");
    assertEquals(
        List.of(new Seen("/pdp/access/v1/evaluation", "Bearer s3cret", expected.getAsJsonObject())),
        seen);
  }

  @Test
  public void batchesKeepTheirOrderAndAskOnlyWhatIsNew() {
    settings.put("batch-size", "7");
    RemoteDecider decider = decider();
    Random random = new Random(3);
    Set<Integer> asked = new HashSet<>();
    for (int round = 0; round < 5; round++) {
      List<Integer> numbers = random.ints(30, 0, 60).boxed().toList();
      asked.addAll(numbers);
      assertEquals(
          numbers.stream().map(n -> n % 2 == 0).toList(),
          decider.authorizeAll(numbers.stream().map(n -> request(n, "staff")).toList()).stream()
              .map(decision -> decision.kind() == Decision.Kind.ALLOW)
              .toList());
    }
    IntSummaryStatistics sizes =
        seen.stream()
            .mapToInt(
                s -> s.path().endsWith("s") ? s.body().getAsJsonArray("evaluations").size() : 1)
            .summaryStatistics();
    assertEquals(asked.size(), sizes.getSum());
    assertEquals(7, sizes.getMax());
  }

  @Test
  public void theCacheIsShortBoundedAndForgetsAUserWhoseRolesChange() {
    settings.put("cache-size", "2");
    RemoteDecider decider = decider();
    check(decider, 1);
    check(decider, 1);
    assertEquals(1, seen.size());
    now.addAndGet(TimeUnit.SECONDS.toNanos(2));
    check(decider, 1);
    assertEquals(2, seen.size());
    decider.authorizeAll(List.of(request(1, "guest")));
    assertEquals(3, seen.size());
    check(decider, 2);
    check(decider, 1);
    assertEquals(5, seen.size());
  }

  @Test
  public void anythingButAClearYesIsADenialThatIsNotRemembered() {
    RemoteDecider decider = decider();
    for (String body :
        List.of(
            "",
            "true",
            "{}",
            "[]",
            "<html>",
            "{\"decision\":\"true\"}",
            "{\"decision\":1}",
            "{decision:true}",
            "{\"decision\":true} x",
            "{\"decision\":true",
            "[".repeat(50_000),
            "{\"decision\":true,\"context\":{\"error\":{\"status\":500}}}",
            "{\"decision\":true}" + " ".repeat(5 << 20))) {
      handler = exchange -> reply(exchange, 200, body);
      assertEquals(body.strip(), Decision.Kind.DENY, check(decider, 2).kind());
    }
    for (int status : List.of(201, 302, 400, 401, 500)) {
      handler = exchange -> reply(exchange, status, "{\"decision\":true}");
      assertTrue(
          check(decider, 2).reason().startsWith("The permission service answered HTTP " + status));
    }
    handler =
        exchange -> {
          exchange.getResponseHeaders().set("X-Request-ID", "another");
          decide(exchange);
        };
    assertEquals(Decision.Kind.DENY, check(decider, 2).kind());
    handler = this::decide;
    assertEquals(Decision.Kind.ALLOW, check(decider, 2).kind());
  }

  @Test
  public void aBatchWithAnAnswerMissingIsDeniedWhole() {
    handler =
        exchange ->
            reply(exchange, 200, "{\"decision\":true,\"evaluations\":[{\"decision\":true}]}");
    Decision denial =
        Decision.deny("The permission service did not give one answer for each of 2 questions");
    assertEquals(
        List.of(denial, denial),
        decider().authorizeAll(List.of(request(2, "staff"), request(4, "staff"))));
  }

  @Test
  public void reasonsForUsersAreShownAndThoseForAdministratorsAreNot() {
    handler =
        exchange ->
            reply(
                exchange,
                200,
                """
                {"evaluations": [
                  {"decision": false, "context": {"reason_admin": {"en": "rule 7"}, "reason_user": {"en": "not yours"}}},
                  {"decision": false, "context": {"error": {"status": 404, "message": "no such report"}}},
                  {"decision": true, "context": {"reason": "owner"}}]}""");
    assertEquals(
        List.of(
            Decision.deny("The permission service denied it: not yours"),
            Decision.deny("The permission service could not decide: no such report"),
            Decision.allow("The permission service allowed it: owner")),
        decider()
            .authorizeAll(List.of(request(1, "staff"), request(2, "staff"), request(3, "staff"))));
  }

  @Test
  public void aBodyThatStallsIsDeniedAtTheTimeOut() {
    settings.put("timeout", "300ms");
    handler = exchange -> exchange.sendResponseHeaders(200, 100);
    assertEquals(
        Decision.deny("The permission service did not answer within 300 ms"), check(decider(), 2));
  }

  @Test
  public void aDroppedConnectionIsTriedOnceMoreAndThenDenied() {
    handler =
        exchange -> {
          handler = this::decide;
          exchange.close();
        };
    RemoteDecider decider = decider();
    assertEquals(Decision.Kind.ALLOW, check(decider, 2).kind());
    handler = HttpExchange::close;
    assertEquals(
        Decision.deny("The permission service could not be reached; the host's log has the cause"),
        check(decider, 4));
  }

  private RemoteDecider decider() {
    return new RemoteDecider(new PackSettings(settings, AuthzenSettings.class), http, now::get);
  }

  private static Decision check(RemoteDecider decider, int number) {
    AccessRequest request = request(number, "staff");
    return decider.authorize(request.subject(), request.resource(), request.permission());
  }

  private static AccessRequest request(int number, String role) {
    return new AccessRequest(
        new Person("u1", "分析\"师", Set.of("finance"), Set.of("finance", "DEPARTMENT"), Set.of(role)),
        new Report("r" + number, "Q3", "REPORT", "/Q3", "ROOT", null, true),
        Permission.READ);
  }

  private void decide(HttpExchange exchange) throws IOException {
    JsonObject body =
        JsonParser.parseString(
                new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8))
            .getAsJsonObject();
    String path = exchange.getRequestURI().getPath();
    seen.add(new Seen(path, exchange.getRequestHeaders().getFirst("Authorization"), body));
    reply(
        exchange,
        200,
        path.endsWith("s")
            ? body.getAsJsonArray("evaluations").asList().stream()
                .map(RemoteDeciderTest::decision)
                .collect(Collectors.joining(",", "{\"evaluations\":[", "]}"))
            : decision(body));
  }

  private static String decision(JsonElement question) {
    String id = question.getAsJsonObject().getAsJsonObject("resource").get("id").getAsString();
    return "{\"decision\":" + id.matches(".*[02468]") + "}";
  }

  private static void reply(HttpExchange exchange, int status, String body) throws IOException {
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
    exchange.close();
  }
}
