package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.module.PackSettings;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Gets tokens by OAuth 2.0's client credentials grant, one at a time and before the last ends. */
final class ClientCredentials implements Credentials {
  private record Token(String value, long renewAt, long expiry) {}

  /** Keeps a wrong secret, or a service that takes no token, from flooding the token server. */
  private static final long PAUSE = TimeUnit.SECONDS.toNanos(1);

  private static final long DEFAULT_SECONDS = 300;

  private final HttpRequest.Builder request;
  private final BoundedHttp transport;
  private final LongSupplier nanos;
  private final Lock fetching = new ReentrantLock();
  private final AtomicReference<@Nullable Token> current = new AtomicReference<>();
  private volatile long keptUntil;

  // Both are guarded by the lock.
  private @Nullable ServiceException lastFailure;
  private long failedAt;

  ClientCredentials(PackSettings settings, BoundedHttp transport, LongSupplier nanos) {
    this.transport = transport;
    this.nanos = nanos;
    keptUntil = nanos.getAsLong();
    request = HttpRequest.newBuilder(settings.secureUrl("token-url"));
    String id = encode(settings.required("client-id"));
    String secret = encode(settings.secret("client-secret"));
    StringBuilder form = new StringBuilder("grant_type=client_credentials");
    for (String key : List.of("scope", "audience")) {
      String value = settings.find(key);
      if (value != null) {
        form.append('&').append(key).append('=').append(encode(value));
      }
    }
    if (settings.choice("client-auth", "basic", "post").equals("post")) {
      form.append("&client_id=").append(id).append("&client_secret=").append(secret);
    } else {
      byte[] pair = (id + ":" + secret).getBytes(StandardCharsets.UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    request
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(HttpRequest.BodyPublishers.ofString(form.toString()));
  }

  @Override
  public String token(long deadline) throws ServiceException {
    Token held = current.get();
    if (held == null || reached(held.expiry())) {
      transport.lock(fetching, deadline);
      return renewAndUnlock(deadline);
    }
    if (!reached(held.renewAt()) || !fetching.tryLock()) {
      return held.value();
    }
    try {
      return renewAndUnlock(BoundedHttp.halfwayTo(deadline));
    } catch (ServiceException e) {
      // The old token still serves. If the fault outlasts it, it is reported then.
      return held.value();
    }
  }

  @Override
  public boolean refused(String token, boolean renewed) {
    if (renewed) {
      keptUntil = nanos.getAsLong() + PAUSE;
    }
    if (!reached(keptUntil)) {
      return false;
    }
    current.updateAndGet(held -> held != null && held.value().equals(token) ? null : held);
    return true;
  }

  private String renewAndUnlock(long deadline) throws ServiceException {
    try {
      Token held = current.get();
      if (held != null && !reached(held.renewAt())) {
        return held.value();
      }
      if (lastFailure != null && !reached(failedAt + PAUSE)) {
        throw lastFailure;
      }
      try {
        Token fresh = fetch(deadline);
        current.set(fresh);
        return fresh.value();
      } catch (ServiceException e) {
        lastFailure = e.within("was not asked, because its token server ");
        failedAt = nanos.getAsLong();
        throw lastFailure;
      }
    } finally {
      fetching.unlock();
    }
  }

  private Token fetch(long deadline) throws ServiceException {
    long start = nanos.getAsLong();
    BoundedHttp.Reply reply = transport.send(request, deadline);
    if (reply.status() != 200) {
      // The rest of the body may repeat the secret.
      String code = AnswerReader.text(reply.body(), "error");
      throw new ServiceException(
          "answered HTTP " + reply.status(), code != null && code.matches("[a-z_]+") ? code : "");
    }
    String value = AnswerReader.text(reply.body(), "access_token");
    String type = AnswerReader.text(reply.body(), "token_type");
    if (value == null
        || !value.matches(TOKEN_SYNTAX)
        || (type != null && !type.equalsIgnoreCase("Bearer"))) {
      throw new ServiceException("gave no bearer token");
    }
    String stated = String.valueOf(AnswerReader.text(reply.body(), "expires_in"));
    long life =
        TimeUnit.SECONDS.toNanos(
            stated.matches("\\d{1,9}(\\.\\d+)?")
                ? (long) Double.parseDouble(stated)
                : DEFAULT_SECONDS);
    return new Token(value, start + life / 4 * 3, start + life);
  }

  private boolean reached(long time) {
    return nanos.getAsLong() - time >= 0;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
