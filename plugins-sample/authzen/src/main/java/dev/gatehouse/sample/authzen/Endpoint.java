package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.module.PackSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service's HTTP binding. Each failure's message completes "The permission service ...". */
final class Endpoint {
  static final String SINGLE = "/access/v1/evaluation";
  static final String BATCH = "/access/v1/evaluations";

  private static final int MAX_BYTES = 4 << 20;
  private static final String REQUEST_ID = "X-Request-ID";
  private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);

  private final HttpClient http;
  private final String base;
  private final @Nullable String token;
  private final Duration timeout;
  private final AtomicBoolean reachable = new AtomicBoolean(true);

  Endpoint(PackSettings settings, HttpClient http) {
    URI url = settings.secureUrl("url");
    if (url.getRawQuery() != null || url.getRawFragment() != null) {
      throw PackSettings.invalid("url", "must have no query and no fragment");
    }
    this.http = http;
    base = url.toString().replaceFirst("(/access/v1(/evaluations?)?)?/*$", "");
    token = settings.find("token");
    if (token != null && !token.matches("[!-~]+")) {
      throw PackSettings.invalid(
          "token", "must be printable ASCII, without spaces or the word Bearer");
    }
    timeout = settings.duration("timeout", Duration.ofMillis(10), Duration.ofSeconds(60));
  }

  /** When a check or a batch that starts now must be over, on {@link System#nanoTime}'s scale. */
  long deadline() {
    return System.nanoTime() + timeout.toNanos();
  }

  String post(String path, String json, long deadline) throws IOException {
    // A kept connection may have been closed by the other side. Asking twice does no harm.
    for (int attempt = 1; ; attempt++) {
      try {
        String body = exchange(path, json, deadline);
        reachable.set(true);
        return body;
      } catch (ExecutionException e) {
        if (attempt == 2) {
          if (reachable.getAndSet(false)) {
            LOG.warn(
                "Checks are denied while {} cannot be reached: {}",
                base,
                String.valueOf(e.getCause()));
          }
          throw new IOException("could not be reached; the host's log has the cause", e);
        }
      }
    }
  }

  private String exchange(String path, String json, long deadline)
      throws IOException, ExecutionException {
    String id = UUID.randomUUID().toString();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + path))
            .header("Content-Type", "application/json")
            .header("Accept", "application/json")
            .header(REQUEST_ID, id)
            .POST(HttpRequest.BodyPublishers.ofString(json));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Consumer<byte[]> keep =
        bytes -> body.write(bytes, 0, Math.min(bytes.length, MAX_BYTES + 1 - body.size()));
    HttpResponse<Void> response =
        await(
            http.sendAsync(
                request.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(keep))),
            deadline);
    int status = response.statusCode();
    if (status != 200) {
      throw new IOException("answered HTTP " + status + hint(status, path));
    }
    if (body.size() > MAX_BYTES) {
      throw new IOException("answered with more than the limit of 4 MiB");
    }
    if (!response.headers().firstValue(REQUEST_ID).orElse(id).equals(id)) {
      throw new IOException("answered another request: its " + REQUEST_ID + " differs");
    }
    return body.toString(StandardCharsets.UTF_8);
  }

  /** The client's own time-out ends with the headers, and so would miss a body that stalls. */
  private <T> T await(Future<T> pending, long deadline) throws IOException, ExecutionException {
    try {
      return pending.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new IOException("did not answer within " + timeout.toMillis() + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("had not answered when the check was cut off", e);
    } finally {
      if (!pending.isDone()) {
        pending.cancel(true);
      }
    }
  }

  private static String hint(int status, String path) {
    if (status == 401 || status == 403) {
      return "; check the pack's token";
    }
    boolean noSuchEndpoint = status == 404 || status == 405 || status == 501;
    return noSuchEndpoint && path.equals(BATCH)
        ? "; if it takes no batches, set batch-size to 1"
        : "";
  }
}
