package dev.gatehouse.excel.internal.table;

import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.SheetRow;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the rows of a table that are there for its readers: totals, footnotes, headers again. */
final class FillerRows {
  private static final String TOTAL =
      "(?:grand |sub-? ?)?totals?|count|headcount|[合总小共]\\h*计|总人数|总数|人数";
  private static final String AMOUNT =
      "\\d[\\d,.]*\\h*(?:人|名|条|个|行|people|persons|employees|users|rows|records)?";
  private static final Pattern TOTAL_WORD =
      Pattern.compile(
          "(?i)(?:" + TOTAL + ")(?: (?:employees|users|staff|rows|records)|人数)?\\h*[:：]?");

  /** What a spreadsheet's subtotals are called. Without a figure beside it, it may be a name. */
  private static final Pattern SUBTOTAL =
      Pattern.compile(
          "(?i)(?:.{1,80}\\h(?:(?:sub-?)?totals?|(?:head)?count)|(?:totals?|number of)\\h.{1,80}|sum"
              + "|.{0,80}(?:[合总小]计|汇总|计数|人数))\\h*[:：]?");

  private static final Pattern FIGURE =
      Pattern.compile(
          "(?i)"
              + AMOUNT
              + "|[-—/]|\\d{1,9}\\h\\p{L}.{0,80}|.{0,40}\\d\\h*[人名].{0,40}|共\\h*"
              + AMOUNT);

  /** Words that no id starts with. */
  private static final Pattern REMARK =
      Pattern.compile(
          "(?is)(?:"
              + TOTAL
              + ")(?: \\w+)?(?:[:：]\\h*|\\h+)"
              + AMOUNT
              + "|(?:共|共计|合计|总计)\\h*"
              + AMOUNT
              + ".*"
              + "|(?:制表|填表|审核|审批|导出|打印|统计|备注|说明|注|日期|数据来源)\\p{IsHan}{0,3}\\h*[:：].*"
              + "|(?:notes?|source|date|remarks?):(?:\\h.*)?|(?:report|export|print) date(?::.*)?"
              + "|(?:generated|exported|printed|prepared|approved|report generated)(?::| by| on| at| from)(?:[:\\h].*)?"
              + "|page \\d+(?: of \\d+)?|第\\h*\\d+\\h*页.*|以下空白|end of (?:report|list|file)"
              + "|\\(\\d+ (?:rows?|行)[^)]*\\)|\\d+ rows? selected\\.?");

  private static final Pattern RULE = Pattern.compile("[-=_*+~\\h]{3,}|\\x1A");
  private static final Pattern HINT =
      Pattern.compile("(?is)[(（]?(?:required|optional|必填|选填|非必填)(?:[项)）,，:：;；.。].*)?");
  private static final Pattern LOWER_CASE = Pattern.compile("[a-z]+");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern LABEL = Pattern.compile("[\\p{Lu}\\p{Lo}][\\p{L}\\p{M}\\h:：]*");
  private static final int MAX_HEADER = 40;

  private FillerRows() {}

  /** Whether a row that starts with this id could be taken for a filler. */
  static boolean resembles(String id) {
    return isTotal(id)
        || TotalWords.mayBeTotal(id)
        || SUBTOTAL.matcher(id).matches()
        || REMARK.matcher(id).matches()
        || RULE.matcher(id).matches()
        || HINT.matcher(id).matches()
        || id.startsWith("# ");
  }

  /**
   * Whether the row is a total, a footnote, a rule or a row of hints.
   *
   * @param id the row's cell in the id column
   */
  static boolean isFiller(SheetRow row, @Nullable Cell id) {
    Cell first = null;
    for (int i = 0; first == null && i < row.cells().size(); i++) {
      first = CellQuoting.trim(row.cells().get(i).text()).isEmpty() ? null : row.cells().get(i);
    }
    String start = first == null ? "" : CellQuoting.trim(first.text());
    if (first == null || isCode(start) || !resembles(start)) {
      return false;
    }
    List<String> texts = HeaderFinder.labels(row);
    boolean hasId = id != null && !CellQuoting.trim(id.text()).isEmpty();
    boolean subtotal =
        (!hasId || first.equals(id))
            && (SUBTOTAL.matcher(start).matches() || TotalWords.mayBeTotal(start))
            && !REMARK.matcher(start).matches();
    if (subtotal || isTotal(start)) {
      return (texts.size() > 1 || isTotal(start))
          && texts.stream()
              .skip(1)
              .allMatch(FIGURE.asMatchPredicate().or(REMARK.asMatchPredicate()));
    }
    if (RULE.matcher(start).matches()) {
      return texts.stream().allMatch(RULE.asMatchPredicate().or("-"::equals).or("--"::equals));
    }
    if (HINT.matcher(start).matches()) {
      // A group may well have the id optional and the name Optional.
      return texts.stream().filter(HINT.asMatchPredicate()).count()
          > (start.charAt(0) > '~' ? 1 : 2);
    }
    return start.startsWith("# ")
        ? texts.size() == 1
        : REMARK.matcher(start).matches() && (first.equals(id) || (!hasId && texts.size() <= 3));
  }

