package dev.gatehouse.sample.authzen;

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
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.After;
import org.junit.Before;

/** A service on loopback that allows resources whose id ends in an even digit. */
public abstract class StubService {
  private record Person(
      String id,
      String name,
      Set<String> groupIds,
      Set<String> enclosingGroupIds,
      Set<String> roleIds,
      Attributes attributes)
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

  record Seen(String path, String authorization, JsonObject body) {
    int size() {
      return body.has("evaluations") ? body.getAsJsonArray("evaluations").size() : 1;
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  final Map<String, String> settings = new HashMap<>();
  final List<Seen> seen = new CopyOnWriteArrayList<>();
  final AtomicLong now = new AtomicLong();
  volatile HttpHandler handler = this::decide;
  HttpServer service;
  String origin;

  @Before
  public void serve() throws IOException {
    // Otherwise each answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    service = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    service.createContext("/pdp", exchange -> handler.handle(exchange));
    service.start();
    origin = "http://127.0.0.1:" + service.getAddress().getPort();
    settings.put("url", origin + "/pdp/");
    settings.put("timeout", "60s");
  }

  @After
  public void stop() {
    service.stop(0);
  }

  RemoteDecider decider() {
    return new RemoteDecider(new PackSettings(settings, AuthzenSettings.class), http, now::get);
  }

  static Decision check(RemoteDecider decider, int number) {
    AccessRequest request = request(number, "staff");
    return decider.authorize(request.subject(), request.resource(), request.permission());
  }

  static AccessRequest aboutTheRoot() {
    return new AccessRequest(
        request(0, "staff").subject(),
        new Report(Resource.ROOT, "ROOT", "FOLDER", "/", null, null, true),
        Permission.REFERENCE);
  }

  static AccessRequest request(int number, String role) {
    return new AccessRequest(
        new Person(
            "u1",
            "分析\"师",
            Set.of("finance"),
            Set.of("finance", "DEPARTMENT"),
            Set.of(role),
            Attributes.NONE
                .with("title", "clerk")
                .with("sites", List.of("Oslo"))
                .with("phone", "1")),
        new Report("r" + number, "Q3", "REPORT", "/Q3", "ROOT", null, true),
        Permission.READ);
  }

  void decide(HttpExchange exchange) throws IOException {
    answer(exchange, read(exchange).body());
  }

  Seen read(HttpExchange exchange) throws IOException {
    Seen request =
        new Seen(
            exchange.getRequestURI().getPath(),
            exchange.getRequestHeaders().getFirst("Authorization"),
            JsonParser.parseString(text(exchange)).getAsJsonObject());
    seen.add(request);
    return request;
  }

  static String text(HttpExchange exchange) throws IOException {
    return new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
  }

  static void answer(HttpExchange exchange, JsonObject body) throws IOException {
    reply(
        exchange,
        200,
        body.has("evaluations")
            ? body.getAsJsonArray("evaluations").asList().stream()
                .map(StubService::decision)
                .collect(Collectors.joining(",", "{\"evaluations\":[", "]}"))
            : decision(body));
  }

  private static String decision(JsonElement question) {
    String id = question.getAsJsonObject().getAsJsonObject("resource").get("id").getAsString();
    return "{\"decision\":" + id.matches(".*[02468]") + "}";
  }

  static void reply(HttpExchange exchange, int status, String body) throws IOException {
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
    exchange.close();
  }
}
