package dev.gatehouse.sample.oidc;

import static dev.gatehouse.sample.oidc.MockProvider.changed;
import static dev.gatehouse.sample.oidc.MockProvider.sign;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.login.ExternalLogin;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class OidcLogoutTest extends OidcFixture {
  private static final String HOME = "https://gate.example.com/";

  @Test
  public void aLogoutTokenEndsItsSessionOrAllOfItsSubject() throws IOException {
    List<ExternalLogin> logins =
        List.of(logIn(Map.of("sid", "a")), logIn(Map.of("sid", "b")), logIn(Map.of()));
    assertEquals(List.of(true, false, true), ended(logins, Map.of("sid", "a")));
    assertEquals(List.of(false, true, false), ended(logins, Map.of("sid", "b", "sub", "")));
    assertEquals(List.of(true, true, true), ended(logins, Map.of()));
    assertEquals(List.of(false, false, false), ended(logins, Map.of("sub", "a")));
  }

  @Test
  public void aLogoutTokenWithoutAnExpiryCountsWhileItIsFresh() throws IOException {
    List<ExternalLogin> logins = List.of(logIn(Map.of()));
    assertEquals(List.of(true), ended(logins, Map.of("exp", "")));
    assertRefused("not valid now", () -> ended(logins, Map.of("exp", "", "iat", now - 600)));
  }

  @Test
  public void everyFaultOfALogoutTokenIsRefused() throws IOException {
    for (Map<String, ?> fault :
        List.<Map<String, ?>>of(
            Map.of("iss", provider.url + "/"),
            Map.of("aud", "shop"),
            Map.of("events", ""),
            Map.of("events", Map.of("other", Map.of())),
            Map.of("nonce", "n"),
            Map.of("sub", ""),
            Map.of("iat", ""),
            Map.of("iat", now - 600),
            Map.of("iat", now + 600),
            Map.of("exp", now - 120))) {
      assertRefused("logout token is refused", () -> ended(List.of(), fault));
    }
    logIn(Map.of());
    for (String token : List.of("", "a.b.c", idToken, sign(otherKey, "JWT", logout(Map.of())))) {
      assertRefused(
          "logout token is refused", () -> flow().endedSessions(Map.of("logout_token", token)));
    }
  }

  @Test
  public void theBrowserIsSentOnToTheProviderThatLoggedItIn() throws IOException {
    String hint = logIn(Map.of()).logoutHint();
    assertEquals(
        Map.of(
            "tenant",
            "a",
            "client_id",
            "gate",
            "post_logout_redirect_uri",
            HOME,
            "id_token_hint",
            idToken),
        query(flow().logoutUrl(hint, HOME)));
    String large = logIn(Map.of("padding", "x".repeat(20_000))).logoutHint();
    assertFalse(query(flow().logoutUrl(large, HOME)).containsKey("id_token_hint"));

    assertNull(
        new OidcFlow(changed(settings, Map.of("provider-logout", "false"))).logoutUrl(hint, HOME));
    assertNull(new OidcFlow(changed(settings, Map.of("client-id", "other"))).logoutUrl(hint, HOME));
    provider.publish(Map.of("end_session_endpoint", ""));
    assertNull(flow().logoutUrl(hint, HOME));
  }

  private List<Boolean> ended(List<ExternalLogin> logins, Map<String, ?> claims)
      throws IOException {
    List<String> keys =
        flow().endedSessions(Map.of("logout_token", sign(key, "logout+jwt", logout(claims))));
    return logins.stream().map(login -> !Collections.disjoint(keys, login.sessionKeys())).toList();
  }

  private Map<String, Object> logout(Map<String, ?> changes) {
    return changed(
        Map.of(
            "iss",
            provider.url,
            "aud",
            "gate",
            "sub",
            "u-1",
            "jti",
            "j",
            "iat",
            now,
            "exp",
            now + 900,
            "events",
            Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())),
        changes);
  }
}
