package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Finds the endpoints: those that the service's metadata names, or else the standard paths. */
final class EndpointDiscovery {
  /**
   * Where to ask.
   *
   * @param batch null if the service takes no batches
   */
  record Endpoints(URI single, @Nullable URI batch) {}

  private static final long LIFETIME = TimeUnit.MINUTES.toNanos(5);

  private final String identifier;
  private final URI metadata;
  private final Endpoints standard;
  private final boolean enabled;
  private final boolean allowHttp;
  private final BoundedHttp transport;
  private final Credentials credentials;
  private final FailureLog log;
  private final LongSupplier nanos;
  private final Lock fetching = new ReentrantLock();
  private volatile @Nullable Endpoints known;
  private volatile long expiry;

  EndpointDiscovery(
      PackSettings settings,
      BoundedHttp transport,
      Credentials credentials,
      FailureLog log,
      LongSupplier nanos) {
    URI url = settings.secureUrl("url");
    if (url.getRawQuery() != null || url.getRawFragment() != null) {
      throw PackSettings.invalid("url", "must have no query and no fragment");
    }
    String origin = url.getScheme() + "://" + url.getRawAuthority();
    String path = url.getRawPath().replaceFirst("(/access/v1(/evaluations?)?)?/*$", "");
    identifier = origin + path;
    metadata = URI.create(origin + "/.well-known/authzen-configuration" + path);
    standard =
        new Endpoints(
            URI.create(identifier + "/access/v1/evaluation"),
            URI.create(identifier + "/access/v1/evaluations"));
    enabled = settings.flag("discovery");
    allowHttp = settings.flag("allow-http");
    this.transport = transport;
    this.credentials = credentials;
    this.log = log;
    this.nanos = nanos;
  }

  Endpoints endpoints(long deadline) throws ServiceException {
    if (!enabled) {
      return standard;
    }
    Endpoints held = known;
    if (held == null) {
      transport.lock(fetching, deadline);
    } else if (fresh() || !fetching.tryLock()) {
      return held;
    }
    try {
      held = known;
      if (held == null || !fresh()) {
        held = read(held == null ? standard : held, BoundedHttp.halfwayTo(deadline));
        expiry = nanos.getAsLong() + LIFETIME;
        known = held;
      }
      return held;
    } finally {
      fetching.unlock();
    }
  }

  /** Has the next check read the metadata again, since the endpoints may have moved. */
  void expire() {
    expiry = nanos.getAsLong();
  }

  private boolean fresh() {
    return expiry - nanos.getAsLong() > 0;
  }

  private Endpoints read(Endpoints meanwhile, long deadline) {
    try {
      BoundedHttp.Reply reply = transport.send(HttpRequest.newBuilder(metadata), deadline);
      String token =
          reply.status() == 401 || reply.status() == 403 ? credentials.token(deadline) : null;
      if (token != null) {
        reply =
            transport.send(
                HttpRequest.newBuilder(metadata).header("Authorization", "Bearer " + token),
                deadline);
      }
      if (reply.status() == 200) {
        return named(reply.body());
      }
      return reply.status() == 404 ? standard : meanwhile;
    } catch (ServiceException e) {
      // Metadata is optional. If the service itself is at fault, the check that follows says so.
      return meanwhile;
    }
  }

  private Endpoints named(String document) {
    String claimed = AnswerReader.text(document, "policy_decision_point");
    String single = AnswerReader.text(document, "access_evaluation_endpoint");
    String batch = AnswerReader.text(document, "access_evaluations_endpoint");
    if (claimed == null || single == null) {
      return ignored("it lacks policy_decision_point or access_evaluation_endpoint");
    }
    if (!claimed.replaceFirst("/$", "").equals(identifier)) {
      return ignored("it describes " + claimed + ", not " + identifier);
    }
    try {
      return new Endpoints(secure(single), batch == null ? null : secure(batch));
    } catch (GatehouseException e) {
      return ignored("it names an endpoint that is no URL, or is less secure than the setting url");
    }
  }

  /** The token goes there, so plain HTTP is taken only where the setting has it too. */
  private URI secure(String endpoint) {
    URI url = new PackSettings(Map.of("url", endpoint, "allow-http", allowHttp)).secureUrl("url");
    if (url.getScheme().equalsIgnoreCase("http")
        && !metadata.getScheme().equalsIgnoreCase("http")) {
      throw PackSettings.invalid("url", "uses https");
    }
    return url;
  }

  private Endpoints ignored(String why) {
    log.add(
        new ServiceException("is asked at the standard paths, as its metadata is unusable", why));
    return standard;
  }
}
