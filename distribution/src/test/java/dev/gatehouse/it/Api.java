package dev.gatehouse.it;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Calls a host as one caller. Paths lie under {@code /api/v1}. A body is JSON text, bytes, a file,
 * or any other value to be written as JSON. Immutable and safe across threads.
 */
public final class Api {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http;
  private final String base;
  private final Map<String, String> headers;

  /** An answer, of any status. */
  public record Response(int status, HttpHeaders headers, byte[] bytes) {
    public String text() {
      return new String(bytes, StandardCharsets.UTF_8);
    }

    public JsonNode json() {
      return parse(text());
    }

    /** Asserts the status, and returns the JSON. */
    public JsonNode expect(int expected) {
      assertEquals(text(), expected, status);
      return json();
    }

    /** Asserts a 2xx status, and returns the JSON. */
    public JsonNode ok() {
      assertEquals(status + " " + text(), 2, status / 100);
      return json();
    }

    /** Asserts a problem with this status and code, and returns it. */
    public JsonNode problem(int expected, String code) {
      assertEquals(text(), code, expect(expected).path("code").asText());
      return json();
    }
  }

  /** An anonymous caller of the host at this address. */
  public Api(HttpClient http, URI url) {
    this(http, url + "/api/v1", Map.of());
  }

  private Api(HttpClient http, String base, Map<String, String> headers) {
    this.http = http;
    this.base = base;
    this.headers = headers;
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new AssertionError("Not JSON: " + json, e);
    }
  }

  public Api withToken(String token) {
    return withHeader("Authorization", "Bearer " + token);
  }

  public Api withHeader(String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return new Api(http, base, all);
  }

  /** The same caller for paths outside the API, such as {@code /health/ready}. */
  public Api withoutPrefix() {
    return new Api(http, base.replace("/api/v1", ""), headers);
  }

  public Response get(String path) {
    return send("GET", path, null);
  }

  public Response post(String path, Object body) {
    return send("POST", path, body);
  }

  public Response put(String path, Object body) {
    return send("PUT", path, body);
  }

  public Response patch(String path, Object body) {
    return send("PATCH", path, body);
  }

  public Response delete(String path) {
    return send("DELETE", path, null);
  }

  public Response send(String method, String path, @Nullable Object body) {
    try {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(base + path))
              .timeout(Run.TIMEOUT)
              .method(method, publisher(body));
      if (body != null) {
        boolean binary = body instanceof Path || body instanceof byte[];
        request.header("Content-Type", binary ? "application/octet-stream" : "application/json");
      }
      headers.forEach(request::setHeader);
      HttpResponse<byte[]> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
      return new Response(response.statusCode(), response.headers(), response.body());
    } catch (IOException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      // Java 17's client can take an answer for stray data on an idle connection, and hang up
      // itself (JDK-8338569). A connection that the host closes has another cause, and still fails.
      if ("connection closed locally".equals(root.getMessage())
          && (method.equals("GET") || path.equals("/checks"))) {
        return send(method, path, body);
      }
      throw new UncheckedIOException(e + ", caused by " + root, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static BodyPublisher publisher(@Nullable Object body) throws IOException {
    if (body == null) {
      return BodyPublishers.noBody();
    }
    if (body instanceof Path file) {
      return BodyPublishers.ofFile(file);
    }
    if (body instanceof byte[] bytes) {
      return BodyPublishers.ofByteArray(bytes);
    }
    return BodyPublishers.ofString(
        body instanceof String text ? text : JSON.writeValueAsString(body));
  }
}
