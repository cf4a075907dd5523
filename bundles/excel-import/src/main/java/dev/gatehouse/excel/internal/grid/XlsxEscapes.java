package dev.gatehouse.excel.internal.grid;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code _xHHHH_} escapes by which an .xlsx holds characters that XML cannot. */
public final class XlsxEscapes {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** With a pattern's code points, the surrogate class matches only halves that stand alone. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\x{FFFE}\\x{FFFF}\\p{Cs}]|_(?=x\\p{XDigit}{4})");

  private XlsxEscapes() {}

  static String decode(String text) {
    if (!text.contains("_x")) {
      return text;
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    String.valueOf((char) Integer.parseInt(found.group(1), 16))));
  }

  public static String encode(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(found -> String.format("_x%04X_", (int) found.group().charAt(0)));
  }
}
