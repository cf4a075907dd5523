package dev.gatehouse.excel.internal.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.MergeCellsRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.Record;
import org.apache.poi.hssf.record.RowRecord;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.util.CellRangeAddress;
import org.jspecify.annotations.Nullable;

/** Gathers the cell records of one .xls sheet into rows. */
final class XlsSheet {
  private final SSTRecord strings;
  private final CellFormatter numbers;
  private final SheetSink.Rows rows;
  private final boolean lenient;
  private final BitSet hidden = new BitSet();
  private final List<CellRangeAddress> merged = new ArrayList<>();
  private List<Cell> cells = new ArrayList<>();
  private int row;
  private boolean wanted = true;

  /** A formula's text follows in a record of its own. */
  private @Nullable FormulaRecord awaitingText;

  XlsSheet(SSTRecord strings, CellFormatter numbers, SheetSink.Rows rows, boolean lenient) {
    this.lenient = lenient;
    this.strings = strings;
    this.numbers = numbers;
    this.rows = rows;
  }

  void accept(Record record) {
    if (!wanted) {
      return;
    }
    if (record instanceof LabelSSTRecord label) {
      add(label, shared(label));
    } else if (record instanceof LabelRecord label) {
      add(label, numbers.cell(label.getColumn(), label.getValue(), label.getXFIndex()));
    } else if (record instanceof NumberRecord number) {
      add(number, numbers.cell(number.getColumn(), number.getValue(), number.getXFIndex()));
    } else if (record instanceof BoolErrRecord value) {
      add(
          value,
          value.isError()
              ? error(value.getColumn(), value.getErrorValue())
              : Cell.of(value.getColumn(), value.getBooleanValue()));
    } else if (record instanceof FormulaRecord formula) {
      formula(formula);
    } else if (record instanceof StringRecord text && awaitingText != null) {
      add(
          awaitingText,
          numbers.cell(awaitingText.getColumn(), text.getString(), awaitingText.getXFIndex()));
      awaitingText = null;
    } else if (record instanceof RowRecord look) {
      hidden.set(look.getRowNumber(), look.getZeroHeight());
    } else if (record instanceof MergeCellsRecord areas) {
      for (int i = 0; i < areas.getNumAreas(); i++) {
        merged.add(areas.getAreaAt(i));
      }
    }
  }

  void end() {
    flush();
    for (CellRangeAddress area : merged) {
      rows.merged(
          area.getFirstRow() + 1,
          area.getLastRow() + 1,
          area.getFirstColumn(),
          area.getLastColumn());
    }
    rows.end();
  }

  private Cell shared(LabelSSTRecord label) {
    try {
      String text = strings.getString(label.getSSTIndex()).getString();
      return numbers.cell(label.getColumn(), text, label.getXFIndex());
    } catch (IndexOutOfBoundsException e) {
      return Cell.malformed(label.getColumn());
    }
  }

  private void formula(FormulaRecord formula) {
    int column = formula.getColumn();
    switch (formula.getCachedResultType()) {
      case BOOLEAN -> add(formula, Cell.of(column, formula.getCachedBooleanValue()));
      case ERROR -> add(formula, error(column, formula.getCachedErrorValue()));
      case STRING -> awaitingText = formula.hasCachedResultString() ? formula : null;
      default -> add(formula, numbers.cell(column, formula.getValue(), formula.getXFIndex()));
    }
  }

  private static Cell error(int column, int code) {
    String text = FormulaError.isValidCode(code) ? FormulaError.forInt(code).getString() : "#N/A";
    return Cell.of(column, Cell.Type.ERROR, text);
  }

  private void add(CellValueRecordInterface place, Cell cell) {
    if ((place.getRow() < row && !lenient) || cell.column() < 0) {
      throw UnreadableFile.damaged("its cells are out of order");
    }
    if (place.getRow() != row) {
      flush();
      row = place.getRow();
    }
    if (!cell.text().isEmpty()) {
      cells.add(cell);
    }
  }

  private void flush() {
    if (wanted && !cells.isEmpty()) {
      wanted = rows.row(new SheetRow(row + 1, hidden.get(row), cells));
    }
    cells = new ArrayList<>();
  }
}
