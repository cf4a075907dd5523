package dev.gatehouse.store.internal.db;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import org.jspecify.annotations.Nullable;

/** One rule for text on every database, applied before any of them can apply its own. */
public final class TextRules {
  /** The most characters in an ordinary column. They are UTF-16 units, as H2 counts them. */
  public static final int SHORT = 255;

  /** The most characters in a long text. As UTF-8 it still fits MariaDB's default packet. */
  public static final int LONG = 4_000_000;

  private static final int REPLACEMENT = 0xFFFD;

  private TextRules() {}

  /** Refuses a value that some database would refuse, cut short or alter. */
  public static void require(String field, @Nullable String value, int limit) {
    if (value == null) {
      return;
    }
    if (value.length() > limit) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          field,
          field + " must have at most " + limit + " characters, an emoji counting as two");
    }
    if (!wellFormed(value)) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          field,
          field + " holds a NUL character or half of a surrogate pair; remove it");
    }
  }

  /** Whether this could be a stored key. If not, there is no point in looking it up. */
  public static boolean storable(String key) {
    return key.length() <= SHORT && wellFormed(key);
  }

  /** The nearest storable text, for records that must be kept whatever they quote. */
  public static String fitted(String value, int limit) {
    if (value.length() <= limit && wellFormed(value)) {
      return value;
    }
    boolean cut = value.length() > limit;
    int end = cut ? limit - 1 : value.length();
    if (cut && Character.isHighSurrogate(value.charAt(end - 1))) {
      end--;
    }
    StringBuilder fitted = new StringBuilder();
    value
        .substring(0, end)
        .codePoints()
        .forEach(each -> fitted.appendCodePoint(allowed(each) ? each : REPLACEMENT));
    return cut ? fitted + "…" : fitted.toString();
  }

  /** A pattern for {@code LIKE ? ESCAPE '!'} that matches what starts with the prefix. */
  public static String startingWith(String prefix) {
    return prefix.replaceAll("[!%_]", "!$0") + "%";
  }

  private static boolean wellFormed(String value) {
    for (int i = 0; i < value.length(); ) {
      int each = value.codePointAt(i);
      if (!allowed(each)) {
        return false;
      }
      i += Character.charCount(each);
    }
    return true;
  }

  private static boolean allowed(int codePoint) {
    return codePoint != 0
        && (codePoint < Character.MIN_SURROGATE || codePoint > Character.MAX_SURROGATE);
  }
}
