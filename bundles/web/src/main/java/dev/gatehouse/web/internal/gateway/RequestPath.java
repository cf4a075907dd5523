package dev.gatehouse.web.internal.gateway;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A path in the two readings between which all servers lie. We cannot know the application's own,
 * so a rule holds only if both readings lead to it.
 *
 * @param literal the decoded segments
 * @param loose those of a server that ignores letter case, Unicode forms, {@code ;parameters},
 *     final dots and spaces, and empty segments
 * @param text what a strategy is told: decoded, without parameters and empty segments
 */
record RequestPath(List<String> literal, List<String> loose, String text) {
  private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

  /**
   * Null if servers differ so much over the path that no rule can be trusted with it.
   *
   * @param raw as it was sent, without the query, and with one character for each byte
   */
  static @Nullable RequestPath parse(String raw, boolean lenientSlashes) {
    if (!raw.startsWith("/") || raw.indexOf('#') >= 0) {
      return null;
    }
    List<String> literal = new ArrayList<>();
    List<String> loose = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    String[] segments = raw.substring(1).split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      String segment = decode(segments[i]);
      if (segment == null) {
        return null;
      }
      String folded = fold(segment);
      boolean split = folded.indexOf('/') >= 0;
      // With both, the result depends on whether a server cuts or splits first.
      if (suspicious(folded) || (split && (!lenientSlashes || folded.indexOf(';') >= 0))) {
        return null;
      }
      literal.add(segment);
      for (String part : folded.split("/", -1)) {
        String name = beforeAny(part, ";?#");
        String bare = withoutFinalDots(name);
        if (!bare.isEmpty()) {
          loose.add(bare);
        } else if (!name.isEmpty() || (!lenientSlashes && i < segments.length - 1)) {
          return null;
        }
      }
      for (String part : beforeAny(segment, ";").split("/", -1)) {
        if (text.isEmpty() || text.charAt(text.length() - 1) != '/') {
          text.append('/');
        }
        text.append(part);
      }
    }
    return new RequestPath(literal, loose, text.toString());
  }

  /** A rule's prefix as a person writes it; null unless every server takes it for plain names. */
  static @Nullable RequestPath ofPrefix(String prefix) {
    RequestPath path =
        parse(
            new String(prefix.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1),
            false);
    if (path == null) {
      return null;
    }
    List<String> names = path.literal.stream().filter(name -> !name.isEmpty()).toList();
    return names.stream().map(RequestPath::fold).toList().equals(path.loose)
        ? new RequestPath(names, path.loose, path.text)
        : null;
  }

  private static boolean suspicious(String segment) {
    for (int i = 0; i < segment.length(); i++) {
      if (segment.charAt(i) == '\\' || Character.isISOControl(segment.charAt(i))) {
        return true;
      }
    }
    // Encoded twice, for a server that decodes twice.
    return segment.indexOf('%') >= 0 && ESCAPE.matcher(segment).find();
  }

  private static String fold(String segment) {
    if (isPlain(segment)) {
      return segment.toLowerCase(Locale.ROOT);
    }
    return Normalizer.normalize(segment, Normalizer.Form.NFKC)
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT);
  }

  /** Whether it is ASCII without escapes, as nearly all are. */
  private static boolean isPlain(String segment) {
    for (int i = 0; i < segment.length(); i++) {
      if (segment.charAt(i) == '%' || segment.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  private static String beforeAny(String text, String marks) {
    int end = 0;
    while (end < text.length() && marks.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return text.substring(0, end);
  }

  private static String withoutFinalDots(String name) {
    int end = name.length();
    while (end > 0 && (name.charAt(end - 1) == '.' || name.charAt(end - 1) == ' ')) {
      end--;
    }
    return name.substring(0, end);
  }

  /** Null unless it is percent-encoded UTF-8. */
  private static @Nullable String decode(String segment) {
    if (isPlain(segment)) {
      return segment;
    }
    ByteBuffer bytes = ByteBuffer.allocate(segment.length());
    for (int i = 0; i < segment.length(); i++) {
      char c = segment.charAt(i);

      if (c != '%') {
        bytes.put((byte) c);
      } else if (ESCAPE.matcher(segment).region(i, segment.length()).lookingAt()) {
        bytes.put((byte) HexFormat.fromHexDigits(segment, i + 1, i + 3));
        i += 2;
      } else {
        return null;
      }
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(bytes.flip()).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
