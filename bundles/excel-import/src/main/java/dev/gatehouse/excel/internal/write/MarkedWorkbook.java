package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.Progress;
import dev.gatehouse.excel.internal.grid.FileLimits;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import dev.gatehouse.excel.internal.table.CellProblem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.ClientAnchor;
import org.apache.poi.ss.usermodel.Comment;
import org.apache.poi.ss.usermodel.CreationHelper;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.util.CellUtil;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The user's workbook with its faulty cells coloured and a sheet that lists the problems. Keeping
 * its formats and formulas takes many times its size in heap, so a large one comes back as a copy
 * of its values.
 */
public final class MarkedWorkbook {
  private static final Logger LOG = LoggerFactory.getLogger(MarkedWorkbook.class);
  private static final int MAX_KEPT_BYTES = 4 << 20;
  private static final int MAX_KEPT_NOTES = 10_000;

  /** POI takes quadratic time to add comments. */
  private static final int MAX_COMMENTS = 500;

  private final SpreadsheetFile source;
  private final String tableName;
  private final FileLimits limits;
  private final List<CellProblem> errors;
  private final List<CellProblem> warnings;

  /** The table name becomes the name of a CSV file's sheet. */
  public MarkedWorkbook(
      SpreadsheetFile source,
      String tableName,
      FileLimits limits,
      List<CellProblem> errors,
      List<CellProblem> warnings) {
    this.source = source;
    this.tableName = tableName;
    this.limits = limits;
    this.errors = errors;
    this.warnings = warnings;
  }

  /** Returns the extension of what it wrote. */
  public String write(OutputStream out) throws IOException {
    List<MarkedCells.Mark> marks = MarkedCells.of(errors, warnings);
    byte[] original = errors.size() + warnings.size() > MAX_KEPT_NOTES ? null : markOriginal(marks);
    if (original != null) {
      out.write(original);
      return source.format() == SpreadsheetFile.Format.XLS ? "xls" : "xlsx";
    }
    return source.attempt(
        new ReadBudget(limits, Progress.NONE),
        (file, budget) -> {
          try (WorkbookWriter book = WorkbookWriter.streamed()) {
            file.read(budget, new MarkedCopy(book, tableName, marks));
            ReportSheets.problems(book, errors, warnings);
            book.writeTo(out);
          }
          return "xlsx";
        });
  }

  private byte @Nullable [] markOriginal(List<MarkedCells.Mark> marks) {
    try (Workbook workbook = load()) {
      if (workbook == null) {
        return null;
      }
      WorkbookWriter book = new WorkbookWriter(workbook);
      for (MarkedCells.Mark mark : marks) {
        Cell cell = cellOf(workbook, mark);
        cell.setCellStyle(book.styles().filled(cell.getCellStyle(), mark.colour()));
      }
      marks.stream()
          .sorted(Comparator.comparing(mark -> !mark.error()))
          .limit(MAX_COMMENTS)
          .forEachOrdered(mark -> comment(cellOf(workbook, mark), mark.message()));
      ReportSheets.problems(book, errors, warnings);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      book.writeTo(bytes);
      return bytes.toByteArray();
    } catch (IOException | RuntimeException e) {
      // POI's object model refuses files that stream well, strict ones among them.
      LOG.debug("Marking a copy, as the workbook does not load: {}", e.getClass().getName());
      return null;
    }
  }

  private @Nullable Workbook load() throws IOException {
    if (Files.size(source.file()) > MAX_KEPT_BYTES) {
      return null;
    }
    return switch (source.format()) {
      case XLS -> new HSSFWorkbook(new ByteArrayInputStream(Files.readAllBytes(source.file())));
      case XLSX -> {
        byte[] bytes = source.repacked(limits, MAX_KEPT_BYTES);
        yield bytes == null ? null : new XSSFWorkbook(new ByteArrayInputStream(bytes));
      }
      case CSV -> null;
    };
  }

  private static Cell cellOf(Workbook workbook, MarkedCells.Mark mark) {
    Sheet sheet = workbook.getSheetAt(mark.sheet());
    return CellUtil.getCell(CellUtil.getRow(mark.row() - 1, sheet), mark.column());
  }

  /** A comment of the user's own stays as it is. */
  private static void comment(Cell cell, String message) {
    if (cell.getCellComment() != null) {
      return;
    }
    CreationHelper helper = cell.getSheet().getWorkbook().getCreationHelper();
    ClientAnchor anchor = helper.createClientAnchor();
    anchor.setCol1(cell.getColumnIndex());
    anchor.setCol2(cell.getColumnIndex() + 4);
    anchor.setRow1(cell.getRowIndex());
    anchor.setRow2(cell.getRowIndex() + 5);
    Comment comment = cell.getSheet().createDrawingPatriarch().createCellComment(anchor);
    comment.setAuthor("Gatehouse");
    comment.setString(helper.createRichTextString(message));
    cell.setCellComment(comment);
  }
}
