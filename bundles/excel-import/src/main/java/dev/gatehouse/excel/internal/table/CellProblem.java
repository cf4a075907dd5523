package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportProblem;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import org.apache.poi.ss.util.CellReference;
import org.jspecify.annotations.Nullable;

/**
 * An error or a warning, with its place in the file.
 *
 * @param sheetIndex counted from 0, or -1
 * @param row counted from 1, or 0
 * @param column counted from 0, or -1
 */
public record CellProblem(
    String code,
    int sheetIndex,
    @Nullable String sheet,
    int row,
    int column,
    @Nullable String header,
    String message) {
  public static final Comparator<CellProblem> FILE_ORDER =
      Comparator.comparingInt(CellProblem::sheetIndex)
          .thenComparingInt(CellProblem::row)
          .thenComparingInt(CellProblem::column);

  static CellProblem onSheet(String code, int sheetIndex, String sheet, String message) {
    return new CellProblem(code, sheetIndex, sheet, 0, -1, null, message);
  }

  public static CellProblem onFile(String code, String message) {
    return new CellProblem(code, -1, null, 0, -1, null, message);
  }

  public CellProblem reworded(UnaryOperator<String> wording) {
    String text = wording.apply(message);
    return text.equals(message)
        ? this
        : new CellProblem(code, sheetIndex, sheet, row, column, header, text);
  }

  public boolean hasCell() {
    return row > 0 && column >= 0;
  }

  public ImportProblem problem() {
    return new ImportProblem(
        code,
        sheet,
        row > 0 ? row : null,
        header,
        hasCell() ? CellReference.convertNumToColString(column) + row : null,
        message);
  }
}
