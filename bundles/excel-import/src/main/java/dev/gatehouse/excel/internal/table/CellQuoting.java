package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.directory.RoleForGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How values are written in cells. A value that would be trimmed, split or taken for something else
 * is quoted: {@code \"like this"}, with its own quotes doubled.
 */
public final class CellQuoting {
  /** A cell that keeps the stored value. */
  public static final String KEEP = "\\";

  /** Follows a group's role that its subgroups get too. */
  private static final String DESCEND = "/*";

  private static final String OPEN = "\\\"";
  private static final Pattern SCIENTIFIC = Pattern.compile("\\d([.,]\\d+)?E\\+\\d{2,3}");
  private static final Set<String> ERRORS =
      Set.of(
          "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!");

  private CellQuoting() {}

  /** The cell for a stored value. */
  public static String cell(@Nullable String value) {
    if (value == null || value.isEmpty()) {
      return "";
    }
    return needsQuotes(value) ? quoted(value) : value;
  }

  /** The cell for an id, which must not make its row look like a total or a footnote. */
  public static String idCell(String id) {
    return FillerRows.resembles(id) ? quoted(id) : cell(id);
  }

  public static String cell(List<String> ids) {
    return ids.stream().map(CellQuoting::item).collect(Collectors.joining(";"));
  }

  public static String rolesCell(List<RoleForGroup> roles) {
    return roles.stream()
        .map(role -> item(role.roleId()) + (role.descend() ? DESCEND : ""))
        .collect(Collectors.joining(";"));
  }

  private static String item(String id) {
    boolean quote =
        id.isEmpty()
            || needsQuotes(id)
            || id.endsWith(DESCEND)
            || id.chars().anyMatch(CellQuoting::isSeparator);
    return quote ? quoted(id) : id;
  }

  private static boolean needsQuotes(String value) {
    return value.equals(KEEP)
        || value.startsWith(OPEN)
        || trim(value).length() < value.length()
        || isError(value)
        || isScientific(value);
  }

  private static String quoted(String value) {
    return OPEN + value.replace("\"", "\"\"") + '"';
  }

  /** The value of a trimmed cell or list item. */
  static String value(String text) {
    return quotedEnd(text, 0) == text.length()
        ? text.substring(OPEN.length(), text.length() - 1).replace("\"\"", "\"")
        : text;
  }

  /** A list item of a group's roles. */
  static RoleForGroup role(String item) {
    boolean descend = item.endsWith(DESCEND);
    String id = descend ? trim(item.substring(0, item.length() - DESCEND.length())) : item;
    return new RoleForGroup(value(id), descend);
  }

  /** The trimmed items of a list, still in their quotes. Empty ones are dropped. */
  static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    int start = 0;
    while (start < text.length()) {
      if (isSpace(text.charAt(start)) || isSeparator(text.charAt(start))) {
        start++;
        continue;
      }
      int end = Math.max(start, quotedEnd(text, start));
      while (end < text.length() && !isSeparator(text.charAt(end))) {
        end++;
      }
      items.add(trim(text.substring(start, end)));
      start = end;
    }
    return items;
  }

  /** Where a quoted value that starts here ends, or -1 if there is none. */
  private static int quotedEnd(String text, int start) {
    if (!text.startsWith(OPEN, start)) {
      return -1;
    }
    int quote = text.indexOf('"', start + OPEN.length());
    while (quote >= 0 && text.startsWith("\"", quote + 1)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote < 0 ? -1 : quote + 1;
  }

  /** Also drops the no-break, full-width and zero-width spaces that pasting leaves. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** What a spreadsheet writes into a CSV for a failed formula. */
  static boolean isError(String text) {
    return text.startsWith("#") && ERRORS.contains(text);
  }

  /** What a spreadsheet writes into a CSV for a long number. */
  static boolean isScientific(String text) {
    return text.indexOf('+') > 1 && SCIENTIFIC.matcher(text).matches();
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
  }

  private static boolean isSeparator(int c) {
    return c == ';' || c == '；' || c == '\n';
  }
}
