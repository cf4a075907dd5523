package dev.gatehouse.excel.internal.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Streams one sheet of an .xlsx. Rows and cells without an address follow the one before. */
final class XlsxSheet {
  private static final int MAX_COLUMNS = 16_384;

  /** As far as LibreOffice's largest sheets go. */
  private static final int MAX_ROW = 1 << 24;

  private static final Pattern AREA =
      Pattern.compile("(\\$?[A-Za-z]{1,3}\\$?\\d{1,8}):(\\$?[A-Za-z]{1,3}\\$?\\d{1,8})");

  /** What follows the cells and their merges in a sheet, and holds nothing that is read. */
  private static final Set<String> TRAILERS =
      Set.of(
          "conditionalFormatting",
          "dataValidations",
          "hyperlinks",
          "printOptions",
          "pageMargins",
          "pageSetup",
          "headerFooter",
          "drawing",
          "extLst");

  private final XmlPart xml;
  private final SharedStrings strings;
  private final CellFormatter numbers;
  private final boolean calculatedOnLoad;
  private final boolean lenient;

  /** The row in the address of the last cell that was read, or 0. */
  private int addressedRow;

  private boolean hadData;
  private boolean inTrailer;

  XlsxSheet(
      XmlPart xml,
      SharedStrings strings,
      CellFormatter numbers,
      boolean calculatedOnLoad,
      boolean lenient) {
    this.lenient = lenient;
    this.xml = xml;
    this.strings = strings;
    this.numbers = numbers;
    this.calculatedOnLoad = calculatedOnLoad;
  }

  void read(SheetSink.Rows rows) throws XMLStreamException, IOException {
    try {
      if (readRows(rows)) {
        xml.drain();
      }
    } catch (XMLStreamException e) {
      if (!lenient || !hadData || !(inTrailer || xml.lacksOnlyItsEnd(e))) {
        throw e;
      }
      xml.drain();
    }
    rows.end();
  }

  /** False if the rest of the sheet was not wanted. */
  private boolean readRows(SheetSink.Rows rows) throws XMLStreamException, IOException {
    int number = 0;
    boolean wanted = true;
    while (wanted && xml.next()) {
      if (xml.depth() == 2) {
        hadData |= xml.name().equals("sheetData");
        inTrailer = TRAILERS.contains(xml.name());
      }
      if (xml.depth() == 3 && xml.name().equals("row")) {
        int declared = xml.number("r", number + 1);
        boolean hidden = xml.flag("hidden");
        List<Cell> cells = cells();
        int next = lenient && addressedRow > 0 ? addressedRow : declared;
        if (next <= (lenient ? 0 : number) || next > MAX_ROW) {
          throw UnreadableFile.damaged("row " + next + " cannot follow row " + number);
        }
        number = next;
        wanted = cells.isEmpty() || rows.row(new SheetRow(number, hidden, cells));
      } else if (xml.name().equals("mergeCell")) {
        Matcher area = AREA.matcher(String.valueOf(xml.attribute("ref")));
        if (area.matches()) {
          rows.merged(
              rowOf(area.group(1)),
              rowOf(area.group(2)),
              columnOf(area.group(1)),
              columnOf(area.group(2)));
        }
      }
    }
    return wanted;
  }

  private List<Cell> cells() throws XMLStreamException, IOException {
    List<Cell> cells = new ArrayList<>();
    int outer = xml.depth();
    int column = -1;
    addressedRow = 0;
    long characters = 0;
    while (xml.nextWithin(outer)) {
      if (xml.name().equals("c")) {
        String address = xml.attribute("r");
        int addressed = address == null ? -1 : columnOf(address);
        column = addressed < 0 ? column + 1 : addressed;
        addressedRow = lenient && address != null ? rowOf(address) : 0;
        if ((column >= MAX_COLUMNS && !lenient) || cells.size() >= MAX_COLUMNS) {
          throw UnreadableFile.damaged("a cell lies outside the sheet");
        }
        Cell cell = cell(column);
        if (cell != null && column < MAX_COLUMNS) {
          cells.add(cell);
          xml.foundValue();
          characters += cell.text().length();
          XmlPart.checkRun(characters);
        }
      }
    }
    return cells;
  }

  private static int columnOf(String address) {
    int column = 0;
    int start = address.startsWith("$") ? 1 : 0;
    for (int i = start;
        i < Math.min(address.length(), start + 4) && address.charAt(i) >= 'A';
        i++) {
      column = column * 26 + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
    }
    return column - 1;
  }

  private static int rowOf(String address) {
    return XmlPart.wholeNumber(address.replaceFirst("^\\D+", ""), 0);
  }

  private @Nullable Cell cell(int column) throws XMLStreamException, IOException {
    String type = Objects.requireNonNullElse(xml.attribute("t"), "n");
    int style = xml.number("s", 0);
    String value = null;
    String inline = null;
    boolean formula = false;
    int outer = xml.depth();
    while (xml.nextWithin(outer)) {
      switch (xml.name()) {
        case "v" -> value = xml.text();
        case "is" -> inline = xml.richText();
        default -> formula |= xml.name().equals("f");
      }
    }
    if (inline != null) {
      return text(column, inline, style);
    }
    if (formula && lacksResult(type, value)) {
      return Cell.of(column, Cell.Type.UNCALCULATED, "#N/A");
    }
    if (value == null || value.isEmpty()) {
      return null;
    }
    return switch (type) {
      case "s" -> {
        String shared = strings.get(XmlPart.wholeNumber(value, -1));
        yield shared == null ? Cell.malformed(column) : text(column, shared, style);
      }
      case "n" -> number(column, value.strip(), style);
      case "b" ->
          switch (value.strip().toLowerCase(Locale.ROOT)) {
            case "1", "true" -> Cell.of(column, true);
            case "0", "false" -> Cell.of(column, false);
            default -> Cell.malformed(column);
          };
      case "e" -> Cell.of(column, Cell.Type.ERROR, value);
      case "d" ->
          Cell.of(
              column,
              Cell.Type.DATE,
              value.replaceFirst("T00:00:00(\\.0+)?Z?$", "").replace('T', ' '));
      default -> text(column, XlsxEscapes.decode(value), style);
    };
  }

  /** Libraries that cannot calculate store nothing, or 0 and a request to calculate on load. */
  private boolean lacksResult(String type, @Nullable String value) {
    return value == null
        || (value.isEmpty() && !type.equals("str"))
        || (calculatedOnLoad && type.equals("n") && value.equals("0"));
  }

  /** Java would also take 12D, and hexadecimal. */
  private @Nullable Cell number(int column, String value, int style) {
    if (value.isEmpty()) {
      return null;
    }
    try {
      return value.charAt(value.length() - 1) > '9' || value.indexOf('x') > 0
          ? Cell.malformed(column)
          : numbers.cell(column, Double.parseDouble(value), style);
    } catch (NumberFormatException e) {
      return Cell.malformed(column);
    }
  }

  private @Nullable Cell text(int column, String text, int style) {
    if (lenient && text.indexOf(RepairingXmlReader.LOST) >= 0) {
      return Cell.malformed(column);
    }
    return text.isEmpty() ? null : numbers.cell(column, text, style);
  }
}
