package dev.gatehouse.excel.internal.grid;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.DateUtil;
import org.jspecify.annotations.Nullable;

/** Turns cells into text, by one workbook's formats. */
final class CellFormatter {
  private static final MathContext SPREADSHEET_DIGITS = new MathContext(15);
  private static final double FIRST_OF_16_DIGITS = 1e15;
  private static final double DAYS_TO_YEAR_10000 = 2_958_466;
  private static final int MAX_FORMAT_LENGTH = 255;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");

  private enum Kind {
    PLAIN,
    DATE,
    OTHER
  }

  private record Format(Kind kind, int id, String code, @Nullable IdFormat dress) {}

  private final ReadBudget budget;
  private final Map<Integer, String> codes = new HashMap<>();
  private final List<Integer> formatIdOfStyle = new ArrayList<>();
  private final Map<Integer, Format> formats = new HashMap<>();
  private @Nullable DataFormatter formatter;
  private boolean from1904;
  private boolean stylesLost;
  private boolean dressesText;

  CellFormatter(ReadBudget budget) {
    this.budget = budget;
  }

  void addFormat(int id, String code) {
    budget.keep(2000);
    dressesText |= code.length() > 1 && code.contains("@");
    codes.put(id, code.length() > MAX_FORMAT_LENGTH ? "General" : code);
  }

  void addStyle(int formatId) {
    budget.keep(32);
    formatIdOfStyle.add(formatId);
  }

  /** Says that the list of styles broke off, so that nobody knows how the rest show a number. */
  void loseStyles() {
    stylesLost = true;
  }

  void countDaysFrom1904(boolean from1904) {
    this.from1904 = from1904;
  }

  Cell cell(int column, double value, int style) {
    if (!Double.isFinite(value)) {
      return Cell.of(column, Cell.Type.ERROR, "#NUM!");
    }
    boolean rounded = Math.abs(value) >= FIRST_OF_16_DIGITS;
    boolean whole = value == Math.rint(value);
    String plain =
        whole && !rounded
            ? Long.toString((long) value)
            : new BigDecimal(value, SPREADSHEET_DIGITS).stripTrailingZeros().toPlainString();
    if (rounded) {
      return Cell.of(column, Cell.Type.ROUNDED, plain);
    }
    if (stylesLost && style > 0 && style >= formatIdOfStyle.size()) {
      return Cell.malformed(column);
    }
    Format format = formatOf(style);
    String id =
        format.dress() != null && whole && value >= 0 ? format.dress().show((long) value) : null;
    if (id != null) {
      return Cell.of(column, id);
    }
    return switch (format.kind()) {
      case PLAIN -> Cell.of(column, plain);
      case OTHER -> new Cell(column, Cell.Type.VALUE, plain, shown(value, format, plain));
      case DATE ->
          value >= 0 && value < DAYS_TO_YEAR_10000
              ? Cell.of(column, Cell.Type.DATE, date(value))
              : Cell.of(column, plain);
    };
  }

  Cell cell(int column, String text, int style) {
    IdFormat dress = dressesText ? formatOf(style).dress() : null;
    return Cell.of(column, dress == null ? text : dress.show(text));
  }

  private Format formatOf(int style) {
    int formatId = style >= 0 && style < formatIdOfStyle.size() ? formatIdOfStyle.get(style) : 0;
    return formats.computeIfAbsent(formatId, this::classify);
  }

  private Format classify(int id) {
    String code = codes.get(id);
    if (code == null) {
      // Excel leaves out the codes of the date formats that are built in for East Asian locales.
      if ((id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
        return new Format(Kind.DATE, id, "", null);
      }
      code = BuiltinFormats.getBuiltinFormat(id);
    }
    if (code == null
        || code.equals("@")
        || code.equalsIgnoreCase("General")
        || code.startsWith("reserved")) {
      return new Format(Kind.PLAIN, id, "", null);
    }
    String bare = LITERALS.matcher(code).replaceAll("").split(";", -1)[0];
    boolean date = DateUtil.isADateFormat(id, code) || bare.matches("(?i)[^0#]*(yy|d|h)[^0#]*");
    // POI takes the letters of "US$"0 for those of a date.
    boolean money = code.contains("$\"") && bare.matches("[-#,.() 0]*0[-#,.() 0]*");
    return new Format(date && !money ? Kind.DATE : Kind.OTHER, id, code, new IdFormat(code));
  }

  private String shown(double value, Format format, String plain) {
    if (formatter == null) {
      formatter = new DataFormatter(Locale.US);
    }
    try {
      return formatter.formatRawCellContents(value, format.id(), format.code()).strip();
    } catch (RuntimeException e) {
      // A spreadsheet, too, shows the bare number under a format that it cannot parse.
      return plain;
    }
  }

  private String date(double days) {
    LocalDateTime moment = DateUtil.getLocalDateTime(days, from1904, true);
    String time = DateTimeFormatter.ISO_LOCAL_TIME.format(moment.truncatedTo(ChronoUnit.SECONDS));
    if (days < 1) {
      return time;
    }
    boolean midnight = moment.toLocalTime().equals(LocalTime.MIDNIGHT);
    return moment.toLocalDate() + (midnight ? "" : " " + time);
  }
}
