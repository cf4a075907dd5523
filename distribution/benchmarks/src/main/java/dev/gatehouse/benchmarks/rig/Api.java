package dev.gatehouse.benchmarks.rig;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.util.Map;
import java.util.Objects;

/** A blocking client that costs little, as it shares the cores with what it measures. */
public final class Api {
  private final ObjectMapper json = new ObjectMapper();
  private final int port;
  private final String token;

  public Api(int port, String token) {
    this.port = port;
    this.token = token;
  }

  public String token() {
    return token;
  }

  public boolean isReady() throws IOException {
    return answers("/health/ready");
  }

  /** The cookie that a browser with this login is given at the path. */
  public String cookieFrom(String path) throws IOException {
    HttpURLConnection connection = open(path);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Cookie", "gatehouse_session=" + token);
    try {
      String cookie = Objects.requireNonNull(connection.getHeaderField("Set-Cookie"), path);
      return cookie.substring(0, cookie.indexOf(';'));
    } finally {
      connection.disconnect();
    }
  }

  public boolean answers(String path) throws IOException {
    HttpURLConnection connection = open(path);
    try {
      return connection.getResponseCode() == 200;
    } finally {
      connection.disconnect();
    }
  }

  public JsonNode check(String userId, String resourceId) throws IOException {
    return send(
        "POST",
        "/checks",
        Map.of("userId", userId, "resourceId", resourceId, "permission", "READ"));
  }

  /** Any answer but a success is thrown. */
  public JsonNode get(String route) throws IOException {
    HttpURLConnection connection = open("/api/v1" + route);
    connection.setRequestProperty("Authorization", "Bearer " + token);
    try (InputStream in = connection.getInputStream()) {
      return json.readTree(in.readAllBytes());
    }
  }

  /** Sends bytes as they are and anything else as JSON. Any answer but a success is thrown. */
  public JsonNode send(String method, String route, Object body) throws IOException {
    HttpURLConnection connection = open("/api/v1" + route);
    connection.setRequestMethod(method);
    connection.setRequestProperty("Authorization", "Bearer " + token);
    connection.setRequestProperty(
        "Content-Type", body instanceof byte[] ? "application/octet-stream" : "application/json");
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body instanceof byte[] bytes ? bytes : json.writeValueAsBytes(body));
    }
    try (InputStream in = connection.getInputStream()) {
      return json.readTree(in.readAllBytes());
    }
  }

  private HttpURLConnection open(String path) throws IOException {
    URL url = URI.create("http://127.0.0.1:" + port + path).toURL();
    HttpURLConnection connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(120_000);
    return connection;
  }
}
