package dev.gatehouse.sample.jwt;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.BadJWTException;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.claims.ClaimMapping;
import dev.gatehouse.claims.UnusableClaimsException;
import dev.gatehouse.sample.jwt.issuer.FlowNonce;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery;
import dev.gatehouse.sample.jwt.issuer.SigningKeys;
import java.io.IOException;
import java.net.URI;
import java.nio.CharBuffer;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Verifies tokens under one set of settings. */
final class TokenLogin implements IAuthentication {
  private static final Pattern TOKEN =
      Pattern.compile("e[wy][\\w-]{12,}+\\.[\\w-]{12,}+\\.[\\w-]*+");

  /** Where OpenID Connect, RFC 9068, Entra's older tokens and Okta name the client. */
  private static final List<String> CLIENT_CLAIMS = List.of("azp", "client_id", "appid", "cid");

  private static final Duration USUAL_LIFETIME = Duration.ofHours(1);
  private static final String LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";

  private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
  private final JWKSource<SecurityContext> keys;
  private final ClaimMapping mapping;
  private final List<String> clientIds;
  private final Duration skew;
  private final boolean localPasswords;

  TokenLogin(PackSettings settings) {
    if (settings.list("audience").isEmpty()) {
      throw PackSettings.invalid("audience", "is required");
    }
    clientIds = settings.list("client-ids");
    skew = settings.duration("clock-skew", Duration.ZERO, Duration.ofMinutes(10));
    DefaultJWTClaimsVerifier<SecurityContext> claims =
        new DefaultJWTClaimsVerifier<>(
            new HashSet<>(settings.list("audience")),
            new JWTClaimsSet.Builder().issuer(settings.required("issuer")).build(),
            Set.of("exp"),
            Set.of());
    claims.setMaxClockSkew((int) skew.toSeconds());
    processor.setJWTClaimsSetVerifier(claims);
    processor.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT,
            new JOSEObjectType("at+jwt"),
            new JOSEObjectType("application/at+jwt"),
            null));
    keys = keys(settings);
    processor.setJWSKeySelector(SigningKeys.selector(keys, settings));
    mapping = new ClaimMapping(settings, settings.required("issuer"));
    localPasswords = settings.flag("local-passwords");
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    if (!TOKEN.matcher(CharBuffer.wrap(password)).matches()) {
      return localPasswords
          ? AuthenticationResult.abstain()
          : AuthenticationResult.reject()
              .because("the password is no token, and local-passwords is false");
    }
    String who = "A token";
    try {
      SignedJWT token = SignedJWT.parse(new String(password));
      JWTClaimsSet claims = token.getJWTClaimsSet();
      // Any other userName could be a secret in the wrong field.
      who =
          claims.getClaims().containsValue(userName)
              ? "The token of " + shortened(userName)
              : "The token of subject " + shortened(String.valueOf(claims.getSubject()));
      try {
        processor.process(token, null);
      } catch (BadJWTException e) {
        throw new BadJWTException(
            "%s; it has iss %s and aud %s"
                .formatted(e.getMessage(), claims.getIssuer(), claims.getAudience()),
            e);
      }
      requireForLogin(claims);
      ExternalUser profile = mapping.profile(claims.toJSONObject());
      if (!userName.equalsIgnoreCase(profile.name())
          && !userName.equals(profile.externalId())
          && !userName.equals(claims.getSubject())) {
        throw new BadJWTException(
            "userName is neither its name, " + profile.name() + ", nor its id");
      }
      return AuthenticationResult.accept(profile.withStatedAt(issued(claims)));
    } catch (KeySourceException e) {
      throw new IOException("The identity provider's keys cannot be had: " + e.getMessage(), e);
    } catch (ParseException
        | BadJOSEException
        | JOSEException
        | UnusableClaimsException
        | RuntimeException e) {
      // Whatever a stranger's text makes the parser throw, it is a bad token and not an outage.
      return AuthenticationResult.reject()
          .because(who + " was rejected: " + shortened(String.valueOf(e.getMessage())));
    }
  }

  /** Fetches the provider's keys, and lists those that can verify a signature. */
  List<Observation> tryKeys() {
    return SigningKeys.observe(keys);
  }

  private void requireForLogin(JWTClaimsSet claims) throws BadJWTException {
    if (claims.getExpirationTime() == null) {
      throw new BadJWTException("it never expires");
    }
    if (claims.getClaim("events") instanceof Map<?, ?> events && events.containsKey(LOGOUT_EVENT)) {
      throw new BadJWTException("it is a logout token");
    }
    if (FlowNonce.isMarked(claims.getClaim("nonce"))) {
      throw new BadJWTException(
          "it was issued for a browser's login through the OpenID Connect pack");
    }
    Object client =
        CLIENT_CLAIMS.stream()
            .map(claims::getClaim)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("no client");
    if (!clientIds.isEmpty() && !clientIds.contains(client.toString())) {
      throw new BadJWTException("it was issued to " + client + ", and client-ids has " + clientIds);
    }
  }

  /** Never a time to come, which would make all tokens until then count as old. */
  private Instant issued(JWTClaimsSet claims) {
    Instant now = Instant.now();
    Instant guess = claims.getExpirationTime().toInstant().minus(USUAL_LIFETIME);
    return Stream.of(claims.getIssueTime(), claims.getNotBeforeTime())
        .filter(Objects::nonNull)
        .map(Date::toInstant)
        .filter(time -> !time.isAfter(now.plus(skew)))
        .findFirst()
        .orElse(guess.isBefore(now) ? guess : now);
  }

  private static String shortened(String text) {
    return text.substring(0, Math.min(400, text.length()));
  }

  private static JWKSource<SecurityContext> keys(PackSettings settings) {
    String inline = settings.find("jwks");
    if (settings.find("jwks-url") != null) {
      if (inline != null) {
        throw PackSettings.invalid("jwks-url", "cannot be used together with jwks");
      }
      URI url = settings.secureUrl("jwks-url");
      return new SigningKeys(() -> url, settings);
    }
    if (inline == null) {
      IssuerDiscovery discovery = new IssuerDiscovery(settings, Clock.systemUTC());
      return new SigningKeys(() -> discovery.metadata().endpoint("jwks_uri"), settings);
    }
    try {
      JWKSet keys = JWKSet.parse(inline).toPublicJWKSet();
      if (keys.isEmpty()) {
        throw PackSettings.invalid("jwks", "holds no public key");
      }
      return new ImmutableJWKSet<>(keys);
    } catch (ParseException e) {
      throw PackSettings.invalid(
          "jwks", "must be a JSON key set such as {\"keys\":[...]}, on one line");
    }
  }
}
