package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Locale;

/** The comparisons of RFC 7644, section 3.4.2.2. */
enum FilterOperator {
  EQ,
  NE,
  CO,
  SW,
  EW,
  GT,
  GE,
  LT,
  LE,
  PR;

  /** Whether one value compares so with the operand. Values of different types only differ. */
  boolean holds(Attribute attribute, JsonElement value, JsonPrimitive operand) {
    if (!(value instanceof JsonPrimitive given)
        || given.isString() != operand.isString()
        || given.isNumber() != operand.isNumber()) {
      return this == NE;
    }
    if (given.isNumber()) {
      return accepts(Double.compare(given.getAsDouble(), operand.getAsDouble()));
    }
    if (attribute.type() == Attribute.Type.DATE_TIME) {
      return accepts(instant(given.getAsString()).compareTo(instant(operand.getAsString())));
    }
    String text = comparable(attribute, given);
    String wanted = comparable(attribute, operand);
    return switch (this) {
      case CO -> text.contains(wanted);
      case SW -> text.startsWith(wanted);
      case EW -> text.endsWith(wanted);
      default -> accepts(text.compareTo(wanted));
    };
  }

  boolean orders() {
    return this == GT || this == GE || this == LT || this == LE;
  }

  boolean searchesText() {
    return this == CO || this == SW || this == EW;
  }

  static Instant instant(String text) {
    return OffsetDateTime.parse(text).toInstant();
  }

  private boolean accepts(int order) {
    return switch (this) {
      case EQ -> order == 0;
      case NE -> order != 0;
      case GT -> order > 0;
      case GE -> order >= 0;
      case LT -> order < 0;
      case LE -> order <= 0;
      default -> false;
    };
  }

  /** Folds letter case as the directory does, so that a filter and a unique name agree. */
  private static String comparable(Attribute attribute, JsonPrimitive value) {
    String text = value.getAsString();
    return attribute.is(Attribute.Trait.CASE_EXACT)
        ? text
        : text.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }
}
