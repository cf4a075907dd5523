package dev.gatehouse.sample.oidc;

import static dev.gatehouse.sample.oidc.MockProvider.changed;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.login.ExternalLogin;
import dev.gatehouse.api.login.LoginCallback;
import dev.gatehouse.api.login.LoginRedirect;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.junit.After;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.function.ThrowingRunnable;

/** Plays the host and the browser around the flow. */
public abstract class OidcFixture {
  static final String CALLBACK = "https://gate.example.com/sub path/callback".replace(" ", "%20");
  static final String SECRET = "s3cret+/:";
  static RSAKey key;
  static RSAKey otherKey;

  final Map<String, String> settings = new HashMap<>();
  final long now = Instant.now().getEpochSecond();
  MockProvider provider;
  Function<Map<String, Object>, String> signer = claims -> MockProvider.sign(key, "JWT", claims);
  String idToken;

  @BeforeClass
  public static void makeKeys() throws JOSEException {
    if (key == null) {
      key = new RSAKeyGenerator(2048).generate();
      otherKey = new RSAKeyGenerator(2048).generate();
    }
  }

  @Before
  public void startProvider() throws IOException {
    provider = new MockProvider(key);
    provider.reply("/me", Map.of("sub", "u-1", "preferred_username", "ann"));
    settings.putAll(
        Map.of(
            "issuer",
            provider.url,
            "client-id",
            "gate",
            "client-secret",
            SECRET,
            "timeout",
            "60s"));
  }

  @After
  public void stopProvider() {
    provider.close();
  }

  OidcFlow flow() {
    return new OidcFlow(settings);
  }

  /** Another instance finishes than started, as after a swap or on another node. */
  ExternalLogin logIn(Map<String, ?> claims) throws IOException {
    return finish(approve(claims), Map.of());
  }

  /** Starts an attempt, and has the token endpoint answer with an ID token for it. */
  LoginRedirect approve(Map<String, ?> claims) throws IOException {
    LoginRedirect redirect = flow().start(CALLBACK, "state-1");
    String nonce = query(redirect.url()).get("nonce");
    idToken =
        signer.apply(
            changed(
                Map.of(
                    "iss",
                    provider.url,
                    "aud",
                    "gate",
                    "sub",
                    "u-1",
                    "iat",
                    now,
                    "exp",
                    now + 300,
                    "nonce",
                    nonce),
                claims));
    provider.reply(
        "/token", Map.of("id_token", idToken, "access_token", "access-1", "token_type", "bearer"));
    return redirect;
  }

  ExternalLogin finish(LoginRedirect redirect, Map<String, String> changes) throws IOException {
    Map<String, String> answer = new HashMap<>();
    changed(Map.of("code", "code-1", "iss", provider.url), changes)
        .forEach((name, value) -> answer.put(name, (String) value));
    return flow().finish(new LoginCallback(CALLBACK, "state-1", redirect.memo(), answer));
  }

  static Map<String, String> query(String url) {
    return MockProvider.parse(URI.create(url).getRawQuery());
  }

  void assertRefused(String reason, ThrowingRunnable attempt) {
    assertSays(reason, assertThrows(reason, GatehouseException.class, attempt));
  }

  void assertUnavailable(String reason, ThrowingRunnable attempt) {
    assertSays(reason, assertThrows(reason, IOException.class, attempt));
  }

  private void assertSays(String reason, Exception failure) {
    String said = failure.getMessage();
    assertTrue(said, said.contains(reason));
    assertFalse(said, said.matches("(?s).*(s3cret|code-1|access-1|eyJ).*"));
  }
}
