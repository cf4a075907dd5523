package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.CsvDialect;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.grid.SheetSink;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.WorkbookUtil;

/**
 * Streams a file's values into a new workbook at the same addresses, and colours the marked cells.
 * A cell that was refused for its type keeps that type, so that the copy is refused too until the
 * cell is mended.
 */
final class MarkedCopy implements SheetSink {
  /** POI holds merged areas in the heap. */
  private static final int MAX_MERGED = 100_000;

  private static final Pattern MOMENT =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)? ?(\\d\\d:\\d\\d:\\d\\d)?");

  private final WorkbookWriter book;
  private final String tableName;
  private final List<MarkedCells.Mark> marks;
  private final CellStyle number;
  private final CellStyle date;
  private int nextMark;
  private int sheetIndex = -1;
  private int merged;

  MarkedCopy(WorkbookWriter book, String tableName, List<MarkedCells.Mark> marks) {
    this.tableName = tableName;
    this.book = book;
    this.marks = marks;
    number = book.workbook().createCellStyle();
    date = book.workbook().createCellStyle();
    date.setDataFormat(book.workbook().createDataFormat().getFormat("yyyy-mm-dd hh:mm"));
  }

  @Override
  public Rows table(CsvDialect dialect) {
    return sheet(tableName, false);
  }

  @Override
  public Rows sheet(String name, boolean hidden) {
    Sheet sheet = book.sheet(WorkbookUtil.createSafeSheetName(name));
    sheet.setDefaultColumnWidth(20);
    sheetIndex++;
    return new Rows() {
      @Override
      public boolean row(SheetRow row) {
        copy(sheet, row);
        return true;
      }

      @Override
      public void merged(int firstRow, int lastRow, int firstColumn, int lastColumn) {
        if (firstRow == lastRow && firstColumn == lastColumn) {
          return;
        }
        if (++merged > MAX_MERGED) {
          throw tooLarge("more than " + MAX_MERGED + " merged areas");
        }
        sheet.addMergedRegionUnsafe(
            new CellRangeAddress(firstRow - 1, lastRow - 1, firstColumn, lastColumn));
      }
    };
  }

  private void copy(Sheet sheet, SheetRow row) {
    if (row.number() > book.maxRows()) {
      throw tooLarge("more rows than a sheet holds");
    }
    var target = sheet.createRow(row.number() - 1);
    for (Cell cell : row.cells()) {
      if (cell.text().length() > WorkbookWriter.MAX_CELL) {
        throw tooLarge("a value in row " + row.number() + " that is longer than a cell holds");
      }
      var written = book.put(target, cell.column(), cell.text());
      if (cell.type() == Cell.Type.ROUNDED) {
        written.setCellValue(Double.parseDouble(cell.text()));
        written.setCellStyle(number);
      } else if (cell.type() == Cell.Type.DATE) {
        putDate(written, cell.text());
      } else if (cell.type() == Cell.Type.ERROR && !cell.text().equals("#N/A")) {
        written.setCellErrorValue(FormulaError.VALUE.getCode());
      }
    }
    for (; nextMark < marks.size() && reached(marks.get(nextMark), row); nextMark++) {
      MarkedCells.Mark mark = marks.get(nextMark);
      var cell = target.getCell(mark.column());
      // A blank would clear what a row that was cut short only failed to say.
      boolean lost = mark.error() && mark.column() >= row.width();
      cell = cell != null ? cell : book.put(target, mark.column(), lost ? "#N/A" : "");
      cell.setCellStyle(book.styles().filled(cell.getCellStyle(), mark.colour()));
    }
  }

  private void putDate(org.apache.poi.ss.usermodel.Cell cell, String text) {
    Matcher parts = MOMENT.matcher(text);
    if (parts.lookingAt() && parts.end() > 0) {
      double day =
          parts.group(1) == null ? 0 : DateUtil.getExcelDate(LocalDate.parse(parts.group(1)));
      double time = parts.group(2) == null ? 0 : DateUtil.convertTime(parts.group(2));
      cell.setCellValue(day + time);
      cell.setCellStyle(date);
    }
  }

  private boolean reached(MarkedCells.Mark mark, SheetRow row) {
    return mark.sheet() < sheetIndex || (mark.sheet() == sheetIndex && mark.row() <= row.number());
  }

  private static GatehouseException tooLarge(String what) {
    return new GatehouseException(
        ErrorCode.TOO_LARGE,
        "The file cannot be marked, as it has " + what + ". A dry run lists its errors.");
  }
}
