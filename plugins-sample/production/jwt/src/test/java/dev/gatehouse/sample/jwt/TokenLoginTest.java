package dev.gatehouse.sample.jwt;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.After;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.Test;

/** Against an identity provider's key set, served on loopback. */
public class TokenLoginTest {
  private static final String ISSUER = "https://id.example.com";
  private static RSAKey key;
  private static RSAKey nextKey;

  private final Map<String, String> settings = new HashMap<>();
  private final AtomicInteger fetches = new AtomicInteger();
  private volatile String served;
  private volatile int status = 200;
  private HttpServer provider;

  @BeforeClass
  public static void makeKeys() throws JOSEException {
    key = new RSAKeyGenerator(2048).keyID("first").generate();
    nextKey = new RSAKeyGenerator(2048).keyID("next").generate();
  }

  @Before
  public void serveKeys() throws IOException {
    served = new JWKSet(key).toString();
    provider = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    provider.createContext(
        "/keys",
        exchange -> {
          fetches.incrementAndGet();
          exchange.sendResponseHeaders(status, 0);
          exchange.getResponseBody().write(served.getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    provider.start();
    settings.putAll(
        Map.of(
            "issuer",
            ISSUER,
            "audience",
            "gatehouse, reports",
            "timeout",
            "60s",
            "jwks-url",
            "http://127.0.0.1:" + provider.getAddress().getPort() + "/keys"));
  }

  @After
  public void stop() {
    provider.stop(0);
  }

  @Test
  public void aGoodTokenGivesAProfileWithOnlyMappedRolesAndGroups() throws Exception {
    settings.putAll(
        Map.of(
            "default-roles",
            "staff",
            "groups-claim",
            "realm_access.roles",
            "role-mapping",
            "财务 => readers, writers; sales => sellers",
            "group-mapping",
            "财务 => finance"));
    String token =
        signed(
            claims()
                .issueTime(new Date(5000))
                .claim("name", "分析师")
                .claim("realm_access", Map.of("roles", List.of("财务", "ADMINS", 7))),
            key);
    assertEquals(
        AuthenticationResult.accept(
            new ExternalUser(
                    ISSUER,
                    "u-1",
                    "analyst",
                    "分析师",
                    List.of("finance"),
                    List.of("staff", "readers", "writers"))
                .managing(List.of("finance"), List.of("staff", "readers", "writers", "sellers"))
                .withStatedAt(Instant.ofEpochSecond(5))),
        login().authenticate("Analyst", token.toCharArray()));
  }

  @Test
  public void everyFaultOfATokenIsARejection() throws Exception {
    RSAKey forged = new RSAKey.Builder(nextKey).keyID("first").build();
    Map<String, String> faulty = new LinkedHashMap<>();
    faulty.put("another key", signed(claims(), forged));
    faulty.put("another issuer", signed(claims().issuer(ISSUER + "/"), key));
    faulty.put("no issuer", signed(claims().issuer(null), key));
    faulty.put("another audience", signed(claims().audience("shop"), key));
    faulty.put("no audience", signed(claims().audience((String) null), key));
    faulty.put("expired", signed(claims().expirationTime(in(-120)), key));
    faulty.put("no expiry", signed(claims().expirationTime(null), key));
    faulty.put("null expiry", signed(claims().expirationTime(null).serializeNullClaims(true), key));
    faulty.put("not yet valid", signed(claims().notBeforeTime(in(600)), key));
    faulty.put("no subject", signed(claims().subject(null), key));
    faulty.put("no name", signed(claims().claim("preferred_username", 7), key));
    faulty.put("someone else's", signed(claims().claim("preferred_username", "auditor"), key));
    faulty.put("unsigned", new PlainJWT(claims().build()).serialize());
    faulty.put(
        "unlisted algorithm",
        signed(claims(), new JWSHeader.Builder(JWSAlgorithm.RS512), new RSASSASigner(key)));
    faulty.put(
        "public key as secret",
        signed(
            claims(),
            new JWSHeader.Builder(JWSAlgorithm.HS256),
            new MACSigner(key.toPublicKey().getEncoded())));
    faulty.put(
        "its own key",
        signed(
            claims(),
            new JWSHeader.Builder(JWSAlgorithm.RS256).jwk(nextKey.toPublicJWK()),
            new RSASSASigner(nextKey)));
    faulty.put(
        "another type",
        signed(
            claims(),
            new JWSHeader.Builder(JWSAlgorithm.RS256).type(new JOSEObjectType("logout+jwt")),
            new RSASSASigner(key)));
    TokenLogin login = login();
    assertEquals(AuthenticationResult.Kind.ACCEPT, answer(login, signed(claims(), key)));
    for (Map.Entry<String, String> token : faulty.entrySet()) {
      assertEquals(
          token.getKey(), AuthenticationResult.Kind.REJECT, answer(login, token.getValue()));
    }
  }

  @Test
  public void aDamagedTokenIsNeverAcceptedAndNeverThrows() throws Exception {
    TokenLogin login = login();
    String token = signed(claims(), key);
    Random random = new Random(6);
    for (int i = 0; i < 300; i++) {
      // The last character of Base64 has unused bits.
      int at = random.nextInt(token.length() - 1);
      String damaged =
          token.substring(0, at) + "Aa0_.=".charAt(random.nextInt(6)) + token.substring(at + 1);
      if (!damaged.equals(token)) {
        assertNotEquals(damaged, AuthenticationResult.Kind.ACCEPT, answer(login, damaged));
      }
    }
  }

  @Test
  public void keysAreCachedAndARotationIsFollowed() throws Exception {
    TokenLogin login = login();
    answer(login, signed(claims(), key));
    answer(login, signed(claims(), key));
    assertEquals(1, fetches.get());
    served = new JWKSet(nextKey).toString();
    assertEquals(AuthenticationResult.Kind.ACCEPT, answer(login, signed(claims(), nextKey)));
  }

  @Test
  public void madeUpKeyIdsAreRejectedWithoutAFetchEach() throws Exception {
    TokenLogin login = login();
    String token = signed(claims(), nextKey);
    for (int i = 0; i < 100; i++) {
      assertEquals(AuthenticationResult.Kind.REJECT, answer(login, token));
    }
    assertTrue(fetches + " fetches", fetches.get() < 50);
  }

  @Test
  public void aProviderThatIsDownOrGarbledMeansUnavailable() throws Exception {
    String token = signed(claims(), key);
    status = 503;
    TokenLogin login = login();
    for (int i = 0; i < 5; i++) {
      assertThrows(IOException.class, () -> answer(login, token));
    }
    status = 200;
    served = "<html>";
    assertThrows(IOException.class, () -> answer(login(), token));
  }

  @Test
  public void keysMayBeGivenInTheSettings() throws Exception {
    ECKey curve = new ECKeyGenerator(Curve.P_256).generate();
    settings.remove("jwks-url");
    settings.putAll(Map.of("jwks", new JWKSet(curve).toString(), "algorithms", "es256"));
    String large =
        signed(
            claims().claim("padding", "x".repeat(12_000)),
            new JWSHeader.Builder(JWSAlgorithm.ES256),
            new ECDSASigner(curve));
    assertEquals(AuthenticationResult.Kind.ACCEPT, answer(login(), large));
  }

  @Test
  public void ordinaryPasswordsFollowTheSetting() throws IOException {
    assertEquals(AuthenticationResult.Kind.ABSTAIN, answer(login(), "eye.of.needle"));
    settings.put("local-passwords", "false");
    assertEquals(AuthenticationResult.Kind.REJECT, answer(login(), "eye.of.needle"));
  }

  @Test
  public void badSettingsAreRefusedByName() {
    Map<String, String> good = Map.copyOf(settings);
    Map.of(
            "issuer",
            "",
            "audience",
            " , ",
            "algorithms",
            "HS256",
            "jwks-url",
            "ftp://id.example.com/keys",
            "role-mapping",
            "finance",
            "isuer",
            "x")
        .forEach(
            (name, value) -> {
              Map<String, String> bad = new HashMap<>(good);
              bad.put(name, value);
              assertEquals(
                  name,
                  assertThrows(
                          name,
                          GatehouseException.class,
                          () -> new TokenLogin(new PackSettings(bad, JwtSettings.class)))
                      .field());
            });
  }

  @Test
  public void aTestOfTheSettingsListsTheSigningKeys() throws Exception {
    String keys = new JWKSet(new ECKeyGenerator(Curve.P_256).keyID("k9").generate()).toString();
    Map<String, String> given = Map.of("issuer", "i", "audience", "a", "jwks", keys);
    assertEquals(
        List.of(Observation.good("%found.key", "EC k9")),
        new TokenLogin(new PackSettings(given, JwtSettings.class)).tryKeys());
  }

  private TokenLogin login() {
    return new TokenLogin(new PackSettings(settings, JwtSettings.class));
  }

  private static AuthenticationResult.Kind answer(TokenLogin login, String password)
      throws IOException {
    return login.authenticate("analyst", password.toCharArray()).kind();
  }

  private static JWTClaimsSet.Builder claims() {
    return new JWTClaimsSet.Builder()
        .issuer(ISSUER)
        .audience("reports")
        .subject("u-1")
        .expirationTime(in(600))
        .claim("preferred_username", "analyst");
  }

  private static Date in(int seconds) {
    return Date.from(Instant.now().plusSeconds(seconds));
  }

  private static String signed(JWTClaimsSet.Builder claims, RSAKey with) throws JOSEException {
    return signed(
        claims,
        new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(with.getKeyID()),
        new RSASSASigner(with));
  }

  private static String signed(
      JWTClaimsSet.Builder claims, JWSHeader.Builder header, JWSSigner signer)
      throws JOSEException {
    SignedJWT token = new SignedJWT(header.build(), claims.build());
    token.sign(signer);
    return token.serialize();
  }
}
