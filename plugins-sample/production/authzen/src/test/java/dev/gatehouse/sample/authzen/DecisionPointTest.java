package dev.gatehouse.sample.authzen;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.auth.Decision;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.Before;
import org.junit.Test;

/** Batch limits, metadata and tokens. */
public class DecisionPointTest extends StubService {
  private final List<String> tokenRequests = new CopyOnWriteArrayList<>();
  private volatile int tokenStatus = 200;
  private volatile String metadata = "";

  @Before
  public void serveMetadataAndTokens() {
    settings.put("cache-time", "0s");
    service.createContext(
        "/.well-known/authzen-configuration/pdp",
        exchange -> reply(exchange, metadata.isEmpty() ? 404 : 200, metadata));
    service.createContext(
        "/token",
        exchange -> {
          tokenRequests.add(
              exchange.getRequestHeaders().getFirst("Authorization") + " " + text(exchange));
          reply(
              exchange,
              tokenStatus,
              tokenStatus == 200
                  ? "{\"access_token\":\"t%d\",\"token_type\":\"bearer\",\"expires_in\":\"100\"}"
                      .formatted(tokenRequests.size())
                  : "{\"error\":\"invalid_client\",\"error_description\":\"p@ss w\"}");
        });
  }

  @Test
  public void aBatchLimitIsFoundAndThenKept() {
    for (int[] service : new int[][] {{50, 400}, {7, 413}, {1, 422}, {1, 404}}) {
      handler =
          exchange -> {
            Seen request = read(exchange);
            if (request.size() > service[0]) {
              reply(exchange, service[1], "too many");
            } else {
              answer(exchange, request.body());
            }
          };
      RemoteDecider decider = decider();
      assertAnswers(decider, 101);
      seen.clear();
      assertAnswers(decider, 101);
      int largest = seen.stream().mapToInt(Seen::size).max().orElseThrow();
      assertTrue("" + largest, largest <= service[0] && largest > service[0] / 2);
    }
  }

  @Test
  public void aServiceThatRefusesEverySizeFailsAndTeachesNoLimit() {
    RemoteDecider decider = decider();
    handler = exchange -> reply(exchange, 400, "bad");
    assertEquals(
        List.of(Decision.fail("The permission service answered HTTP 400")),
        batch(decider, 20).stream().distinct().toList());
    handler = this::decide;
    assertAnswers(decider, 20);
    assertEquals(1, seen.size());
  }

  @Test
  public void theEndpointsInTheMetadataAreUsedAndFollowedWhenTheyMove() {
    describe(origin + "/pdp", origin + "/pdp/one", origin + "/pdp/many");
    RemoteDecider decider = decider();
    assertAnswers(decider, 1);
    assertAnswers(decider, 2);
    describe(origin + "/pdp/", origin + "/pdp/moved", null);
    handler = exchange -> reply(exchange, 404, "");
    assertTrue(check(decider, 2).failed());
    handler = this::decide;
    assertAnswers(decider, 2);
    assertEquals(List.of("/pdp/one", "/pdp/many", "/pdp/moved", "/pdp/moved"), paths());
  }

  @Test
  public void metadataThatIsAnothersOrFaultyOrSwitchedOffIsNotUsed() {
    describe(origin + "/other", origin + "/pdp/one", null);
    assertAnswers(decider(), 1);
    describe(origin + "/pdp", origin.replace("http", "ftp") + "/pdp/one", null);
    assertAnswers(decider(), 1);
    metadata = "<html>";
    assertAnswers(decider(), 1);
    describe(origin + "/pdp", origin + "/pdp/one", null);
    settings.put("discovery", "false");
    assertAnswers(decider(), 1);
    assertEquals(List.of("/pdp/access/v1/evaluation"), paths().stream().distinct().toList());
  }

  @Test
  public void aTokenIsKeptAndRenewedBeforeItEnds() {
    RemoteDecider decider = client();
    IntStream.range(0, 8).parallel().forEach(i -> assertAnswers(decider, 1));
    String pair =
        Base64.getEncoder().encodeToString("gate:p%40ss+w".getBytes(StandardCharsets.UTF_8));
    assertEquals(
        List.of("Basic " + pair + " grant_type=client_credentials&scope=a+b"), tokenRequests);
    pass(80);
    assertAnswers(decider, 1);
    assertEquals("Bearer t2", seen.get(8).authorization());
  }

  @Test
  public void theSecretCanGoInTheForm() {
    settings.put("client-auth", "post");
    assertAnswers(client(), 1);
    assertEquals(
        List.of(
            "null grant_type=client_credentials&scope=a+b&client_id=gate&client_secret=p%40ss+w"),
        tokenRequests);
  }

  @Test
  public void aRevokedTokenIsReplacedWithinTheCheckButNotAtEveryCheck() {
    RemoteDecider decider = client();
    handler =
        exchange -> {
          Seen request = read(exchange);
          if (request.authorization().equals("Bearer t1")) {
            reply(exchange, 401, "");
          } else {
            answer(exchange, request.body());
          }
        };
    assertAnswers(decider, 1);
    handler =
        exchange -> reply(exchange, 401, exchange.getRequestHeaders().getFirst("Authorization"));
    IntStream.range(0, 5).forEach(i -> assertTrue(check(decider, 2).failed()));
    assertEquals(3, tokenRequests.size());
    assertTrue(decider.tryQuestion("u", "r").toString().contains("Bearer [token]"));
  }

  @Test
  public void aFailingTokenServerMattersOnlyOnceTheTokenHasEnded() {
    RemoteDecider decider = client();
    assertAnswers(decider, 1);
    tokenStatus = 401;
    pass(80);
    assertAnswers(decider, 1);
    pass(20);
    assertEquals(
        Decision.fail(
            "The permission service was not asked, because its token server answered HTTP 401"),
        check(decider, 2));
    String report = decider.tryQuestion("u", "r").toString();
    assertTrue(report, report.contains("invalid_client"));
    assertFalse(report, report.contains("p@ss"));
    assertEquals(3, tokenRequests.size());
    tokenStatus = 200;
    pass(1);
    assertAnswers(decider, 1);
  }

  private RemoteDecider client() {
    settings.putAll(
        Map.of(
            "token-url",
            origin + "/token",
            "client-id",
            "gate",
            "client-secret",
            "p@ss w",
            "scope",
            "a b"));
    return decider();
  }

  private void pass(int seconds) {
    now.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
  }

  private void describe(String identifier, String single, String batch) {
    metadata =
        "{\"policy_decision_point\":\"%s\",\"access_evaluation_endpoint\":\"%s\"%s}"
            .formatted(
                identifier,
                single,
                batch == null ? "" : ",\"access_evaluations_endpoint\":\"" + batch + "\"");
  }

  private List<String> paths() {
    return seen.stream().map(Seen::path).toList();
  }

  private static List<Decision> batch(RemoteDecider decider, int size) {
    return decider.authorizeAll(
        IntStream.range(0, size).mapToObj(i -> request(i, "staff")).toList());
  }

  private static void assertAnswers(RemoteDecider decider, int size) {
    assertEquals(
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    i % 2 == 0
                        ? Decision.allow("The permission service allowed it")
                        : Decision.deny("The permission service denied it"))
            .toList(),
        batch(decider, size));
  }
}
