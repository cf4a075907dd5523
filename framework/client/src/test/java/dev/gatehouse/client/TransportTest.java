package dev.gatehouse.client;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.client.TransportException.Kind;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;

/**
 * What a real host does not do on demand: stall, redirect, be a proxy, or be newer than the SDK.
 */
public class TransportTest {
  private static final String TOKEN = "gts_kept-secret";

  private final List<String> seen = new CopyOnWriteArrayList<>();
  private volatile HttpHandler handler;
  private HttpServer server;
  private String url;
  private GatehouseClient client;

  @Before
  public void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          seen.add(exchange.getRequestURI().toString());
          handler.handle(exchange);
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
    client = GatehouseClient.of(url).withToken(TOKEN);
  }

  @After
  public void stop() {
    server.stop(0);
  }

  @Test(timeout = 60_000)
  public void theTimeOutCoversABodyThatStallsAfterItsHeaders() {
    handler =
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write('{');
          exchange.getResponseBody().flush();
        };
    fails(
        Kind.TIMEOUT, () -> client.withTimeout(Duration.ofSeconds(1)).directory().getCurrentUser());
  }

  @Test
  public void anInterruptEndsTheWaitAndStaysSet() {
    Thread caller = Thread.currentThread();
    handler = exchange -> caller.interrupt();
    fails(Kind.INTERRUPTED, client::logOut);
    assertTrue(Thread.interrupted());
  }

  @Test
  public void aChangeIsNotRepeatedWhenTheConnectionBreaks() {
    handler = exchange -> exchange.close();
    fails(Kind.CONNECTION, () -> client.directory().createRole("Viewers", null, null, null));
    assertEquals(1, seen.size());
  }

  @Test
  public void aRefusalCarriesTheWaitThatTheHostNamed() {
    byte[] problem =
        "{\"code\":\"THROTTLED\",\"detail\":\"wait\"}".getBytes(StandardCharsets.UTF_8);
    for (String wait : List.of("17", "soon")) {
      handler =
          exchange -> {
            exchange.getResponseHeaders().add("Retry-After", wait);
            exchange.sendResponseHeaders(429, problem.length);
            exchange.getResponseBody().write(problem);
            exchange.close();
          };
      assertEquals(
          wait.equals("17") ? Duration.ofSeconds(17) : null,
          assertThrows(RefusedException.class, client::logOut).retryAfter());
    }
  }

  @Test
  public void aRedirectIsNotFollowed() {
    handler =
        exchange -> {
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(307, -1);
          exchange.close();
        };
    assertTrue(fails(Kind.BAD_RESPONSE, client::logOut).getMessage().contains("redirect"));
    assertEquals(1, seen.size());
    invalid(
        () ->
            GatehouseClient.of(
                url, HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build()));
  }

  @Test
  public void aProxysPageIsNeverAResultASuccessOrAnAbsentEntry() {
    for (int status : List.of(200, 401, 404, 502)) {
      answer(status, "text/html", "<html>Bearer " + TOKEN + "</html>");
      TransportException e =
          fails(Kind.BAD_RESPONSE, () -> client.directory().getUserById("analyst"));
      assertEquals(status, e.status());
      assertTrue(e.getMessage(), e.getMessage().contains("HTTP " + status + " (text/html)"));
      fails(Kind.BAD_RESPONSE, () -> client.directory().deleteUser("analyst"));
    }
  }

  @Test
  public void otherJsonIsNotAVerdict() {
    for (String body :
        List.of(
            "",
            "null",
            "[]",
            "{\"allowed\":true}",
            "{\"allowed\":\"true\",\"decidedBy\":\"\",\"reason\":\"\"}",
            "[".repeat(100_000))) {
      answer(200, "application/json", body);
      fails(
          Kind.BAD_RESPONSE, () -> client.permissions().check("analyst", "ROOT", Permission.READ));
    }
  }

  @Test
  public void aNewerHostsCodeIsKeptBesideTheGeneralOneOfItsStatus() {
    answer(
        404,
        "application/problem+json",
        """
        {"code": "ARCHIVED", "detail": "Not for %s", "field": "id", "since": {"year": 2020}}"""
            .formatted(TOKEN));
    RefusedException e =
        assertThrows(RefusedException.class, () -> client.directory().getUserById("analyst"));
    assertEquals(
        List.of(ErrorCode.NOT_FOUND, "ARCHIVED", 404, "id", "Not for [token]"),
        List.of(e.code(), e.codeName(), e.status(), e.field(), e.getMessage()));
  }

  @Test
  public void aNewerHostsFieldsAndBasisAreTolerated() {
    answer(
        200,
        "application/json",
        """
        {"allowed": false, "decidedBy": "built-in", "reason": "Expired", "basis": "EXPIRED",
         "holders": [], "resources": [], "until": [1, {}]}""");
    assertEquals(
        new Explanation(
            false,
            "built-in",
            "Expired",
            Explanation.Basis.STRATEGY,
            List.of(),
            null,
            List.of(),
            null),
        client.permissions().explain("analyst", "ROOT", Permission.READ));
  }

  @Test
  public void anAddressMayHaveAProxysPathAFinalSlashOrTheApisPrefix() {
    answer(204, "application/json", "");
    List.of("/auth", "/auth/", "/auth/api/v1/")
        .forEach(suffix -> GatehouseClient.of(url + suffix).logOut());
    assertEquals(Collections.nCopies(3, "/auth/api/v1/sessions/current"), seen);
  }

  @Test
  public void anyIdStaysOneSegmentAndDecodesToItself() {
    int[] alphabet = "a./\\%2F+ ?#&=;{}$\n门😀".codePoints().toArray();
    Random random = new Random(4);
    for (int i = 0; i < 2000; i++) {
      int[] picked =
          random.ints(3 + random.nextInt(8), 0, alphabet.length).map(at -> alphabet[at]).toArray();
      String id = new String(picked, 0, picked.length);
      String[] segments =
          URI.create(Request.get("/users/{id}/roles", id).target()).getRawPath().split("/");
      assertEquals(id, 4, segments.length);
      assertEquals(id, URLDecoder.decode(segments[2].replace("+", "%2B"), StandardCharsets.UTF_8));
    }
  }

  @Test
  public void whatCannotBeSentIsRefusedWithoutBeingQuoted() {
    invalid(() -> client.withToken(TOKEN + "\nmore"));
    invalid(() -> client.withTimeout(Duration.ZERO));
    invalid(() -> GatehouseClient.of("http://user:" + TOKEN + "@127.0.0.1"));
    invalid(() -> GatehouseClient.of("127.0.0.1:38080/" + TOKEN));
    invalid(() -> client.logIn("analyst", TOKEN + "\ud800"));
    invalid(() -> client.directory().deleteUser(null));
    invalid(() -> client.directory().searchUsers(null, PageRequest.first()));
    invalid(() -> client.permissions().check(null, "ROOT", Permission.READ));
    invalid(() -> client.directory().getDefaultDepartment("analyst", "OTHER"));
    assertEquals(List.of(), seen);
  }

  private void answer(int status, String type, String body) {
    byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
    handler =
        exchange -> {
          exchange.getRequestBody().readAllBytes();
          exchange.getResponseHeaders().add("Content-Type", type);
          exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
          if (bytes.length > 0) {
            exchange.getResponseBody().write(bytes);
          }
          exchange.close();
        };
  }

  private static TransportException fails(Kind kind, ThrowingRunnable call) {
    TransportException e = assertThrows(TransportException.class, call);
    assertEquals(e.getMessage(), kind, e.kind());
    assertFalse(e.getMessage().contains(TOKEN));
    return e;
  }

  private static void invalid(ThrowingRunnable call) {
    GatehouseException e = assertThrows(GatehouseException.class, call);
    assertEquals(ErrorCode.INVALID, e.code());
    assertFalse(e.getMessage().contains(TOKEN));
    assertNull(e.getCause());
  }
}
