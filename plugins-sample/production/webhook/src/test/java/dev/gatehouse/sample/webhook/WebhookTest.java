package dev.gatehouse.sample.webhook;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.gson.JsonParser;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** Posts to a real server, and checks them with the scheme's own library. */
public class WebhookTest {
  private static final String SECRET = secret('a');
  private static final User USER =
      new User(
          "u1",
          "分析师",
          null,
          null,
          true,
          "{\"email\":\"a@example.com\"}",
          List.of("DEPARTMENT"),
          List.of());
  private static final Instant TIME = Instant.parse("2030-01-31T09:00:00Z");
  private static final Event CREATED = new Event.UserChanged("e-1", TIME, "admin", null, USER);

  private record Post(HttpHeaders headers, String body) {}

  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private volatile int status = 204;

  @Before
  public void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          posts.add(
              new Post(
                  HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true),
                  new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)));
          if (status > 0) {
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
          }
        });
    server.start();
  }

  @After
  public void stop() {
    server.stop(0);
  }

  @Test
  public void aPostHoldsTheChangeAndVerifiesUnderEitherSecretButNoOther() throws Exception {
    webhook("previous-secret", secret('b')).hear(CREATED);

    Post post = posts.get(0);
    assertEquals(
        JsonParser.parseString(
            """
            {"type": "user.created", "timestamp": "2030-01-31T09:00:00Z", "data": {
              "actor": "admin", "id": "u1", "before": null, "after": {
                "id": "u1", "name": "分析师", "alias": null, "description": null, "enabled": true,
                "extended": "{\\"email\\":\\"a@example.com\\"}", "groupIds": ["DEPARTMENT"],
                "roleIds": [], "attributes": {"email": "a@example.com"}}}}"""),
        JsonParser.parseString(post.body()));
    assertEquals(Optional.of("e-1"), post.headers().firstValue("webhook-id"));
    verify(SECRET, post);
    verify(secret('b'), post);
    assertThrows(WebhookVerificationException.class, () -> verify(secret('c'), post));
  }

  @Test
  public void onlyChosenEventsArePostedButAGapAlwaysIs() throws IOException {
    Webhook webhook = webhook("events", "role, user.login");
    webhook.hear(CREATED);
    webhook.hear(new Event.LoggedIn("e-2", TIME, "analyst", "u1", "password"));
    webhook.hear(new Event.Missed("e-3", TIME, "system:store", 7));

    assertEquals(
        List.of(
            "{\"actor\":\"analyst\",\"id\":\"u1\",\"method\":\"password\"}",
            "{\"actor\":\"system:store\",\"count\":7}"),
        posts.stream()
            .map(
                post ->
                    JsonParser.parseString(post.body()).getAsJsonObject().get("data").toString())
            .toList());
  }

  @Test
  public void anythingButSuccessFailsWithoutTellingThePath() {
    Webhook webhook = webhook("timeout", "10s");
    for (int refusal : List.of(302, 307, 401, 404, 410, 429, 500)) {
      status = refusal;
      posts.clear();
      String message = assertThrows(IOException.class, () -> webhook.hear(CREATED)).getMessage();
      assertTrue(message, message.contains("HTTP " + refusal) && !message.contains("private"));
      assertEquals(1, posts.size());
    }
    status = 0;
    String silence =
        assertThrows(IOException.class, () -> webhook("timeout", "100ms").hear(CREATED))
            .getMessage();
    assertTrue(silence, silence.endsWith("did not answer in time"));
  }

  @Test
  public void badSettingsAreRefusedByNameAndWithoutTheSecret() {
    Map.of(
            "secret",
            "whsec_c2hvcnQ=",
            "previous-secret",
            "not base64!",
            "events",
            "users",
            "url",
            "ftp://127.0.0.1/",
            "timeout",
            "60s")
        .forEach(
            (key, value) -> {
              GatehouseException refusal =
                  assertThrows(GatehouseException.class, () -> webhook(key, value));
              assertEquals(key, refusal.field());
              assertFalse(key.endsWith("secret") && refusal.getMessage().contains(value));
            });
  }

  private Webhook webhook(String key, String value) {
    Map<String, String> settings = new HashMap<>();
    settings.put("url", "http://127.0.0.1:" + server.getAddress().getPort() + "/private");
    settings.put("secret", SECRET);
    settings.put(key, value);
    return new Webhook(new PackSettings(settings, WebhookSettings.class));
  }

  private static void verify(String secret, Post post) throws Exception {
    new com.standardwebhooks.Webhook(secret).verify(post.body(), post.headers().map());
  }

  private static String secret(char filler) {
    return "whsec_" + String.valueOf(filler).repeat(44);
  }
}
