package dev.gatehouse.web.internal.server;

import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Moves a request to another thread if it turns up while a selector does {@link DeferredWork},
 * where it could not hand over. Only a client that sends ahead of its answers causes that.
 */
final class PipelinedRequestHandler extends Handler.Wrapper {
  PipelinedRequestHandler(Handler handler) {
    super(handler);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    if (!ServerThreads.isBetweenRounds()) {
      return super.handle(request, response, callback);
    }
    getServer()
        .getThreadPool()
        .execute(
            () -> {
              try {
                if (!super.handle(request, response, callback)) {
                  Response.writeError(request, response, callback, HttpStatus.NOT_FOUND_404);
                }
              } catch (Exception | Error e) {
                callback.failed(e);
              }
            });
    return true;
  }
}
