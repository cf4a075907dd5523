package dev.gatehouse.users.internal.directory;

import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a list of names as it comes from a spreadsheet, a mail or a CSV file. Line breaks and tabs
 * always part names. Commas and semicolons do unless they are part of a known or quoted name, such
 * as {@code Smith, John}. A space never does.
 */
final class PastedNames {
  private static final Pattern CELL = Pattern.compile("[^\\t\\v]+");
  private static final String SEPARATORS = ",;，；、";
  private static final String INVISIBLE = "\u200B\u200E\u200F\uFEFF";
  private static final Pattern ITEM =
      Pattern.compile(
          "\\G(?:\\h*+\"((?:[^\"]++|\"\"){0,255}+)\"\\h*+|([^%1$s]*+))(?:[%1$s]|\\z)"
              .formatted(SEPARATORS));

  private PastedNames() {}

  /** Passes on each name in order, repeats too, and leaves out blanks. */
  static void read(String text, Predicate<String> known, Consumer<String> names) {
    for (Matcher cells = CELL.matcher(text); cells.find(); ) {
      String whole = known.test(cells.group()) ? cells.group() : trim(cells.group());
      if (known.test(whole)) {
        names.accept(whole);
        continue;
      }
      for (Matcher items = ITEM.matcher(whole); items.find(); ) {
        String quoted = items.group(1);
        String name = trim(quoted == null ? items.group(2) : quoted.replace("\"\"", "\""));
        if (!name.isEmpty()) {
          names.accept(name);
        }
      }
    }
  }

  /**
   * Unlike {@link String#strip}, also takes off the no-break spaces and marks that copying adds.
   */
  private static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return Character.isSpaceChar(c) || INVISIBLE.indexOf(c) >= 0;
  }
}
