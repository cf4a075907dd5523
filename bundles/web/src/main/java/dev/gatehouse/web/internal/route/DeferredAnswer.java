package dev.gatehouse.web.internal.route;

import dev.gatehouse.host.PooledThread;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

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
      Request request = response.getRequest();
      // Jetty would close it only once that thread is back.
      EndPoint socket = request.getConnectionMetaData().getConnection().getEndPoint();
      request.addHttpStreamWrapper(stream -> closingAfterAnswer(stream, socket));
    }
  }

  private static HttpStream closingAfterAnswer(HttpStream stream, EndPoint socket) {
    return new HttpStream.Wrapper(stream) {
      @Override
      public void send(
          MetaData.Request request,
          MetaData.Response response,
          boolean last,
          ByteBuffer content,
          Callback callback) {
        Callback then = last ? Callback.from(callback, () -> socket.close()) : callback;
        super.send(request, response, last, content, then);
      }
    };
  }
}
