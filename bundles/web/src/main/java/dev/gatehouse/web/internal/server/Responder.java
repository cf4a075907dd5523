package dev.gatehouse.web.internal.server;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.text.Translator;
import dev.gatehouse.web.internal.route.AcceptLanguage;
import dev.gatehouse.web.internal.route.Problem;
import dev.gatehouse.web.internal.route.Reply;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.UUID;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes answers and problems. As Jetty's error handler, it words Jetty's own refusals alike. */
final class Responder implements Request.Handler {
  static final HttpField NO_SNIFFING = new PreEncodedHttpField("X-Content-Type-Options", "nosniff");

  private static final Logger LOG = LoggerFactory.getLogger(Responder.class);
  private static final HttpField JSON =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, "application/json");
  static final HttpField NO_STORE = new PreEncodedHttpField(HttpHeader.CACHE_CONTROL, "no-store");

  private static final long UNSTATED_WAIT_SECONDS = 30;

  private final Json json;
  private final ObjectWriter chinese;

  Responder(Json json, Translator translator) {
    this.json = json;
    chinese = json.chineseWriter(translator);
  }

  void send(Response response, Callback callback, Reply reply) throws IOException {
    Object body = reply.body();
    ByteBuffer bytes = body == null || body instanceof Reply.Content ? null : write(response, body);
    response.setStatus(reply.status());
    HttpFields.Mutable headers = response.getHeaders().add(NO_STORE).add(NO_SNIFFING);
    if (bytes != null) {
      headers.add(JSON);
    }
    reply.headers().forEach(headers::put);
    if (body instanceof Reply.Content content) {
      // Not closed on failure: that would pass half a file off as whole.
      OutputStream out = new BufferedOutputStream(Content.Sink.asOutputStream(response), 1 << 16);
      content.writeTo(out);
      out.close();
      callback.succeeded();
    } else {
      response.write(true, bytes, callback);
    }
  }

  void fail(Response response, Callback callback, Throwable failure) {
    if (response.isCommitted()) {
      callback.failed(failure);
    } else {
      GatehouseException refusal =
          failure instanceof GatehouseException known ? known : fault(failure);
      tellWait(response.getHeaders(), refusal);
      refuse(response, callback, Problem.of(refusal));
    }
  }

  /** Sets {@code Retry-After}, rounded up so that whoever obeys it is not early. */
  static void tellWait(HttpFields.Mutable headers, GatehouseException refusal) {
    Duration wait = refusal.retryAfter();
    if (wait != null) {
      headers.put(
          HttpHeader.RETRY_AFTER, Math.max(1, wait.toSeconds() + (wait.getNano() > 0 ? 1 : 0)));
    } else if (refusal.code() == ErrorCode.THROTTLED) {
      // Only a pack throttles without naming a wait, and clients count on the header with a 429.
      headers.put(HttpHeader.RETRY_AFTER, UNSTATED_WAIT_SECONDS);
    }
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String reason =
        "The HTTP request was refused: " + request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    GatehouseException refusal =
        switch (status) {
          case 413, 414, 431 -> new GatehouseException(ErrorCode.TOO_LARGE, reason);
          case 503 -> new GatehouseException(ErrorCode.UNAVAILABLE, "The host is stopping");
          case 500 -> fault((Throwable) request.getAttribute(ErrorHandler.ERROR_EXCEPTION));
          default -> new GatehouseException(ErrorCode.INVALID, reason);
        };
    refuse(response, callback, Problem.of(status, refusal));
    return true;
  }

  private void refuse(Response response, Callback callback, Problem problem) {
    response.setStatus(problem.status());
    HttpFields.Mutable headers =
        response
            .getHeaders()
            .put(NO_STORE)
            .put(NO_SNIFFING)
            .put(HttpHeader.CONTENT_TYPE, "application/problem+json");
    headers.remove("Content-Disposition");
    if (problem.status() == 401) {
      headers.put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
    }
    response.write(true, write(response, problem), callback);
  }

  private ByteBuffer write(Response response, Object body) {
    if (!AcceptLanguage.prefersChinese(response.getRequest().getHeaders())) {
      return ByteBuffer.wrap(json.write(body));
    }
    try {
      return ByteBuffer.wrap(chinese.writeValueAsBytes(body));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static GatehouseException fault(@Nullable Throwable cause) {
    String reference = UUID.randomUUID().toString();
    LOG.error("A request failed unexpectedly ({})", reference, cause);
    return new GatehouseException(
        ErrorCode.INTERNAL,
        "The request failed unexpectedly; the host's log has the cause under " + reference);
  }
}
