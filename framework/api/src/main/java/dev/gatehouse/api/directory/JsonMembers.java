package dev.gatehouse.api.directory;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Splits a JSON object into its members, each with the very text that it was written in. This
 * bundle depends on no library, and an application's own members must survive digit for digit.
 */
final class JsonMembers {
  /**
   * One member.
   *
   * @param value a text or a list of texts; null for any other value
   * @param source the name, the colon and the value
   */
  record Member(String name, @Nullable Object value, String source) {
    static Member of(String name, Object value) {
      return new Member(name, value, json(name) + ":" + json(value));
    }
  }

  private static final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    Malformed() {
      super(null, null, false, false);
    }
  }

  private static final int MAX_DEPTH = 200;
  private static final Pattern LITERAL =
      Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");

  private final String text;
  private int at;

  private JsonMembers(String text) {
    this.text = text;
    // A file loaded by SQL may bring its byte order mark along.
    at = text.startsWith("\uFEFF") ? 1 : 0;
  }

  /** The members in order, or null if the text is not one JSON object. */
  static @Nullable List<Member> read(String text) {
    JsonMembers reader = new JsonMembers(text);
    try {
      reader.expect('{');
      List<Member> members = reader.members(0);
      reader.skipSpace();
      return reader.at == text.length() ? members : null;
    } catch (Malformed e) {
      return null;
    }
  }

  static String write(List<Member> members) {
    return members.stream().map(Member::source).collect(Collectors.joining(",", "{", "}"));
  }

  private List<Member> members(int depth) throws Malformed {
    List<Member> members = new ArrayList<>();
    if (take('}')) {
      return members;
    }
    do {
      expect('"');
      int start = at - 1;
      String name = string();
      expect(':');
      Object value = value(depth);
      members.add(new Member(name, value, depth == 0 ? text.substring(start, at) : ""));
    } while (take(','));
    expect('}');
    return members;
  }

  private @Nullable Object value(int depth) throws Malformed {
    if (depth > MAX_DEPTH) {
      throw new Malformed();
    }
    if (take('"')) {
      return string();
    }
    if (take('[')) {
      return texts(depth + 1);
    }
    if (take('{')) {
      members(depth + 1);
      return null;
    }
    Matcher literal = LITERAL.matcher(text).region(at, text.length());
    if (!literal.lookingAt()) {
      throw new Malformed();
    }
    at = literal.end();
    return literal.group().equals("null") ? null : literal.group();
  }

  private @Nullable List<String> texts(int depth) throws Malformed {
    List<String> texts = new ArrayList<>();
    boolean plain = true;
    if (!take(']')) {
      do {
        if (value(depth) instanceof String item) {
          texts.add(item);
        } else {
          plain = false;
        }
      } while (take(','));
      expect(']');
    }
    return plain ? List.copyOf(texts) : null;
  }

  private String string() throws Malformed {
    StringBuilder value = new StringBuilder();
    for (char c = next(); c != '"'; c = next()) {
      if (c < ' ') {
        throw new Malformed();
      }
      value.append(c == '\\' ? escaped() : c);
    }
    return value.toString();
  }

  private char escaped() throws Malformed {
    char letter = next();
    int simple = "\"\\/bfnrt".indexOf(letter);
    if (simple >= 0) {
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    int code = 0;
    for (int i = 0; i < 4; i++) {
      char digit = next();
      if (letter != 'u' || !HexFormat.isHexDigit(digit)) {
        throw new Malformed();
      }
      code = code * 16 + HexFormat.fromHexDigit(digit);
    }
    return (char) code;
  }

  private char next() throws Malformed {
    if (at == text.length()) {
      throw new Malformed();
    }
    return text.charAt(at++);
  }

  private void expect(char wanted) throws Malformed {
    if (!take(wanted)) {
      throw new Malformed();
    }
  }

  private boolean take(char wanted) {
    skipSpace();
    boolean found = at < text.length() && text.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpace() {
    while (at < text.length() && " \t\r\n".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
  }

  private static String json(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(JsonMembers::json).collect(Collectors.joining(",", "[", "]"));
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int c : value.toString().codePoints().toArray()) {
      if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
      }
    }
    return quoted.append('"').toString();
  }
}
