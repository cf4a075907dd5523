package dev.gatehouse.excel.internal.write;

import dev.gatehouse.excel.internal.grid.XlsxEscapes;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.poi.ss.SpreadsheetVersion;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xssf.streaming.SXSSFWorkbook;

/** A workbook being written. All that goes through here is text, never a formula. */
final class WorkbookWriter implements Closeable {
  static final int MAX_CELL = SpreadsheetVersion.EXCEL2007.getMaxTextLength();

  /** An escape takes seven characters. */
  private static final int ALWAYS_FITS = MAX_CELL / 7;

  private static final int COLUMN_WIDTH = 22 * 256;

  private final Workbook workbook;
  private final Styles styles;

  WorkbookWriter(Workbook workbook) {
    this.workbook = workbook;
    styles = new Styles(workbook);
  }

  /** An .xlsx whose rows go to temporary files instead of the heap. */
  static WorkbookWriter streamed() {
    SXSSFWorkbook workbook = new SXSSFWorkbook(1);
    // LibreOffice takes a small file with Zip64 headers for a broken one.
    workbook.setZip64Mode(Zip64Mode.AsNeeded);
    workbook.setEscapeLiteralUnicodeSequences(false);
    return new WorkbookWriter(workbook);
  }

  Workbook workbook() {
    return workbook;
  }

  Styles styles() {
    return styles;
  }

  int maxRows() {
    return workbook.getSpreadsheetVersion().getMaxRows();
  }

  /** A new sheet, numbered if the name is taken. */
  Sheet sheet(String name) {
    String free = name;
    for (int number = 2; workbook.getSheet(free) != null; number++) {
      free = name.substring(0, Math.min(name.length(), 24)) + " " + number;
    }
    return workbook.createSheet(free);
  }

  /** A new sheet of text columns under a frozen header. */
  Sheet sheet(String name, List<String> headers) {
    Sheet sheet = sheet(name);
    Row row = sheet.createRow(0);
    for (int i = 0; i < headers.size(); i++) {
      sheet.setDefaultColumnStyle(i, styles.text());
      sheet.setColumnWidth(i, COLUMN_WIDTH);
      put(row, i, headers.get(i)).setCellStyle(styles.header(false));
    }
    sheet.createFreezePane(0, 1);
    return sheet;
  }

  void addRow(Sheet sheet, int index, List<String> cells) {
    Row row = sheet.createRow(index);
    for (int i = 0; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        put(row, i, cells.get(i));
      }
    }
  }

  /** Lists rows on as many sheets as they need. */
  void list(String name, List<String> headers, Stream<List<String>> rows) {
    sheet(name, headers);
    rows.forEachOrdered(
        cells -> {
          Sheet last = workbook.getSheetAt(workbook.getNumberOfSheets() - 1);
          Sheet sheet = last.getLastRowNum() + 1 < maxRows() ? last : sheet(name, headers);
          addRow(sheet, sheet.getLastRowNum() + 1, cells);
        });
  }

  /** Text that does not fit a cell is cut; whoever must not lose any uses {@link #pieces}. */
  Cell put(Row row, int column, String text) {
    Cell cell = row.createCell(column);
    cell.setCellStyle(styles.text());
    String fitting = pieces(text).get(0);
    cell.setCellValue(workbook instanceof SXSSFWorkbook ? XlsxEscapes.encode(fitting) : fitting);
    return cell;
  }

  /** The text in pieces that each fit a cell, escapes included. */
  static List<String> pieces(String text) {
    if (text.length() <= ALWAYS_FITS) {
      return List.of(text);
    }
    List<String> pieces = new ArrayList<>();
    int start = 0;
    do {
      int end = Math.min(text.length(), start + MAX_CELL);
      while (true) {
        if (end < text.length() && Character.isHighSurrogate(text.charAt(end - 1))) {
          end--;
        }
        if (XlsxEscapes.encode(text.substring(start, end)).length() <= MAX_CELL) {
          break;
        }
        end = start + (end - start) / 2;
      }
      pieces.add(text.substring(start, end));
      start = end;
    } while (start < text.length());
    return pieces;
  }

  void writeTo(OutputStream out) throws IOException {
    workbook.write(out);
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }
}
