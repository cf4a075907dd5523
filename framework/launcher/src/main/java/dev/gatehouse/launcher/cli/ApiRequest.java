package dev.gatehouse.launcher.cli;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A request to a route under {@code /api/v1}. Each {@code {}} in a path takes the next value,
 * encoded: {@code ApiRequest.get("/users/{}", id).query("limit", 10)}.
 *
 * @param body a file to upload, a value to send as JSON, or null
 */
public record ApiRequest(String method, String target, @Nullable Object body) {
  public static ApiRequest get(String path, Object... values) {
    return of("GET", path, values);
  }

  public static ApiRequest post(String path, Object... values) {
    return of("POST", path, values);
  }

  public static ApiRequest put(String path, Object... values) {
    return of("PUT", path, values);
  }

  public static ApiRequest patch(String path, Object... values) {
    return of("PATCH", path, values);
  }

  public static ApiRequest delete(String path, Object... values) {
    return of("DELETE", path, values);
  }

  /** Adds a query parameter, unless its value is null. */
  public ApiRequest query(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    return new ApiRequest(
        method, target + (target.contains("?") ? '&' : '?') + name + '=' + encode(value), body);
  }

  /** Sends a record, map, list or tree as JSON. A record's null components are left out. */
  public ApiRequest json(Object value) {
    return new ApiRequest(method, target, value);
  }

  /** Sends a file's bytes. */
  public ApiRequest upload(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new CommandFailure(
          Exit.USAGE, file + (Files.exists(file) ? " is not a readable file" : " does not exist"));
    }
    return new ApiRequest(method, target, file);
  }

  private static ApiRequest of(String method, String path, Object... values) {
    String[] parts = path.split("\\{}", -1);
    if (parts.length != values.length + 1) {
      throw new IllegalArgumentException(path + " does not take " + values.length + " values");
    }
    StringBuilder target = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      String value = encode(values[i]);
      if (value.isEmpty()) {
        throw new CommandFailure(Exit.USAGE, "A name or id must not be empty");
      }
      // Bare dots would address the route above.
      target
          .append(value.matches("\\.\\.?") ? value.replace(".", "%2E") : value)
          .append(parts[i + 1]);
    }
    return new ApiRequest(method, target.toString(), null);
  }

  private static String encode(Object value) {
    return URLEncoder.encode(value.toString(), StandardCharsets.UTF_8).replace("+", "%20");
  }
}
