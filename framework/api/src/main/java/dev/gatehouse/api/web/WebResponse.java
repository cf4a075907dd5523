package dev.gatehouse.api.web;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An answer. The host adds its security headers, and forbids caching unless {@code Cache-Control}
 * is set. Immutable.
 */
public final class WebResponse {
  private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
  private static final Pattern VALUE = Pattern.compile("[\\t -~]*");
  private static final Pattern FRAMING =
      Pattern.compile("(?i)Content-Length|Transfer-Encoding|Connection|Upgrade|Trailer");

  private static final Pattern TEXT_WITHOUT_CHARSET = Pattern.compile("(?i)text/[^;]*");

  private final int status;
  private final List<Map.Entry<String, String>> headers;
  private final byte[] body;

  private WebResponse(int status, List<Map.Entry<String, String>> headers, byte[] body) {
    if (status < 200 || status > 599) {
      throw new IllegalArgumentException("A status is from 200 to 599, not " + status);
    }
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  /** An answer without a body, such as 204. */
  public static WebResponse of(int status) {
    return new WebResponse(status, List.of(), new byte[0]);
  }

  public static WebResponse of(int status, String mediaType, byte[] body) {
    return new WebResponse(status, List.of(header("Content-Type", mediaType)), body.clone());
  }

  /** Text in UTF-8. A media type under {@code text/} is sent with that charset. */
  public static WebResponse of(int status, String mediaType, String body) {
    boolean unstated = TEXT_WITHOUT_CHARSET.matcher(mediaType).matches();
    return of(
        status,
        unstated ? mediaType + "; charset=utf-8" : mediaType,
        body.getBytes(StandardCharsets.UTF_8));
  }

  /** 200, with plain text. */
  public static WebResponse text(String text) {
    return of(200, "text/plain", text);
  }

  /** 200, with text that is JSON already. */
  public static WebResponse json(String json) {
    return of(200, "application/json", json);
  }

  /**
   * 303, which has a browser get this percent-encoded address. A path that starts with a slash is
   * one of the host's: its sub-path, if it has one, is put in front.
   */
  public static WebResponse redirect(String location) {
    return of(303).withHeader("Location", location);
  }

  /**
   * Adds a header, beside any of the same name.
   *
   * @throws IllegalArgumentException if the value is not printable ASCII, or the header is one that
   *     frames the message, such as {@code Content-Length}
   */
  public WebResponse withHeader(String name, String value) {
    if (!NAME.matcher(name).matches() || FRAMING.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A header's name is one word, and not Content-Length, Transfer-Encoding, Connection, Upgrade or Trailer");
    }
    List<Map.Entry<String, String>> all = new ArrayList<>(headers);
    all.add(header(name, value));
    return new WebResponse(status, List.copyOf(all), body);
  }

  private static Map.Entry<String, String> header(String name, String value) {
    if (!VALUE.matcher(value).matches()) {
      throw new IllegalArgumentException(
          "The header " + name + " must be printable ASCII on one line; percent-encode its value");
    }
    return Map.entry(name, value);
  }

  public int status() {
    return status;
  }

  /** Each header's name and value, in order. */
  public List<Map.Entry<String, String>> headers() {
    return headers;
  }

  /** A copy of the body. */
  public byte[] body() {
    return body.clone();
  }
}
