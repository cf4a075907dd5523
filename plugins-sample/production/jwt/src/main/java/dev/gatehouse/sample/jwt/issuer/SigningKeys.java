package dev.gatehouse.sample.jwt.issuer;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.KeyType;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.proc.SimpleSecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.health.HealthStatus;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An issuer's public keys: fetched when needed, and again when a token names a new one. */
public final class SigningKeys implements JWKSource<SecurityContext> {
  /** Where the key set is at present. */
  @FunctionalInterface
  public interface Location {
    URI get() throws IOException;
  }

  /** Only algorithms with a public key: with a shared secret, whoever can verify can also forge. */
  private static final List<String> ALGORITHMS =
      List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512");

  private static final long CACHE_MILLIS = 300_000;

  /** Anyone can send a token with a made-up key id, which must not flood the provider. */
  private static final long REFETCH_MILLIS = 5_000;

  private final Location location;
  private final int timeoutMillis;
  private @Nullable URI url;
  private @Nullable JWKSource<SecurityContext> remote;
  private volatile boolean healthy;

  public SigningKeys(Location location, PackSettings settings) {
    this.location = location;
    timeoutMillis = IssuerDiscovery.timeoutMillis(settings);
  }

  /** Picks among the keys for the algorithms that the setting {@code algorithms} lists. */
  public static JWSVerificationKeySelector<SecurityContext> selector(
      JWKSource<SecurityContext> keys, PackSettings settings) {
    List<String> names =
        PackSettings.split(settings.required("algorithms").toUpperCase(Locale.ROOT));
    if (names.isEmpty() || !ALGORITHMS.containsAll(names)) {
      throw PackSettings.invalid(
          "algorithms", "must list some of " + String.join(", ", ALGORITHMS));
    }
    return new JWSVerificationKeySelector<>(
        names.stream().map(JWSAlgorithm::parse).collect(Collectors.toSet()), keys);
  }

  /** Fetches the keys, and lists those that can verify a signature. */
  public static List<Observation> observe(JWKSource<SecurityContext> keys) {
    try {
      JWKMatcher signing =
          new JWKMatcher.Builder()
              .keyTypes(KeyType.RSA, KeyType.EC)
              .keyUses(KeyUse.SIGNATURE, null)
              .build();
      List<Observation> found =
          keys.get(new JWKSelector(signing), new SimpleSecurityContext()).stream()
              .map(
                  key ->
                      Observation.good(
                          "%found.key",
                          (key.getKeyType() + " " + Objects.toString(key.getKeyID(), "")).strip()))
              .toList();
      return found.isEmpty()
          ? List.of(
              Observation.bad("%found.key", "The key set holds no RSA or EC key for signatures"))
          : found;
    } catch (KeySourceException e) {
      return List.of(Observation.bad("%found.key", String.valueOf(e.getMessage())));
    }
  }

  @Override
  public List<JWK> get(JWKSelector selector, SecurityContext context) throws KeySourceException {
    try {
      return at(location.get()).get(selector, context);
    } catch (IOException e) {
      throw new KeySourceException(e.getMessage(), e);
    } catch (RateLimitReachedException e) {
      if (healthy) {
        // The keys were fetched a moment ago, and this one was not among them.
        return List.of();
      }
      throw new KeySourceException("the last fetch failed, and the next is not due yet", e);
    }
  }

  private synchronized JWKSource<SecurityContext> at(URI wanted) throws IOException {
    if (remote == null || !wanted.equals(url)) {
      url = wanted;
      remote =
          JWKSourceBuilder.<SecurityContext>create(
                  wanted.toURL(),
                  new DefaultResourceRetriever(
                      timeoutMillis, timeoutMillis, IssuerDiscovery.MAX_BYTES))
              .cache(CACHE_MILLIS, timeoutMillis)
              // Refreshing ahead needs threads, which would outlive the pack.
              .refreshAheadCache(false)
              .rateLimited(REFETCH_MILLIS)
              .healthReporting(report -> healthy = report.getHealthStatus() == HealthStatus.HEALTHY)
              .build();
    }
    return remote;
  }
}
