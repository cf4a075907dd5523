package dev.gatehouse.excel.internal.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.ss.util.CellReference;

/** Compares sheet names and headers the way people read them. */
final class LabelMatcher {
  private static final int MAX_LENGTH = 200;
  private static final Pattern NOISE = Pattern.compile("[\\s\\p{Z}\\p{Cf}*_-]");
  private static final Pattern BRACKETED = Pattern.compile("(.+)\\((.+)\\)");

  private LabelMatcher() {}

  /** Without letter case, spaces, full-width forms and the star of a required column. */
  static String fold(String label) {
    String plain = Normalizer.normalize(label, Normalizer.Form.NFKC);
    return NOISE.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /**
   * The folded label, and the same without a bracket that only says "required" or translates it.
   * Any other bracket, as in "Users (old)", may well mean something else.
   */
  static List<String> readings(String label) {
    if (label.length() > MAX_LENGTH) {
      return List.of();
    }
    String folded = fold(label);
    Matcher parts = BRACKETED.matcher(folded);
    if (parts.matches()) {
      String main = parts.group(1);
      String remark = parts.group(2);
      if (Set.of("required", "optional", "必填", "选填").contains(remark) || translates(main, remark)) {
        return List.of(folded, main);
      }
    }
    return List.of(folded);
  }

  private static boolean translates(String one, String other) {
    WorkbookTable sheet = WorkbookTable.named(one);
    return (sheet != null && sheet == WorkbookTable.named(other))
        || Stream.of(WorkbookTable.values())
            .anyMatch(
                table -> {
                  Column column = table.column(one);
                  return column != null && column.equals(table.column(other));
                });
  }

  /** What a spreadsheet calls a column, counted from 0. */
  static String letter(int column) {
    return CellReference.convertNumToColString(column);
  }

  /** Texts for a message, each in quotes. */
  static String quoted(List<String> texts) {
    int limit = 30;
    return texts.stream()
            .limit(limit)
            .map(text -> '"' + brief(text) + '"')
            .collect(Collectors.joining(", "))
        + (texts.size() > limit ? " and more" : "");
  }

  /** Whether the name is one of ours with a remark, as in "Users (old)". */
  static boolean isQualifiedSheet(String name) {
    Matcher parts = BRACKETED.matcher(fold(brief(name)));
    return parts.matches() && WorkbookTable.named(parts.group(1)) != null;
  }

  /** A user's text, short enough for a message. */
  static String brief(String text) {
    int limit = 60;
    return text.codePointCount(0, text.length()) <= limit
        ? text
        : text.substring(0, text.offsetByCodePoints(0, limit)) + "…";
  }
}
