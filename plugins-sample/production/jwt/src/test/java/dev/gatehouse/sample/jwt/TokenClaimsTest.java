package dev.gatehouse.sample.jwt;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.AuthenticationResult.Kind;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.sample.jwt.issuer.FlowNonce;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** Tokens as real providers shape them, from an issuer whose keys are found by its metadata. */
public class TokenClaimsTest {
  private static final String METADATA = "/realm/.well-known/openid-configuration";

  private final Map<String, String> settings = new HashMap<>();
  private final Map<String, String> documents = new ConcurrentHashMap<>();
  private final AtomicInteger requests = new AtomicInteger();
  private final long now = Instant.now().getEpochSecond();
  private HttpServer provider;
  private String issuer;
  private ECKey key;

  @Before
  public void publishMetadata() throws IOException, JOSEException {
    key = new ECKeyGenerator(Curve.P_256).generate();
    provider = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    provider.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          String document = documents.get(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(document == null ? 404 : 200, 0);
          exchange
              .getResponseBody()
              .write(String.valueOf(document).getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    provider.start();
    issuer = "http://127.0.0.1:" + provider.getAddress().getPort() + "/realm";
    documents.put(METADATA, "{\"issuer\":\"%s\",\"jwks_uri\":\"%<s/keys\"}".formatted(issuer));
    documents.put("/realm/keys", new JWKSet(key).toString());
    settings.putAll(
        Map.of("issuer", issuer, "audience", "account", "algorithms", "ES256", "timeout", "60s"));
  }

  @After
  public void stop() {
    provider.stop(0);
  }

  @Test
  public void keysAreFoundThroughEitherKindOfMetadata() throws Exception {
    assertEquals(Kind.ACCEPT, logIn("ann", Map.of()).kind());
    documents.put("/.well-known/oauth-authorization-server/realm", documents.remove(METADATA));
    assertEquals(Kind.ACCEPT, logIn("ann", Map.of()).kind());
  }

  @Test
  public void metadataThatIsGarbledOrAnotherIssuersMeansUnavailable() {
    String good = documents.get(METADATA);
    for (String bad :
        List.of(
            "<html>",
            "null",
            "[]",
            "",
            good.replace("realm\"", "realm/\""),
            good.replace("jwks_uri", "x"))) {
      documents.put(METADATA, bad);
      assertThrows(bad, IOException.class, () -> logIn("ann", Map.of()));
    }
  }

  @Test
  public void metadataIsAskedForSparinglyAndOutlastsAnOutage() throws IOException {
    AtomicLong seconds = new AtomicLong();
    InstantSource time = () -> Instant.ofEpochSecond(seconds.get());
    Clock clock = time.withZone(ZoneOffset.UTC);
    IssuerDiscovery discovery = new IssuerDiscovery(new PackSettings(settings), clock);
    String good = documents.put(METADATA, "<html>");
    assertThrows(IOException.class, discovery::metadata);
    documents.put(METADATA, good);
    assertThrows(IOException.class, discovery::metadata);
    seconds.set(10);
    discovery.metadata();
    discovery.metadata();
    assertEquals(2, requests.get());

    documents.put(METADATA, good.replace("/keys", "/moved"));
    seconds.set(1000);
    assertEquals(issuer + "/moved", discovery.metadata().endpoint("jwks_uri").toString());
    documents.clear();
    seconds.set(2000);
    assertEquals(issuer + "/moved", discovery.metadata().endpoint("jwks_uri").toString());
  }

  @Test
  public void anAudienceThatAllClientsShareIsNarrowedToTheListedOnes() throws Exception {
    settings.put("client-ids", "gatehouse");
    for (String claim : List.of("azp", "client_id", "appid", "cid")) {
      assertEquals(Kind.ACCEPT, logIn("ann", Map.of(claim, "gatehouse")).kind());
      assertEquals(Kind.REJECT, logIn("ann", Map.of(claim, "shop")).kind());
    }
    assertEquals(Kind.REJECT, logIn("ann", Map.of("azp", "shop", "cid", "gatehouse")).kind());
    assertEquals(Kind.REJECT, logIn("ann", Map.of()).kind());
  }

  @Test
  public void aProfileIsDatedByTheBestTimeThatItsTokenHas() throws Exception {
    assertEquals(now - 300, statedAt(Map.of("iat", now - 300, "nbf", now)));
    assertEquals(now - 200, statedAt(Map.of("nbf", now - 200)));
    assertEquals(now - 3000, statedAt(Map.of()));
    // A date in the future would make all tokens until then count as old.
    assertEquals(now - 3000, statedAt(Map.of("iat", now * 1000)));
    assertTrue(statedAt(Map.of("exp", now + 999_999)) <= Instant.now().getEpochSecond());
  }

  @Test
  public void theChosenClaimIdentifiesAndMayBeTheUserName() throws Exception {
    settings.put("id-claim", "oid");
    for (String userName : List.of("ann", "o-1", "u-1")) {
      assertEquals("o-1", logIn(userName, Map.of("oid", "o-1")).profile().externalId());
    }
  }

  @Test
  public void theReasonSaysWhoFailedAndWhyButHoldsNoToken() throws Exception {
    String expired = logIn("ann", Map.of("exp", now - 600)).reason();
    assertTrue(expired, expired.contains("ann") && expired.contains("Expired"));
    String foreign = logIn("ann", Map.of("aud", "shop")).reason();
    assertTrue(foreign, foreign.contains("shop"));
    String token = token(Map.of());
    assertFalse(logIn(token, Map.of()).reason().contains(token.substring(0, 20)));
  }

  @Test
  public void aLogoutTokenLogsNobodyIn() throws Exception {
    Map<String, ?> events = Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of());
    assertEquals(Kind.REJECT, logIn("ann", Map.of("events", events)).kind());
  }

  @Test
  public void theIdTokenOfABrowsersLoginIsNoPassword() throws Exception {
    assertEquals("ann", logIn("ann", Map.of("nonce", "n-1")).profile().name());
    assertEquals(Kind.REJECT, logIn("ann", Map.of("nonce", FlowNonce.marked("n-1"))).kind());
  }

  private long statedAt(Map<String, ?> claims) throws Exception {
    return logIn("ann", claims).profile().statedAt().getEpochSecond();
  }

  private AuthenticationResult logIn(String userName, Map<String, ?> claims) throws Exception {
    return new TokenLogin(new PackSettings(settings, JwtSettings.class))
        .authenticate(userName, token(claims).toCharArray());
  }

  private String token(Map<String, ?> changes) throws JOSEException {
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "iss",
                issuer,
                "aud",
                "account",
                "sub",
                "u-1",
                "exp",
                now + 600,
                "preferred_username",
                "ann"));
    claims.putAll(changes);
    JWSObject token = new JWSObject(new JWSHeader(JWSAlgorithm.ES256), new Payload(claims));
    token.sign(new ECDSASigner(key));
    return token.serialize();
  }
}
