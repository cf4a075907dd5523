package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.PooledThread;
import dev.gatehouse.web.internal.route.DeferredAnswer;
import dev.gatehouse.web.internal.route.Payload;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.SentPath;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Takes a request under the API's prefix through routing, the gate, its body and its handler. */
final class ApiHandler extends Handler.Abstract {
  /** The JSON limit on routes that need no token, or whose calls may pile up in a queue. */
  static final int SMALL_LIMIT = 64 << 10;

  private static final String PREFIX = Route.PREFIX + "/";
  private static final byte[] NO_BODY = {};

  /** A request that waited longer, for its body or in a queue, is admitted again. */
  private static final long PROMPT_NANOS = 5_000_000;

  private final Router router;
  private final JettyCall.Context context;
  private final Responder responder;
  private final PasswordQueue queue;
  private final int jsonLimit;

  ApiHandler(
      Router router,
      JettyCall.Context context,
      Responder responder,
      PasswordQueue queue,
      int jsonLimit) {
    this.queue = queue;
    this.router = router;
    this.context = context;
    this.responder = responder;
    this.jsonLimit = jsonLimit;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    String path = request.getHttpURI().getPath();
    if (path == null || !path.startsWith(PREFIX)) {
      return false;
    }
    try {
      path = SentPath.restore(request, path);
      Router.Match match = router.find(request.getMethod(), path);
      if (match == null) {
        throw noRoute(request, response, path);
      }
      SubPathHandler.requireIntact(context.base(), request, match.route());
      long arrived = System.nanoTime();
      RequestAuthorizer.Visitor visitor = context.gate().admit(request, match.route().access());
      Payload payload = match.route().request();
      long limit =
          payload instanceof Payload.Bytes bytes
              ? bytes.maxBytes()
              : visitor == null || match.route().queued() ? SMALL_LIMIT : jsonLimit;
      if (request.getLength() > limit) {
        throw BodyReader.tooLarge(limit);
      }
      Consumer<byte[]> now =
          body -> answer(request, response, callback, match, visitor, arrived, body);
      Consumer<Throwable> refuse = failure -> refuse(request, response, callback, failure);
      Consumer<byte[]> answer = match.route().queued() ? body -> queue.add(body, now, refuse) : now;
      if (payload instanceof Payload.Bytes) {
        answer.accept(NO_BODY);
      } else {
        new BodyReader(request, (int) limit, answer, refuse).run();
      }
    } catch (RuntimeException e) {
      refuse(request, response, callback, e);
    }
    return true;
  }

  private void answer(
      Request request,
      Response response,
      Callback callback,
      Router.Match match,
      RequestAuthorizer.@Nullable Visitor visitor,
      long arrived,
      byte[] body) {
    Route route = match.route();
    if (!route.quick()) {
      PooledThread.beforeSlowWork();
    }
    try (JettyCall call =
        new JettyCall(context, request, match, withIfMatch(request, match, visitor), body)) {
      if (visitor != null && System.nanoTime() - arrived > PROMPT_NANOS) {
        visitor.caller().confirm();
      }
      SubPathHandler.requireUnmistakable(context.base(), request, match);
      // Before the entry is read: a tag that is too old costs a retry, one too new loses a change.
      String tag = route.method().equals("GET") ? tagOf(match) : null;
      Object result = route.handler().handle(call);
      if (result instanceof DeferredAnswer later) {
        later.start(
            value -> sendDeferred(request, response, callback, Reply.json(route.status(), value)));
        return;
      }
      Reply reply = result instanceof Reply own ? own : Reply.json(route.status(), result);
      responder.send(response, callback, tag == null ? reply : reply.with("ETag", tag));
    } catch (IOException | RuntimeException | Error e) {
      refuse(request, response, callback, e);
    }
  }

  private void sendDeferred(Request request, Response response, Callback callback, Reply reply) {
    try {
      DeferredAnswer.prepare(response);
      responder.send(response, callback, reply);
    } catch (IOException | RuntimeException | Error e) {
      refuse(request, response, callback, e);
    }
  }

  private static RequestAuthorizer.@Nullable Visitor withIfMatch(
      Request request, Router.Match match, RequestAuthorizer.@Nullable Visitor visitor) {
    if (visitor == null || match.route().method().equals("GET")) {
      return visitor;
    }
    IfMatch wanted = IfMatch.parse(request.getHeaders().getValuesList(HttpHeader.IF_MATCH));
    if (wanted != null && match.route().version() == null) {
      throw IfMatch.unsupported();
    }
    return wanted == null ? visitor : visitor.requiring(() -> wanted.require(tagOf(match)));
  }

  private static @Nullable String tagOf(Router.Match match) {
    Route.Version version = match.route().version();
    return version == null
        ? null
        : version.of(
            Objects.requireNonNull(
                match.variables().getOrDefault("id", match.variables().get("name"))));
  }

  private void refuse(Request request, Response response, Callback callback, Throwable failure) {
    responder.fail(
        response, Callback.from(new BodyDrain(request, callback), callback::failed), failure);
  }

  private GatehouseException noRoute(Request request, Response response, String path) {
    String methods = String.join(", ", router.methods(path));
    if (methods.isEmpty()) {
      return GatehouseException.forField(
          ErrorCode.NOT_FOUND,
          "path",
          "No route has this path; " + PREFIX + "openapi.json lists them");
    }
    response.getHeaders().put(HttpHeader.ALLOW, methods);
    return new GatehouseException(
        ErrorCode.METHOD_NOT_ALLOWED,
        "This path takes " + methods + ", not " + request.getMethod());
  }
}
