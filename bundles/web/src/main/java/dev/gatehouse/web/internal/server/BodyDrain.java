package dev.gatehouse.web.internal.server;

import java.time.Duration;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Callback;

/**
 * Discards the rest of a refused body, for a few seconds at most. Many clients read no answer until
 * they have sent everything, and closing under them would show a reset in place of the refusal.
 */
final class BodyDrain implements Runnable {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final Request request;
  private final Callback callback;
  private final long start = System.nanoTime();

  BodyDrain(Request request, Callback callback) {
    this.request = request;
    this.callback = callback;
  }

  @Override
  public void run() {
    boolean neverInvited =
        request.getHeaders().contains(HttpHeader.EXPECT)
            && Request.getContentBytesRead(request) == 0;
    while (!neverInvited && System.nanoTime() - start < TIMEOUT.toNanos()) {
      Content.Chunk chunk = request.read();
      if (chunk == null) {
        request.demand(this);
        return;
      }
      boolean ended = chunk.isLast() || Content.Chunk.isFailure(chunk);
      chunk.release();
      if (ended) {
        break;
      }
    }
    callback.succeeded();
  }
}
