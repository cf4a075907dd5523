package dev.gatehouse.sample.oidc;

import static dev.gatehouse.sample.oidc.OidcFlow.refusal;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.BadJWTException;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenClaimsVerifier;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.sample.jwt.issuer.SigningKeys;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;

/** Verifies ID tokens and logout tokens. Both must be signed, wherever they come from. */
final class TokenVerifier {
  @FunctionalInterface
  private interface Check {
    void apply(SignedJWT token, JWTClaimsSet claims) throws BadJOSEException, JOSEException;
  }

  /** Shown again later, a logout token would end logins that began after it. */
  private static final Duration LOGOUT_LIFETIME = Duration.ofMinutes(2);

  private final ClientID clientId;
  private final Duration skew;
  private final IDTokenValidator idTokens;
  private final DefaultJWTProcessor<SecurityContext> logoutTokens = new DefaultJWTProcessor<>();

  TokenVerifier(PackSettings settings, SigningKeys keys) {
    Issuer issuer = new Issuer(settings.required("issuer"));
    clientId = new ClientID(settings.required("client-id"));
    skew = settings.duration("clock-skew", Duration.ZERO, Duration.ofMinutes(10));
    JWSKeySelector<SecurityContext> selector = SigningKeys.selector(keys, settings);
    idTokens = new IDTokenValidator(issuer, clientId, selector, null);
    idTokens.setMaxClockSkew((int) skew.toSeconds());
    logoutTokens.setJWSKeySelector(selector);
    logoutTokens.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(LogoutTokenValidator.TYPE, JOSEObjectType.JWT, null));
    // Nimbus demands exp, which the specification added late and several providers leave out. To
    // refuse their tokens would keep logins alive, so the times are judged in logout() instead.
    LogoutTokenClaimsVerifier rules = new LogoutTokenClaimsVerifier(issuer, clientId);
    logoutTokens.setJWTClaimsSetVerifier(
        (claims, context) ->
            rules.verify(
                new JWTClaimsSet.Builder(claims)
                    .expirationTime(Date.from(Instant.now().plus(LOGOUT_LIFETIME)))
                    .build(),
                context));
  }

  JWTClaimsSet identity(String idToken, Nonce nonce) throws IOException {
    return verify(
        "ID token",
        idToken,
        (token, claims) -> {
          idTokens.validate(token, nonce);
          Object party = claims.getClaim("azp");
          if (party == null
              ? claims.getAudience().size() > 1
              : !clientId.getValue().equals(party)) {
            throw new BadJWTException(
                "it was not issued to this client alone; see its azp and aud");
          }
          Date from = claims.getNotBeforeTime();
          if (from != null && from.toInstant().isAfter(Instant.now().plus(skew))) {
            throw new BadJWTException("it is not valid yet");
          }
        });
  }

  JWTClaimsSet logout(String logoutToken) throws IOException {
    return verify(
        "logout token",
        logoutToken,
        (token, claims) -> {
          logoutTokens.process(token, null);
          Instant now = Instant.now();
          Instant issued = claims.getIssueTime().toInstant();
          Date expires = claims.getExpirationTime();
          if (issued.isAfter(now.plus(skew))
              || issued.plus(LOGOUT_LIFETIME).isBefore(now.minus(skew))
              || (expires != null && expires.toInstant().isBefore(now.minus(skew)))) {
            throw new BadJWTException("it was issued at " + issued + ", and is not valid now");
          }
        });
  }

  private static JWTClaimsSet verify(String kind, String text, Check check) throws IOException {
    try {
      SignedJWT token = SignedJWT.parse(text);
      JWTClaimsSet claims = token.getJWTClaimsSet();
      check.apply(token, claims);
      return claims;
    } catch (KeySourceException e) {
      throw new IOException("The provider's keys cannot be had: " + e.getMessage(), e);
    } catch (ParseException | BadJOSEException | JOSEException | RuntimeException e) {
      // Whatever a stranger's text makes the parser throw, it is a bad token and not an outage.
      String cause = String.valueOf(e.getMessage());
      throw refusal(
          "the " + kind + " is refused: " + cause.substring(0, Math.min(300, cause.length())));
    }
  }
}
