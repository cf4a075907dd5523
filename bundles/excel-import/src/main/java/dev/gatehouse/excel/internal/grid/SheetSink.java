package dev.gatehouse.excel.internal.grid;

import java.util.List;

/** Receives a file's sheets, one after the other. */
public interface SheetSink {
  /** Receives one sheet: its rows in order, then its merged cells, then the end. */
  interface Rows {
    /** Returns whether more of this sheet is wanted. */
    boolean row(SheetRow row);

    /** Rows count from 1 and columns from 0; the ends are included. */
    default void merged(int firstRow, int lastRow, int firstColumn, int lastColumn) {}

    default void end() {}

    /** False for a sheet that is passed over, in which no fault matters. */
    default boolean needed() {
      return true;
    }
  }

  /** Announces a workbook's sheets, before the first is read. */
  default void sheets(List<String> names) {}

  Rows sheet(String name, boolean hidden);

  /** The only table of a CSV file, which has no name. */
  Rows table(CsvDialect dialect);
}
