package dev.gatehouse.it.gateway;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Plays a browser: it follows redirects, and keeps cookies by host name, whatever the port. It
 * writes to the socket itself, so that a path goes out exactly as given and every name is
 * 127.0.0.1.
 */
public final class Visitor {
  /** An answer, and the address that gave it. */
  public record Page(String url, int status, Map<String, String> headers, String body) {
    public Page expect(int expected) {
      assertEquals(toString(), expected, status);
      return this;
    }

    public String header(String name) {
      return headers.get(name);
    }
  }

  private static final Pattern URL = Pattern.compile("(https?)://(([^/:]+)(?::(\\d+))?)(/.*)");

  private final Map<String, Map<String, String>> jars = new HashMap<>();
  private final Map<String, String> headers = new TreeMap<>(Map.of("Accept", "text/html"));
  private @Nullable URI verifier;

  /** Also plays the proxy of every site but Gatehouse itself, by asking this address. */
  public Visitor through(URI verifier) {
    this.verifier = verifier;
    return this;
  }

  public Visitor with(String header, String value) {
    headers.put(header, value);
    return this;
  }

  public Map<String, String> cookies(String hostName) {
    return jars.computeIfAbsent(hostName, name -> new LinkedHashMap<>());
  }

  /** Logs in as the login page does, and returns the login's token. */
  public String logIn(HostRule host, String userName, String password) {
    Api.Response login =
        host.anonymous()
            .post("/sessions", Map.of("userName", userName, "password", password, "cookie", true));
    login.expect(201);
    login.headers().allValues("Set-Cookie").forEach(cookie -> keep("127.0.0.1", cookie));
    return cookies("127.0.0.1").get("gatehouse_session");
  }

  public Page open(String url) {
    Page page = send("GET", url);
    for (int hops = 0; page.status() == 302; hops++) {
      assertTrue("Redirected in a circle: " + page, hops < 10);
      page = send("GET", page.header("Location"));
    }
    return page;
  }

  /** One request, without following a redirect. */
  public Page send(String method, String url) {
    Matcher parts = URL.matcher(url);
    assertTrue(url, parts.matches());
    Map<String, String> sent = new TreeMap<>(Map.of("Host", parts.group(2)));
    sent.put(
        "Cookie",
        cookies(parts.group(3)).entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining("; ")));
    sent.putAll(headers);
    Page page;
    if (verifier == null || verifier.getAuthority().equals(parts.group(2))) {
      page = exchange(url, Integer.parseInt(parts.group(4)), method + " " + parts.group(5), sent);
    } else {
      sent.putIfAbsent("X-Forwarded-Method", method);
      sent.putIfAbsent("X-Forwarded-Proto", parts.group(1));
      sent.putIfAbsent("X-Forwarded-Host", parts.group(2));
      sent.putIfAbsent("X-Forwarded-Uri", parts.group(5));
      page = exchange(url, verifier.getPort(), "GET " + verifier.getRawPath(), sent);
    }
    if (page.header("Set-Cookie") != null) {
      keep(parts.group(3), page.header("Set-Cookie"));
    }
    return page;
  }

  private void keep(String hostName, String cookie) {
    String[] parts = cookie.split("[=;]", 3);
    cookies(hostName).put(parts[0], parts[1]);
  }

  private static Page exchange(String url, int port, String line, Map<String, String> headers) {
    StringBuilder request = new StringBuilder(line + " HTTP/1.0\r\n");
    headers.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout((int) Run.TIMEOUT.toMillis());
      socket.getOutputStream().write((request + "\r\n").getBytes(StandardCharsets.UTF_8));
      String[] answer =
          new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
              .split("\r\n\r\n", 2);
      Map<String, String> received = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      answer[0]
          .lines()
          .skip(1)
          .map(header -> header.split(":", 2))
          .forEach(header -> received.put(header[0], header[1].strip()));
      return new Page(url, Integer.parseInt(answer[0].split(" ")[1]), received, answer[1]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
