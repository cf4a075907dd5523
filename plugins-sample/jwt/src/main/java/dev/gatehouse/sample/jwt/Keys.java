package dev.gatehouse.sample.jwt;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.health.HealthStatus;
import dev.gatehouse.api.module.PackSettings;
import java.net.MalformedURLException;
import java.net.URL;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;

/**
 * The identity provider's public keys: fetched when needed, and again when a token names a new one.
 */
final class Keys implements JWKSource<SecurityContext> {
  private static final int MAX_BYTES = 1 << 20;
  private static final long CACHE_MILLIS = 300_000;

  /** Anyone can send a token with a made-up key id, which must not flood the provider. */
  private static final long REFETCH_MILLIS = 5_000;

  private final JWKSource<SecurityContext> remote;
  private volatile boolean healthy;

  private Keys(URL url, int timeoutMillis) {
    remote =
        JWKSourceBuilder.<SecurityContext>create(
                url, new DefaultResourceRetriever(timeoutMillis, timeoutMillis, MAX_BYTES))
            .cache(CACHE_MILLIS, timeoutMillis)
            // Refreshing ahead needs threads, which would outlive the pack.
            .refreshAheadCache(false)
            .rateLimited(REFETCH_MILLIS)
            .healthReporting(report -> healthy = report.getHealthStatus() == HealthStatus.HEALTHY)
            .build();
  }

  static JWKSource<SecurityContext> of(PackSettings settings) {
    String inline = settings.find("jwks");
    if ((inline == null) == (settings.find("jwks-url") == null)) {
      throw PackSettings.invalid("jwks-url", "or the setting jwks is required, but not both");
    }
    if (inline != null) {
      return new ImmutableJWKSet<>(parse(inline));
    }
    Duration timeout = settings.duration("timeout", Duration.ofMillis(10), Duration.ofSeconds(60));
    try {
      return new Keys(settings.secureUrl("jwks-url").toURL(), (int) timeout.toMillis());
    } catch (MalformedURLException e) {
      throw PackSettings.invalid("jwks-url", "is not a URL: " + e.getMessage());
    }
  }

  @Override
  public List<JWK> get(JWKSelector selector, SecurityContext context) throws KeySourceException {
    try {
      return remote.get(selector, context);
    } catch (RateLimitReachedException e) {
      if (healthy) {
        // The keys were fetched a moment ago, and this one was not among them.
        return List.of();
      }
      throw new KeySourceException("the last fetch failed, and the next is not due yet", e);
    }
  }

  private static JWKSet parse(String json) {
    try {
      JWKSet keys = JWKSet.parse(json).toPublicJWKSet();
      if (keys.isEmpty()) {
        throw PackSettings.invalid("jwks", "holds no public key");
      }
      return keys;
    } catch (ParseException e) {
      throw PackSettings.invalid(
          "jwks", "must be a JSON key set such as {\"keys\":[...]}, on one line");
    }
  }
}
