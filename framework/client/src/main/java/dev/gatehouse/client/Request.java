package dev.gatehouse.client;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * One request, not yet sent.
 *
 * @param target the path below the API's prefix and the query, percent-encoded
 * @param asJob whether the host is to answer with a job
 */
record Request(String method, String target, @Nullable Object body, boolean asJob) {
  private static final int LONGEST_KEY = 255;

  /** Each {@code {name}} in the template takes the next id. */
  static Request get(String template, String... ids) {
    return of("GET", template, ids);
  }

  static Request post(String template) {
    return of("POST", template);
  }

  static Request put(String template, String... ids) {
    return of("PUT", template, ids);
  }

  static Request patch(String template, String... ids) {
    return of("PATCH", template, ids);
  }

  static Request delete(String template, String... ids) {
    return of("DELETE", template, ids);
  }

  Request body(Object value) {
    return new Request(method, target, Arguments.given("body", value), asJob);
  }

  Request inBackground() {
    return new Request(method, target, body, true);
  }

  /** Adds a parameter, unless it is null. */
  Request query(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    if (!Arguments.wellFormed(value.toString())) {
      throw Arguments.invalid(name, "holds half of a surrogate pair");
    }
    String separator = target.contains("?") ? "&" : "?";
    return new Request(
        method, target + separator + name + "=" + encode(value.toString()), body, asJob);
  }

  /** Adds an id or name to match. The host would ignore an empty one, and match everything. */
  Request filter(String name, @Nullable String key) {
    if (key != null && !storable(key)) {
      throw namesNothing(name);
    }
    return query(name, key);
  }

  Request page(PageRequest page) {
    return query("cursor", Arguments.given("page", page).cursor()).query("limit", page.limit());
  }

  /** Leaves out the body, which may hold a password. */
  @Override
  public String toString() {
    return method + " " + target;
  }

  private static Request of(String method, String template, String... ids) {
    StringBuilder path = new StringBuilder();
    int next = 0;
    for (String segment : template.substring(1).split("/")) {
      path.append('/')
          .append(
              segment.startsWith("{")
                  ? segment(segment.substring(1, segment.length() - 1), ids[next++])
                  : segment);
    }
    return new Request(method, path.toString(), null, false);
  }

  private static String segment(String name, @Nullable String id) {
    String key = Arguments.given(name, id);
    // Whatever lies on the way may resolve dots, escaped or not, and so reach another route.
    if (!storable(key) || key.equals(".") || key.equals("..")) {
      throw namesNothing(name);
    }
    return encode(key);
  }

  private static boolean storable(String key) {
    return !key.isEmpty()
        && key.indexOf(0) < 0
        && Arguments.wellFormed(key)
        && key.codePointCount(0, key.length()) <= LONGEST_KEY;
  }

  private static GatehouseException namesNothing(String name) {
    return GatehouseException.forField(
        ErrorCode.NOT_FOUND,
        name,
        name + " names nothing: it is empty, too long, '.', '..' or not text");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }
}
