package dev.gatehouse.client;

import com.google.gson.reflect.TypeToken;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.client.TransportException.Kind;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends requests, and turns each outcome into a value or a typed failure. */
record Transport(
    HttpClient http,
    String url,
    @Nullable String token,
    Duration timeout,
    @Nullable String ifMatch) {

  /** Anything shorter is no token of the host's, and blanking it would garble ordinary words. */
  private static final int SHORTEST_SECRET = 12;

  private static final String WORKBOOK =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  record Problem(String code, String detail, @Nullable String field) {}

  Transport withToken(@Nullable String other) {
    return new Transport(http, url, other, timeout, ifMatch);
  }

  Transport withTimeout(Duration other) {
    return new Transport(http, url, token, other, ifMatch);
  }

  Transport withIfMatch(String etag) {
    return new Transport(http, url, token, timeout, etag);
  }

  /** For a request that returns nothing. */
  void run(Request request) {
    HttpResponse<byte[]> response = send(request);
    // A proxy's login page comes with 200, and must not pass for a change that was made.
    if (response.statusCode() != 204) {
      throw foreign(request, response, "is not Gatehouse's; check the address and any proxy");
    }
  }

  <T> T read(Request request, Class<T> type) {
    return read(request, send(request), TypeToken.get(type));
  }

  <T> Tagged<T> tagged(Request request, Class<T> type) {
    return tagged(request, TypeToken.get(type));
  }

  <T> Tagged<T> tagged(Request request, TypeToken<T> type) {
    HttpResponse<byte[]> response = send(request);
    return new Tagged<>(
        read(request, response, type),
        response
            .headers()
            .firstValue("ETag")
            .orElseThrow(
                () ->
                    foreign(
                        request,
                        response,
                        "has no ETag; check any proxy, and that the host is at least 1.1.0")));
  }

  private <T> T read(Request request, HttpResponse<byte[]> response, TypeToken<T> type) {
    try {
      return Answers.read(text(response), type);
    } catch (Answers.Mismatch e) {
      throw foreign(
          request,
          response,
          e.getMessage() + "; check the address, any proxy and the SDK's version");
    }
  }

  <T> Page<T> page(Request request, Class<T> item) {
    return read(request, send(request), Answers.pageOf(item));
  }

  byte[] workbook(Request request) {
    HttpResponse<byte[]> response = send(request);
    if (!response.headers().allValues("Content-Type").contains(WORKBOOK)) {
      throw foreign(request, response, "is not Gatehouse's; check the address and any proxy");
    }
    return response.body();
  }

  /** For a list that always comes whole. */
  <T> List<T> list(Request request, Class<T> item) {
    return page(request, item).items();
  }

  /** The look-up's result, or null if there is no such entry. */
  static <T> @Nullable T orNull(Supplier<@Nullable T> lookUp) {
    try {
      return lookUp.get();
    } catch (GatehouseException e) {
      String code = e instanceof RefusedException refused ? refused.codeName() : e.code().name();
      // The host blames the path when it has no such route, which says nothing about the entry.
      if (code.equals(ErrorCode.NOT_FOUND.name()) && !"path".equals(e.field())) {
        return null;
      }
      throw e;
    }
  }

  /** Leaves the token out. */
  @Override
  public String toString() {
    return url;
  }

  private HttpResponse<byte[]> send(Request request) {
    HttpResponse<byte[]> response = exchange(request);
    return switch (response.statusCode() / 100) {
      case 2 -> response;
      case 3 ->
          throw foreign(
              request,
              response,
              "is a redirect, which is never followed; use the host's final address");
      default -> throw refusal(request, response);
    };
  }

  private HttpResponse<byte[]> exchange(Request request) {
    // HttpRequest's own time-out ends with the headers, and would let a stalled body hang.
    Future<HttpResponse<byte[]>> pending =
        http.sendAsync(build(request), HttpResponse.BodyHandlers.ofByteArray());
    try {
      return pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw failure(
          Kind.TIMEOUT, request, "got no whole answer within " + timeout.toMillis() + " ms", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(Kind.INTERRUPTED, request, "was interrupted", e);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      Kind kind =
          cause instanceof java.net.http.HttpTimeoutException ? Kind.TIMEOUT : Kind.CONNECTION;
      throw failure(
          kind,
          request,
          "failed (" + cause + "); check the address and that the host is running",
          cause);
    } finally {
      pending.cancel(true);
    }
  }

  private HttpRequest build(Request request) {
    URI target = URI.create(url + "/api/v1" + request.target());
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(target)
            // A proxy that strips a sub-path may also merge the slashes of an id.
            .header("Gatehouse-Path", URI.create(target.toASCIIString()).getRawPath())
            .header("Accept", "application/json, application/problem+json");
    if (token != null) {
      builder.header("Authorization", "Bearer " + token);
    }
    if (ifMatch != null && !request.method().equals("GET")) {
      builder.header("If-Match", ifMatch);
    }
    if (request.asJob()) {
      builder.header("Prefer", "respond-async");
    }
    if (request.body() == null) {
      return builder.method(request.method(), HttpRequest.BodyPublishers.noBody()).build();
    }
    String json = Bodies.json(request.body());
    if (!Arguments.wellFormed(json)) {
      throw Arguments.invalid("body", "holds half of a surrogate pair");
    }
    return builder
        .header("Content-Type", "application/json")
        .method(request.method(), HttpRequest.BodyPublishers.ofString(json))
        .build();
  }

  private GatehouseException refusal(Request request, HttpResponse<byte[]> response) {
    try {
      Problem problem = Answers.read(text(response), TypeToken.get(Problem.class));
      return new RefusedException(
          problem.code(),
          response.statusCode(),
          withoutToken(problem.detail()),
          problem.field(),
          response
              .headers()
              .firstValue("Retry-After")
              .filter(text -> text.matches("\\d{1,9}"))
              .map(text -> Duration.ofSeconds(Long.parseLong(text)))
              .orElse(null));
    } catch (Answers.Mismatch e) {
      return foreign(
          request,
          response,
          "is not Gatehouse's; check the address, any proxy and that the host is running");
    }
  }

  /** It never quotes the body: an error page may echo the request. */
  private TransportException foreign(
      Request request, HttpResponse<byte[]> response, String problem) {
    String type = response.headers().firstValue("Content-Type").orElse("no content type");
    String what = "got HTTP " + response.statusCode() + " (" + type + "), which " + problem;
    return new TransportException(
        Kind.BAD_RESPONSE, response.statusCode(), describe(request, what), null);
  }

  private TransportException failure(Kind kind, Request request, String what, Throwable cause) {
    return new TransportException(kind, 0, describe(request, what), cause);
  }

  private static String text(HttpResponse<byte[]> response) {
    return new String(response.body(), StandardCharsets.UTF_8);
  }

  private String describe(Request request, String what) {
    return withoutToken(request + " at " + url + " " + what);
  }

  private String withoutToken(String message) {
    return token == null || token.length() < SHORTEST_SECRET
        ? message
        : message.replace(token, "[token]");
  }
}
