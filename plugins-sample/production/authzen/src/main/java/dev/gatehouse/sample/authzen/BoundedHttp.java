package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.module.PackSettings;
import java.io.ByteArrayOutputStream;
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
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;

/** HTTP exchanges that are bounded in time and size. A deadline is on System.nanoTime's scale. */
final class BoundedHttp {
  /**
   * An answer of any status.
   *
   * @param sameId false if it carries another request id than the one sent
   */
  record Reply(int status, String body, boolean sameId) {}

  private static final int MAX_BYTES = 4 << 20;
  private static final String REQUEST_ID = "X-Request-ID";

  private final HttpClient http;
  private final Duration timeout;

  BoundedHttp(PackSettings settings, HttpClient http) {
    this.http = http;
    timeout = settings.duration("timeout", Duration.ofMillis(10), Duration.ofSeconds(60));
  }

  /** When a check or a batch that starts now must be over. */
  long deadline() {
    return System.nanoTime() + timeout.toNanos();
  }

  /** For a step that must leave time for the check itself. */
  static long halfwayTo(long deadline) {
    return deadline - (deadline - System.nanoTime()) / 2;
  }

  Reply send(HttpRequest.Builder request, long deadline) throws ServiceException {
    // A kept connection may have been closed by the other side. Asking twice does no harm.
    for (int attempt = 1; ; attempt++) {
      try {
        return exchange(request.copy(), deadline);
      } catch (ExecutionException e) {
        if (attempt == 2) {
          throw new ServiceException(
              "could not be reached; the host's log has the cause",
              request.build().uri() + ": " + e.getCause());
        }
      }
    }
  }

  /** Waits for the thread that is fetching what this one needs too. */
  void lock(Lock lock, long deadline) throws ServiceException {
    try {
      if (!lock.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw late();
      }
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private Reply exchange(HttpRequest.Builder request, long deadline)
      throws ServiceException, ExecutionException {
    String id = UUID.randomUUID().toString();
    request.header("Accept", "application/json").header(REQUEST_ID, id);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Consumer<byte[]> keep =
        bytes -> body.write(bytes, 0, Math.min(bytes.length, MAX_BYTES + 1 - body.size()));
    HttpResponse<Void> response =
        await(
            http.sendAsync(
                request.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(keep))),
            deadline);
    if (body.size() > MAX_BYTES) {
      throw new ServiceException("answered with more than the limit of 4 MiB");
    }
    boolean sameId = response.headers().firstValue(REQUEST_ID).orElse(id).equals(id);
    return new Reply(response.statusCode(), body.toString(StandardCharsets.UTF_8), sameId);
  }

  /** The client's own time-out ends with the headers, and so would miss a body that stalls. */
  private <T> T await(Future<T> pending, long deadline)
      throws ServiceException, ExecutionException {
    try {
      return pending.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw late();
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      if (!pending.isDone()) {
        pending.cancel(true);
      }
    }
  }

  private ServiceException late() {
    return new ServiceException("did not answer within " + timeout.toMillis() + " ms");
  }

  private static ServiceException interrupted() {
    Thread.currentThread().interrupt();
    return new ServiceException("had not answered when the check was cut off");
  }
}
