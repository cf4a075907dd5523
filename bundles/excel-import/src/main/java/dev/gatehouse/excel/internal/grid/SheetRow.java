package dev.gatehouse.excel.internal.grid;

import java.util.List;

/**
 * A row that has cells.
 *
 * @param number counted from 1, as a spreadsheet shows it
 * @param width how many values the line of a CSV file has, empty ones too
 */
public record SheetRow(int number, boolean hidden, List<Cell> cells, int width) {
  /** A workbook's row, which has every column. */
  SheetRow(int number, boolean hidden, List<Cell> cells) {
    this(number, hidden, cells, Integer.MAX_VALUE);
  }
}