  /** Whether the row is a count of the ids above it, which a spreadsheet puts in their column. */
  static boolean countsIds(SheetRow row) {
    List<String> texts = HeaderFinder.labels(row);
    return texts.size() == 2
        && texts.stream().anyMatch(FIGURE.asMatchPredicate())
        && texts.stream().anyMatch(SUBTOTAL.asMatchPredicate().or(FillerRows::isTotal));
  }

  private static boolean isTotal(String text) {
    return TOTAL_WORD.matcher(text).matches() || TotalWords.isTotal(text);
  }

  /**
   * Whether a row that reads like a total is a user such as {@code count}, whose figure is a value
   * like any other in its column.
   */
  static boolean isPlainId(
      SheetRow row, @Nullable Cell id, @Nullable SheetRow previous, int rowsAbove, Header header) {
    Cell figure =
        id == null || !LOWER_CASE.matcher(id.text()).matches() ? null : loneFigure(row, id);
    if (figure == null) {
      return false;
    }
    Header.Slot enabled = header.slot("enabled");
    if (enabled != null && enabled.index() == figure.column()) {
      return figure.text().equals("0") || figure.text().equals("1");
    }
    return previous == null
        || (hasFigure(previous, figure.column())
            && !figure.text().equals(String.valueOf(rowsAbove)));
  }

  /**
   * Whether the row is a total in any language: a word, and under a column of text the number of
   * rows above.
   */
  static boolean countsRows(
      SheetRow row, @Nullable Cell id, @Nullable SheetRow previous, int rowsAbove) {
    Cell figure = id == null || rowsAbove < 2 ? null : loneFigure(row, id);
    return id != null
        && figure != null
        && previous != null
        && figure.text().equals(String.valueOf(rowsAbove))
        && LABEL.matcher(id.text()).matches()
        && !hasFigure(previous, figure.column())
        && !LABEL.matcher(textAt(previous, id.column())).matches();
  }

  private static @Nullable Cell loneFigure(SheetRow row, Cell id) {
    if (row.cells().size() != 2) {
      return null;
    }
    Cell other = row.cells().get(row.cells().get(0).equals(id) ? 1 : 0);
    return DIGITS.matcher(other.text()).matches() ? other : null;
  }

  private static boolean hasFigure(SheetRow row, int column) {
    return DIGITS.matcher(textAt(row, column)).matches();
  }

  private static String textAt(SheetRow row, int column) {
    return row.cells().stream()
        .filter(cell -> cell.column() == column)
        .map(Cell::text)
        .findFirst()
        .orElse("");
  }

  /** Whether the row's known columns all hold headers, of whichever table. */
  static boolean isHeader(Header header, @Nullable Cell[] cells) {
    if (holdsData(header, cells)) {
      return false;
    }
    int words = 0;
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      String text = cell == null ? "" : CellQuoting.trim(cell.text());
      if (!text.isEmpty()) {
        if (!text.equals(header.slots().get(i).label()) && !isHeaderWord(text)) {
          return false;
        }
        words++;
      }
    }
    return words >= Math.min(2, cells.length);
  }

  private static boolean isHeaderWord(String text) {
    if (text.length() > MAX_HEADER) {
      return false;
    }
    String folded = LabelMatcher.fold(text);
    return StaffHeaders.of(text) != null
        || List.of(WorkbookTable.values()).stream().anyMatch(table -> table.column(folded) != null);
  }

  /** Most ids are like E1001 or ann.lee, and need no closer look. */
  private static boolean isCode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) <= ' ' || text.charAt(i) == ':' || text.charAt(i) > '~') {
        return false;
      }
    }
    String word = text.toLowerCase(Locale.ROOT);
    return Character.isLetterOrDigit(text.charAt(0))
        && !word.contains("total")
        && !word.endsWith("count")
        && !word.equals("sum")
        && !TotalWords.mayBeTotal(word)
        && !word.startsWith("required")
        && !word.startsWith("optional");
  }

  /** Nearly every row of data has a digit or an address, and no known header has. */
  private static boolean holdsData(Header header, @Nullable Cell[] cells) {
    for (int i = 0; i < cells.length; i++) {
      Cell cell = cells[i];
      String text = cell == null ? "" : cell.text();
      for (int at = 0; at < text.length(); at++) {
        char c = text.charAt(at);
        if ((c == '@' || (c >= '0' && c <= '9'))
            && !CellQuoting.trim(text).equals(header.slots().get(i).label())) {
          return true;
        }
      }
    }
    return false;
  }
}
