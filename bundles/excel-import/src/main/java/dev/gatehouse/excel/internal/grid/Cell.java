package dev.gatehouse.excel.internal.grid;

/**
 * A cell that holds something.
 *
 * @param column counted from 0
 * @param text the value as an id: a number has no grouping, exponent or needless decimals
 * @param shown the value as prose: a number has its format
 */
public record Cell(int column, Type type, String text, String shown) {
  /** How far the text can be trusted. */
  public enum Type {
    VALUE,
    /** A number with more digits than a spreadsheet keeps. */
    ROUNDED,
    /** A date or time, in ISO 8601. */
    DATE,
    ERROR,
    /** A formula saved without its result. */
    UNCALCULATED,
    /** The workbook says something of the cell that cannot be so. */
    MALFORMED
  }

  static Cell of(int column, Type type, String text) {
    return new Cell(column, type, text, text);
  }

  static Cell of(int column, String text) {
    return of(column, Type.VALUE, text);
  }

  static Cell of(int column, boolean value) {
    return of(column, value ? "TRUE" : "FALSE");
  }

  /** It reads as an error in a copy too. */
  static Cell malformed(int column) {
    return of(column, Type.MALFORMED, "#N/A");
  }

  /** Leaves out the text, which may be a password. */
  @Override
  public String toString() {
    return "Cell[" + column + ", " + type + "]";
  }
}
