package dev.gatehouse.excel.internal.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Puts a sheet whose cells come in any order into order, which takes it all into the heap. */
final class SortedRows implements SheetSink.Rows {
  private static final int HEAP_PER_CELL = 160;

  private final SheetSink.Rows target;
  private final ReadBudget budget;
  private final Map<Integer, Map<Integer, Cell>> rows = new TreeMap<>();
  private final BitSet hidden = new BitSet();
  private final List<Runnable> merges = new ArrayList<>();

  private SortedRows(SheetSink.Rows target, ReadBudget budget) {
    this.target = target;
    this.budget = budget;
  }

  static SheetSink.Rows around(SheetSink.Rows target, ReadBudget budget) {
    return target.needed() ? new SortedRows(target, budget) : target;
  }

  /** Of two values for one cell, neither is trusted. */
  @Override
  public boolean row(SheetRow row) {
    Map<Integer, Cell> cells = rows.computeIfAbsent(row.number(), number -> new TreeMap<>());
    for (Cell cell : row.cells()) {
      budget.keep(HEAP_PER_CELL + 2L * cell.text().length());
      cells.merge(
          cell.column(),
          cell,
          (one, other) -> one.equals(other) ? one : Cell.malformed(one.column()));
    }
    hidden.set(row.number(), row.hidden());
    return true;
  }

  @Override
  public void merged(int firstRow, int lastRow, int firstColumn, int lastColumn) {
    budget.keep(HEAP_PER_CELL);
    merges.add(() -> target.merged(firstRow, lastRow, firstColumn, lastColumn));
  }

  @Override
  public void end() {
    for (Map.Entry<Integer, Map<Integer, Cell>> row : rows.entrySet()) {
      List<Cell> cells = List.copyOf(row.getValue().values());
      if (!target.row(new SheetRow(row.getKey(), hidden.get(row.getKey()), cells))) {
        break;
      }
    }
    rows.clear();
    merges.forEach(Runnable::run);
    target.end();
  }
}
