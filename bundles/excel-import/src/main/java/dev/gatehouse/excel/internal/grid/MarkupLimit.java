package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.HashSet;
import java.util.Set;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the markup of one workbook that carries no data. The parser keeps every name it has met,
 * so endless names would fill the heap; and endless elements would keep other imports waiting.
 */
final class MarkupLimit {
  /** Room for some 10,000 names, where a workbook uses a few hundred. */
  private static final int MAX_NAME_BYTES = 1 << 20;

  private static final int BYTES_PER_NAME = 64;

  /** A million formatted rows of 20 blank cells pass. */
  private static final int MAX_BLANK_CELLS = 32_000_000;

  /** No other element comes in such numbers, so each counts as this many blank cells. */
  private static final int OTHER_ELEMENT = 8;

  /** The blank cells that each value makes up for. */
  private static final int PER_VALUE = 512;

  private final Set<String> names = new HashSet<>();
  private long nameBytes;
  private int blankCells;

  /** Counts the element that the parser has just started. */
  void element(XMLStreamReader xml) {
    String name = xml.getLocalName();
    name(name);
    name(xml.getPrefix());
    for (int i = xml.getAttributeCount() - 1; i >= 0; i--) {
      name(xml.getAttributeLocalName(i));
    }
    for (int i = xml.getNamespaceCount() - 1; i >= 0; i--) {
      name(xml.getNamespacePrefix(i));
      name(xml.getNamespaceURI(i));
    }
    blankCells += name.equals("c") ? 1 : OTHER_ELEMENT;
    if (blankCells > MAX_BLANK_CELLS) {
      throw refusal("millions of blank cells or other elements without a value");
    }
  }

  void name(@Nullable String name) {
    if (name != null && !name.isEmpty() && !names.contains(name)) {
      names.add(name);
      nameBytes += BYTES_PER_NAME + 2L * name.length();
      if (nameBytes > MAX_NAME_BYTES) {
        throw refusal("more or longer XML names than any spreadsheet writes");
      }
    }
  }

  /** Notes a cell or a shared string that holds something. */
  void value() {
    blankCells = Math.max(0, blankCells - PER_VALUE);
  }

  private static GatehouseException refusal(String what) {
    return new GatehouseException(
        ErrorCode.TOO_LARGE, "The workbook has " + what + ". Copy the data into a new one.");
  }
}
