package dev.gatehouse.excel.internal.write;

import dev.gatehouse.excel.internal.table.CellProblem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.IndexedColors;

/** The cells to mark, each once, in the order of the file. */
final class MarkedCells {
  /**
   * One marked cell.
   *
   * @param row counted from 1
   */
  record Mark(int sheet, int row, int column, boolean error, String message) {
    IndexedColors colour() {
      return error ? Styles.ERROR : Styles.WARNING;
    }
  }

  private static final Comparator<Mark> ORDER =
      Comparator.comparingInt(Mark::sheet)
          .thenComparingInt(Mark::row)
          .thenComparingInt(Mark::column);

  private MarkedCells() {}

  static List<Mark> of(List<CellProblem> errors, List<CellProblem> warnings) {
    List<Mark> marks = new ArrayList<>();
    Stream.concat(marks(errors, true), marks(warnings, false))
        .sorted(ORDER)
        .forEachOrdered(
            mark -> {
              int last = marks.size() - 1;
              if (last < 0 || ORDER.compare(marks.get(last), mark) != 0) {
                marks.add(mark);
              } else if (marks.get(last).message().length() < 1000) {
                Mark first = marks.get(last);
                String both = first.message() + "\n" + mark.message();
                marks.set(
                    last, new Mark(mark.sheet(), mark.row(), mark.column(), first.error(), both));
              }
            });
    return marks;
  }

  /** A note on a column that the sheet lacks marks the first cell of its row. */
  private static Stream<Mark> marks(List<CellProblem> notes, boolean error) {
    return notes.stream()
        .filter(note -> note.row() > 0)
        .map(
            note ->
                new Mark(
                    note.sheetIndex(),
                    note.row(),
                    Math.max(0, note.column()),
                    error,
                    note.message()));
  }
}
