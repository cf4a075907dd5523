package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import dev.gatehouse.sample.scim.Attribute.Type;
import java.math.BigDecimal;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads filters and patch paths (RFC 7644, sections 3.4.2.2 and 3.5.2). It also takes two forms
 * that Microsoft's clients send and the grammar lacks, which is why no library does this: a value
 * without quotes, and {@code emails[type eq "work"].value eq "x"}.
 */
final class FilterParser {
  static final int MAX_LENGTH = 16_384;
  static final int MAX_DEPTH = 32;

  private static final String DELIMITERS = "()[]\"";
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,3})?");

  /** Finds the attributes that a path leads through, or gives null. */
  @FunctionalInterface
  interface Scope {
    @Nullable List<Attribute> resolve(String path);
  }

  private final String text;
  private final Function<String, ScimException> refusal;
  private int position;
  private int depth;
  private boolean inBrackets;

  private FilterParser(String text, Function<String, ScimException> refusal) {
    if (text.length() > MAX_LENGTH) {
      throw refusal.apply("A filter or a path may have " + MAX_LENGTH + " characters at most");
    }
    this.text = text;
    this.refusal = refusal;
  }

  static Filter filter(String text, Scope scope) {
    FilterParser parser = new FilterParser(text, ScimException::invalidFilter);
    Filter filter = parser.or(scope);
    parser.requireEnd();
    return filter;
  }

  static PatchPath path(String text, ResourceType type) {
    FilterParser parser = new FilterParser(text, ScimException::invalidPath);
    List<Attribute> steps = parser.attribute(parser.word("an attribute"), type::resolve);
    Filter filter = parser.take('[') ? parser.bracketed(steps) : null;
    List<Attribute> below =
        filter != null && parser.take('.')
            ? parser.attribute(parser.word("an attribute"), inside(steps))
            : List.of();
    parser.requireEnd();
    return new PatchPath(steps, filter, below);
  }

  private Filter or(Scope scope) {
    if (depth++ > MAX_DEPTH) {
      throw refusal.apply("A filter may be nested " + MAX_DEPTH + " deep at most");
    }
    List<Filter> alternatives = new ArrayList<>();
    do {
      List<Filter> parts = new ArrayList<>();
      do {
        parts.add(term(scope));
      } while (takeWord("and"));
      alternatives.add(parts.size() == 1 ? parts.get(0) : new Filter.And(parts));
    } while (takeWord("or"));
    depth--;
    return alternatives.size() == 1 ? alternatives.get(0) : new Filter.Or(alternatives);
  }

  private Filter term(Scope scope) {
    boolean negated = takeWord("not");
    if (take('(')) {
      Filter inner = or(scope);
      require(')');
      return negated ? new Filter.Not(inner) : inner;
    }
    if (negated) {
      throw expected("(");
    }
    List<Attribute> path = attribute(word("an attribute"), scope);
    if (inBrackets || !take('[')) {
      return comparison(path);
    }
    Filter condition = bracketed(path);
    if (take('.')) {
      condition =
          new Filter.And(
              List.of(condition, comparison(attribute(word("an attribute"), inside(path)))));
    }
    return new Filter.AnyValue(path, condition);
  }

  private Filter bracketed(List<Attribute> path) {
    inBrackets = true;
    Filter condition = or(inside(path));
    inBrackets = false;
    require(']');
    return condition;
  }

  private Filter comparison(List<Attribute> named) {
    FilterOperator operator =
        Stream.of(FilterOperator.values())
            .filter(each -> takeWord(each.name()))
            .findFirst()
            .orElseThrow(() -> expected("eq, ne, co, sw, ew, gt, ge, lt, le or pr"));
    if (operator == FilterOperator.PR) {
      return new Filter.Comparison(named, operator, JsonNull.INSTANCE);
    }
    List<Attribute> path = new ArrayList<>(named);
    if (last(path).type() == Type.COMPLEX) {
      Attribute value = last(path).child("value");
      if (value == null) {
        throw refusal.apply(
            Filter.dotted(path) + " cannot be compared; name one of its sub-attributes");
      }
      path.add(value);
    }
    JsonElement operand = operand(last(path).type());
    if (!fits(last(path).type(), operator, operand)) {
      throw refusal.apply(
          ScimException.quoted(Filter.dotted(path))
              + " cannot be compared by "
              + operator.name().toLowerCase(Locale.ROOT)
              + " with the value that ends at character "
              + position);
    }
    return new Filter.Comparison(path, operator, operand);
  }

  private JsonElement operand(Type type) {
    boolean quoted = take('"');
    String value = quoted ? restOfString() : word("a value");
    boolean open = !quoted && type == Type.ANY;
    if (!quoted && value.equalsIgnoreCase("null")) {
      return JsonNull.INSTANCE;
    }
    if ((open || type == Type.BOOLEAN) && value.matches("(?i)true|false")) {
      return new JsonPrimitive(Boolean.parseBoolean(value));
    }
    return open && NUMBER.matcher(value).matches()
        ? new JsonPrimitive(new BigDecimal(value))
        : new JsonPrimitive(value);
  }

  private static boolean fits(Type type, FilterOperator operator, JsonElement operand) {
    if (!(operand instanceof JsonPrimitive value) || value.isBoolean()) {
      return operator == FilterOperator.EQ || operator == FilterOperator.NE;
    }
    return switch (type) {
      case BOOLEAN -> false;
      case BINARY -> !operator.orders();
      case DATE_TIME -> !operator.searchesText() && isInstant(value.getAsString());
      default -> value.isString() || !operator.searchesText();
    };
  }

  private static boolean isInstant(String text) {
    try {
      FilterOperator.instant(text);
      return true;
    } catch (DateTimeParseException e) {
      return false;
    }
  }

  private String restOfString() {
    int start = position - 1;
    while (position < text.length() && text.charAt(position) != '"') {
      position += text.charAt(position) == '\\' ? 2 : 1;
    }
    position = Math.min(position, text.length());
    require('"');
    try {
      return ScimJson.strict(text.substring(start, position)).getAsString();
    } catch (JsonParseException e) {
      throw refusal.apply(
          "The text at character " + (start + 1) + " is no JSON string; write a backslash as \\\\");
    }
  }

  private List<Attribute> attribute(String path, Scope scope) {
    List<Attribute> steps = scope.resolve(path);
    if (steps == null) {
      throw refusal.apply(
          "There is no attribute " + ScimException.quoted(path) + "; /Schemas lists them");
    }
    return steps;
  }

  private static Scope inside(List<Attribute> path) {
    return names -> ResourceType.below(last(path), names);
  }

  private static Attribute last(List<Attribute> path) {
    return path.get(path.size() - 1);
  }

  private String word(String what) {
    String word = peekWord();
    if (word.isEmpty()) {
      throw expected(what);
    }
    position += word.length();
    return word;
  }

  private boolean takeWord(String word) {
    boolean found = peekWord().equalsIgnoreCase(word);
    position += found ? word.length() : 0;
    return found;
  }

  private String peekWord() {
    skipSpaces();
    int end = position;
    while (end < text.length()
        && !Character.isWhitespace(text.charAt(end))
        && DELIMITERS.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return text.substring(position, end);
  }

  private boolean take(char wanted) {
    skipSpaces();
    boolean found = position < text.length() && text.charAt(position) == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private void require(char wanted) {
    if (!take(wanted)) {
      throw expected(String.valueOf(wanted));
    }
  }

  private void requireEnd() {
    skipSpaces();
    if (position < text.length()) {
      throw expected("the end");
    }
  }

  private void skipSpaces() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
  }

  private ScimException expected(String what) {
    return refusal.apply("Expected " + what + " at character " + (position + 1));
  }
}
