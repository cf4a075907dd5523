package dev.gatehouse.web.internal.route;

import dev.gatehouse.host.PooledThread;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Response;

/** What a handler returns in place of a value that it may only have later, on another thread. */
@FunctionalInterface
public interface DeferredAnswer {
  /** Sees to it that the consumer gets the value once, or else throws a refusal at once. */
  void start(Consumer<Object> send);

  /**
   * Call it before sending such an answer. One that comes from outside the server's threads stands
   * in for a thread that hangs in a pack, and that thread's connection can take no further request.
   */
  static void prepare(Response response) {
    if (!(Thread.currentThread() instanceof PooledThread)) {
      response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
    }
  }
}
