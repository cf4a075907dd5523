package dev.gatehouse.web.internal.route;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A route's path, such as {@code /users/{id}} or {@code /files/{rest...}}. */
public final class PathTemplate {
  private static final Pattern LITERAL = Pattern.compile("(?!\\.\\.?$)[^{}*?#%;\\\\\\s\\p{Cc}]+");
  private static final Pattern VARIABLE = Pattern.compile("\\{\\w+}");
  private static final Pattern REST = Pattern.compile("\\{\\w+\\.\\.\\.}");

  private final String text;
  private final String shape;

  /** The segments before any rest. */
  private final List<String> fixed;

  private final @Nullable String restName;

  /** Throws {@code INVALID}, saying what a path looks like, unless this is one. */
  public PathTemplate(String text) {
    this.text = text;
    if (!text.startsWith("/")) {
      throw malformed("must start with /");
    }
    List<String> all = List.of(text.substring(1).split("/", -1));
    String last = all.get(all.size() - 1);
    restName = REST.matcher(last).matches() ? last.substring(1, last.length() - 4) : null;
    fixed = restName == null ? all : all.subList(0, all.size() - 1);
    Set<String> variables = new HashSet<>(Set.of("{" + restName + "}"));
    for (int i = 0; i < fixed.size(); i++) {
      String segment = fixed.get(i);
      if (VARIABLE.matcher(segment).matches()) {
        if (!variables.add(segment)) {
          throw malformed("has the variable " + segment + " twice");
        }
      } else if (!LITERAL.matcher(segment).matches()
          && !(segment.isEmpty() && i == all.size() - 1)) {
        throw malformed(
            "has the segment \""
                + segment
                + "\". Each is plain text, a variable such as {id}, or at the end {rest...}");
      }
    }
    shape =
        fixed.stream()
                .map(segment -> isVariable(segment) ? "/1" : "/0" + segment)
                .collect(Collectors.joining())
            + (restName == null ? "" : "/2");
  }

  /** Splits a path as it was sent, and decodes after that, so that an id may hold a slash. */
  public static List<String> segments(String rawPath) {
    String[] segments = rawPath.substring(1).split("/", -1);
    return rawPath.indexOf('%') < 0
        ? List.of(segments)
        : Stream.of(segments).map(PathTemplate::decode).toList();
  }

  /** Equal for paths that match alike. It orders literals before variables, from left to right. */
  public String shape() {
    return shape;
  }

  public boolean hasRest() {
    return restName != null;
  }

  /** The values of the variables, or null if the path is another. */
  public @Nullable Map<String, String> match(List<String> segments) {
    if (!fitsLength(segments.size()) || !fitsFixed(segments)) {
      return null;
    }
    Map<String, String> variables = new HashMap<>();
    for (int i = 0; i < fixed.size(); i++) {
      String expected = fixed.get(i);
      if (isVariable(expected)) {
        variables.put(expected.substring(1, expected.length() - 1), segments.get(i));
      }
    }
    if (restName != null) {
      List<String> rest = segments.subList(fixed.size(), segments.size());
      String joined = String.join("/", rest);
      // Joined, an escaped separator could not be told from a real one, and might hide a "..".
      if (joined.startsWith("/")
          || rest.stream().anyMatch(part -> part.contains("/") || part.contains("\\"))) {
        return null;
      }
      variables.put(restName, joined);
    }
    return variables;
  }

  /** Whether some path could be meant for both. */
  public boolean overlaps(PathTemplate other) {
    int longer = Math.max(fixed.size(), other.fixed.size());
    if (!fitsLength(longer) || !other.fitsLength(longer)) {
      return false;
    }
    for (int i = 0; i < Math.min(fixed.size(), other.fixed.size()); i++) {
      String one = fixed.get(i);
      String two = other.fixed.get(i);
      if (!one.equals(two)
          && !(isVariable(one) && !two.isEmpty())
          && !(isVariable(two) && !one.isEmpty())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return text;
  }

  private boolean fitsFixed(List<String> segments) {
    for (int i = 0; i < fixed.size(); i++) {
      String expected = fixed.get(i);
      if (isVariable(expected) ? segments.get(i).isEmpty() : !expected.equals(segments.get(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean fitsLength(int segments) {
    return restName == null ? segments == fixed.size() : segments >= fixed.size();
  }

  private GatehouseException malformed(String complaint) {
    return new GatehouseException(ErrorCode.INVALID, "The path " + text + " " + complaint);
  }

  private static boolean isVariable(String segment) {
    return segment.startsWith("{");
  }

  private static String decode(String segment) {
    try {
      return URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new GatehouseException(
          ErrorCode.INVALID, "The path has a malformed % escape", "path", e);
    }
  }
}
