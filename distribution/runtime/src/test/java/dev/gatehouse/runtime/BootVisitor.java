package dev.gatehouse.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Someone who calls an application, with cookies of their own. */
final class BootVisitor {
  private static final Pattern CSRF = Pattern.compile("name=\"_csrf\"[^>]*value=\"([^\"]+)\"");

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .build();
  private final Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
  private final URI url;

  BootVisitor(URI url) {
    this.url = url;
  }

  BootVisitor header(String name, String value) {
    headers.put(name, value);
    return this;
  }

  BootVisitor bearer(String token) {
    return header("Authorization", "Bearer " + token);
  }

  BootVisitor basic(String name, String password) {
    return header(
        "Authorization",
        "Basic " + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8)));
  }

  /** Whether the login form let them in. */
  boolean logIn(String name, String password) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        send(
            "POST",
            "/login",
            "username="
                + URLEncoder.encode(name, UTF_8)
                + "&password="
                + password
                + "&_csrf="
                + csrf());
    assertEquals(302, answer.statusCode());
    return !answer.headers().firstValue("Location").orElseThrow().endsWith("?error");
  }

  /** The token that the login page holds for this session's forms. */
  String csrf() throws IOException, InterruptedException {
    String page = send("GET", "/login", "").body();
    Matcher token = CSRF.matcher(page);
    assertTrue(page, token.find());
    return token.group(1);
  }

  int get(String path) throws IOException, InterruptedException {
    return send("GET", path, "").statusCode();
  }

  HttpResponse<String> send(String method, String path, String form)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url.resolve(path))
            .timeout(BootApplication.TIMEOUT)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .method(method, HttpRequest.BodyPublishers.ofString(form));
    headers.forEach(request::header);
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
