package dev.gatehouse.sample.oidc;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.login.LoginRedirect;
import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.sample.jwt.issuer.FlowNonce;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class OidcLoginTest extends OidcFixture {
  @Test
  public void theCodeIsBoundToItsAttemptAndRedeemedAsItWasAskedFor() throws Exception {
    LoginRedirect redirect = approve(Map.of());
    Map<String, String> asked = query(redirect.url());
    assertEquals("ann", finish(redirect, Map.of()).user().name());

    MockProvider.Request redeemed = provider.received.get("/token");
    CodeVerifier proof = new CodeVerifier(redeemed.form().get("code_verifier"));
    assertEquals(
        Map.of(
            "tenant", "a",
            "response_type", "code",
            "client_id", "gate",
            "scope", "openid profile email",
            "redirect_uri", CALLBACK,
            "state", "state-1",
            "nonce", asked.get("nonce"),
            "code_challenge_method", "S256",
            "code_challenge", CodeChallenge.compute(CodeChallengeMethod.S256, proof).getValue()),
        asked);
    assertTrue(FlowNonce.isMarked(asked.get("nonce")));
    assertEquals(CALLBACK, redeemed.form().get("redirect_uri"));
    assertEquals(
        SECRET, ClientSecretBasic.parse(redeemed.authorization()).getClientSecret().getValue());
    assertEquals("Bearer access-1", provider.received.get("/me").authorization());

    Map<String, String> next = query(approve(Map.of()).url());
    assertNotEquals(asked.get("nonce"), next.get("nonce"));
    assertNotEquals(asked.get("code_challenge"), next.get("code_challenge"));
    assertRefused("nonce", () -> finish(redirect, Map.of()));
  }

  @Test
  public void theSecretTravelsAsTheProviderWantsIt() throws IOException {
    provider.publish(
        Map.of("token_endpoint_auth_methods_supported", List.of("client_secret_post")));
    logIn(Map.of());
    assertEquals(SECRET, provider.received.get("/token").form().get("client_secret"));
    settings.remove("client-secret");
    logIn(Map.of());
    assertNull(provider.received.get("/token").authorization());
    assertEquals("gate", provider.received.get("/token").form().get("client_id"));
  }

  @Test
  public void everyFaultOfAnIdTokenIsRefused() {
    Map.<Map<String, ?>, String>of(
            Map.of("iss", provider.url + "/"), "issuer",
            Map.of("aud", "shop"), "audience",
            Map.of("aud", List.of("gate", "shop")), "azp",
            Map.of("azp", "shop"), "azp",
            Map.of("exp", now - 120), "Expired",
            Map.of("exp", ""), "exp",
            Map.of("iat", now + 600), "issue time",
            Map.of("nbf", now + 600), "not valid yet",
            Map.of("nonce", ""), "nonce",
            Map.of("sub", ""), "sub")
        .forEach((claims, reason) -> assertRefused(reason, () -> logIn(claims)));
    signer = claims -> MockProvider.sign(otherKey, "JWT", claims);
    assertRefused("signature", () -> logIn(Map.of()));
    signer = claims -> MockProvider.sign(key, "at+jwt", claims);
    assertRefused("at+jwt", () -> logIn(Map.of()));
    signer = claims -> new PlainObject(new Payload(claims)).serialize();
    assertRefused("ID token is refused", () -> logIn(Map.of()));
    assertFalse(provider.received.containsKey("/me"));
  }

  @Test
  public void anAnswerThatIsNotPlainlyOursIsNeverRedeemed() throws IOException {
    LoginRedirect redirect = approve(Map.of());
    assertRefused("comes from", () -> finish(redirect, Map.of("iss", provider.url + "/")));
    assertRefused("lacks the iss", () -> finish(redirect, Map.of("iss", "")));
    assertRefused("no code", () -> finish(redirect, Map.of("code", " ")));
    assertRefused(
        "access_denied: No",
        () -> finish(redirect, Map.of("error", "access_denied", "error_description", "No")));
    settings.put("client-id", "other");
    assertRefused("changed", () -> finish(redirect, Map.of()));
    assertFalse(provider.received.containsKey("/token"));

    settings.put("client-id", "gate");
    provider.publish(Map.of("authorization_response_iss_parameter_supported", ""));
    assertRefused("comes from", () -> finish(redirect, Map.of("iss", "https://other.example")));
    assertEquals("ann", finish(redirect, Map.of("iss", "")).user().name());
  }

  @Test
  public void theIssuerIsComparedExactlyLastSlashIncluded() throws IOException {
    provider.publish(Map.of("issuer", provider.url + "/"));
    assertUnavailable("names the issuer " + provider.url + "/.", () -> logIn(Map.of()));
    settings.put("issuer", provider.url + "/");
    LoginRedirect redirect = approve(Map.of("iss", provider.url + "/"));
    assertEquals(
        provider.url + "/", finish(redirect, Map.of("iss", provider.url + "/")).user().source());
  }

  @Test
  public void metadataThatWouldWeakenTheFlowIsRefused() {
    provider.publish(Map.of("code_challenge_methods_supported", List.of("plain")));
    assertRefused("S256", () -> logIn(Map.of()));
    for (String page : List.of("http://id.example.com/auth", "javascript:alert(1)")) {
      provider.publish(Map.of("authorization_endpoint", page));
      assertUnavailable("no https URL", () -> flow().start(CALLBACK, "s"));
    }
  }

  @Test
  public void aFailingEndpointEndsTheLoginWithItsCause() throws IOException {
    for (String path : List.of("/me", "/token")) {
      LoginRedirect redirect = approve(Map.of("preferred_username", "ann"));
      provider.reply(path, 503, "");
      assertUnavailable("answered 503", () -> finish(redirect, Map.of()));
      provider.reply(path, 200, " ".repeat(2 << 20));
      assertUnavailable("larger than", () -> finish(redirect, Map.of()));
      provider.reply(path, 401, "{\"error\":\"invalid_client\"}");
      assertRefused("401 invalid_client", () -> finish(redirect, Map.of()));
      provider.reply(path, 307, "");
      assertRefused("307", () -> finish(redirect, Map.of()));
      for (String garbled : List.of("<html>", "null", "[".repeat(100_000), "{\"sub\":7}")) {
        provider.reply(path, 200, garbled);
        assertThrows(GatehouseException.class, () -> finish(redirect, Map.of()));
      }
    }
    assertFalse(provider.received.containsKey("/elsewhere"));
    provider.reply("/keys", 500, "");
    assertUnavailable("keys cannot be had", () -> logIn(Map.of()));
  }

  @Test
  public void membersOfTheTokenAnswerThatAreNotUsedMayHoldAnything() throws IOException {
    LoginRedirect redirect = approve(Map.of("preferred_username", "ann"));
    provider.reply(
        "/token",
        200,
        """
        {"id_token": "%s", "access_token": "access-1", "expires_in": null, "refresh_token": "",
         "scope": ["openid"]}"""
            .formatted(idToken));
    assertEquals("ann", finish(redirect, Map.of()).user().name());

    provider.reply("/token", Map.of("id_token", idToken));
    assertRefused("set userinfo to false", () -> finish(redirect, Map.of()));
    settings.put("userinfo", "false");
    assertEquals("ann", finish(redirect, Map.of()).user().name());
  }

  @Test
  public void userInfoFillsInButNeverOverridesOrSpeaksOfAnother() throws IOException {
    provider.reply("/me", Map.of("sub", "u-1", "preferred_username", "other", "name", "安"));
    ExternalUser user = logIn(Map.of("preferred_username", "ann")).user();
    assertEquals(List.of("ann", "安"), List.of(user.name(), user.alias()));
    provider.reply("/me", Map.of("sub", "u-2", "preferred_username", "bob"));
    assertRefused("someone else", () -> logIn(Map.of()));
    settings.put("userinfo", "false");
    assertEquals("ann", logIn(Map.of("preferred_username", "ann")).user().name());
  }

  @Test
  public void entrasObjectIdIdentifiesAndItsOverageIsNotNoGroups() throws IOException {
    settings.putAll(Map.of("id-claim", "oid", "source", "scim", "role-mapping", "g1 => readers"));
    ExternalUser user = logIn(Map.of("oid", "object-1", "groups", List.of("g1"))).user();
    assertEquals(
        List.of("scim", "object-1", List.of("readers")),
        List.of(user.source(), user.externalId(), user.roleIds()));
    assertRefused(
        "subject u-1: the provider left the groups out",
        () -> logIn(Map.of("oid", "object-1", "_claim_names", Map.of("groups", "src1"))));
    assertRefused("left the groups out", () -> logIn(Map.of("oid", "object-1", "hasgroups", true)));
  }

  @Test
  public void keycloaksRolesCountOnlyWhereTheyAreAddressedToUs() throws IOException {
    settings.putAll(Map.of("groups-claim", "realm_access.roles", "role-mapping", "f => readers"));
    Map<String, Object> roles = Map.of("realm_access", Map.of("roles", List.of("f")));
    LoginRedirect redirect = approve(Map.of());
    provider.reply(
        "/token",
        Map.of("id_token", idToken, "access_token", signer.apply(roles), "token_type", "Bearer"));
    assertEquals(List.of(), finish(redirect, Map.of()).user().roleIds());
    assertEquals(List.of("readers"), logIn(roles).user().roleIds());
  }

  @Test
  public void aTestOfTheSettingsFindsAWrongSecret() throws IOException {
    provider.reply("/token", 400, "{\"error\":\"invalid_grant\"}");
    assertEquals(
        List.of(true, true, true), flow().test(Map.of()).stream().map(Observation::ok).toList());
    provider.reply("/token", 401, "{\"error\":\"invalid_client\"}");
    assertEquals(
        Observation.bad("%found.client", "The token endpoint answered 401 invalid_client"),
        flow().test(Map.of()).get(2));
  }

  @Test
  public void badSettingsAreRefusedByName() {
    for (String bad :
        List.of(
            "issuer=http://id.example.com",
            "issuer=https://id.example.com/.well-known/openid-configuration",
            "issuer=https://id.example.com?a",
            "client-id= ",
            "algorithms=none",
            "provider-name=" + "x".repeat(81),
            "scope=email")) {
      String[] setting = bad.split("=");
      Map<String, String> given = new HashMap<>(settings);
      given.put(setting[0], setting[1]);
      assertEquals(
          setting[0],
          assertThrows(bad, GatehouseException.class, () -> new OidcFlow(given)).field());
    }
  }
}
