package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.CsvDialect;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.grid.SheetSink;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds one table's header and gathers its rows. They become entries only at the sheet's end, as
 * that is where a workbook lists its merged cells.
 */
final class TableReader implements SheetSink.Rows {
  private record Line(int number, @Nullable Cell[] cells, int width, int filled) {}

  private final WorkbookContents contents;
  private final ReadBudget budget;
  private final int index;
  private final @Nullable String name;
  private final HeaderFinder finder;
  private final StatusWords statuses;
  private final @Nullable CsvDialect csv;
  private final List<Line> lines = new ArrayList<>();
  private final Set<Integer> unlabelled = new TreeSet<>();

  /** The rows that hold nothing but an id; true for one that is merged across the table. */
  private final Map<Integer, Boolean> headings = new HashMap<>();

  private @Nullable TableLocation layout;
  private int lastLabelled;
  private int hiddenRows;
  private int firstHiddenRow;
  private int lastRow;
  private @Nullable SheetRow previous;
  private long mergeSteps;

  /** Reads a sheet, which has a name, or a CSV file, which has a dialect. */
  TableReader(
      WorkbookContents contents,
      ReadBudget budget,
      int index,
      @Nullable String name,
      @Nullable CsvDialect csv,
      HeaderFinder finder,
      StatusWords statuses) {
    this.contents = contents;
    this.budget = budget;
    this.index = index;
    this.name = name;
    this.csv = csv;
    this.finder = finder;
    this.statuses = statuses;
  }

  boolean foundHeader() {
    return layout != null;
  }

  @Override
  public boolean row(SheetRow row) {
    lastRow = row.number();
    if (layout == null) {
      Header header = finder.offer(row);
      if (header != null) {
        start(header, row);
      }
      return layout != null || finder.searching();
    }
    Header own = lines.isEmpty() ? finder.ownBelow(layout.header(), row) : null;
    if (own != null) {
      start(own, row);
    } else {
      keep(layout, row);
    }
    return true;
  }

  private void start(Header header, SheetRow row) {
    layout = layoutOf(header);
    lastLabelled =
        row.cells().stream().filter(cell -> !blank(cell)).mapToInt(Cell::column).max().orElse(0);
  }

  private TableLocation layoutOf(Header header) {
    return new TableLocation(
        index, name != null ? name : header.tableName(), header, finder.isUnsure(header));
  }

  private void keep(TableLocation layout, SheetRow row) {
    Header header = layout.header();
    @Nullable Cell[] cells = new Cell[header.slots().size()];
    long characters = cells.length;
    int filled = 0;
    int stray = -1;
    for (Cell cell : row.cells()) {
      int slot = header.slotAt(cell.column());
      if (slot >= 0) {
        cells[slot] = cell;
        characters += cell.text().length();
        filled += blank(cell) ? 0 : 1;
      } else if (!blank(cell) && !header.ignored().containsKey(cell.column())) {
        if (csv != null && cell.column() > lastLabelled) {
          stray = cell.column();
        } else {
          unlabelled.add(cell.column());
        }
      }
    }
    if (filled == 0) {
      return;
    }
    budget.keepRow(characters);
    Cell id = cells[header.slotsOf("id").get(0)];
    boolean sparse = header.staff() && filled == 2 && cells.length > 2;
    boolean filler =
        FillerRows.isFiller(row, id)
            ? !FillerRows.isPlainId(row, id, previous, lines.size(), header)
            : (sparse && FillerRows.countsIds(row))
                || FillerRows.countsRows(row, id, previous, lines.size());
    if (filler) {
      skip(layout, row.number(), "a total, a note or a rule");
      return;
    }
    if (header.table() != WorkbookTable.FUNCTIONS
        && FillerRows.isHeader(header, cells)
        && skipsHeader(layout, row)) {
      return;
    }
    if (filled == 1 && id != null && !blank(id) && HeaderFinder.labels(row).size() == 1) {
      headings.put(row.number(), false);
    }
    previous = row;
    int end = row.cells().get(row.cells().size() - 1).column() + 1;
    lines.add(new Line(row.number(), cells, row.width(), end));
    if (row.hidden() && hiddenRows++ == 0) {
      firstHiddenRow = row.number();
    }
    if (stray >= 0) {
      String message =
          "The row has more values than the header has columns. Put quotes around a value that"
              + " holds the separator.";
      error(layout.note("EXTRA_VALUES", row.number(), stray, LabelMatcher.letter(stray), message));
    }
  }

  /** False if the row only holds words that headers use too, and has no id among them. */
  private boolean skipsHeader(TableLocation layout, SheetRow row) {
    if (finder.repeats(layout.header(), row)) {
      skip(layout, row.number(), "the header again");
      return true;
    }
    if (!finder.startsTable(row)) {
      return false;
    }
    String message =
        "The row is the header of another table, with other columns. Move that table to a sheet or file of its own.";
    error(layout.note("SECOND_HEADER", row.number(), "id", message));
    return true;
  }

  private void skip(TableLocation layout, int row, String what) {
    String message =
        "The row is " + what + ", and is skipped. If it is data, write its id as \\\"id\".";
    warn(layout.note("SKIPPED_ROW", row, "id", message));
  }

  /** A value merged down a column is seen in each of its rows, and so is read in each. */
  @Override
  public void merged(int firstRow, int lastRow, int firstColumn, int lastColumn) {
    if (lastColumn > firstColumn
        && firstRow == lastRow
        && layout != null
        && layout
            .header()
            .slotsOf("id")
            .contains(layout.header().slotAt(Math.max(0, firstColumn)))) {
      headings.replace(firstRow, true);
    }
    int slot = layout == null || firstColumn < 0 ? -1 : layout.header().slotAt(firstColumn);
    int top = slot < 0 ? -1 : lineAt(firstRow);
    if (top < 0) {
      return;
    }
    @Nullable Cell[] first = lines.get(top).cells();
    Cell value = first[slot];
    for (int i = top + 1; i < lines.size() && lines.get(i).number() <= lastRow; i++) {
      if (++mergeSteps > (long) lines.size() * first.length) {
        throw new UnreadableFile(
            "DAMAGED_FILE", "The workbook is damaged: merged cells overlap. Unmerge them.");
      }
      budget.keep(value == null ? 0 : 2L * value.text().length());
      lines.get(i).cells()[slot] = value;
    }
  }

  private int lineAt(int number) {
    return Collections.binarySearch(
        lines, new Line(number, new Cell[0], 0, 0), Comparator.comparingInt(Line::number));
  }

  @Override
  public void end() {
    if (layout == null) {
      noHeader();
      return;
    }
    checkEncoding(layout.header());
    ColumnNotes.write(layout, finder, unlabelled, contents);
    if (lines.isEmpty() || !contents.claim(layout)) {
      return;
    }
    if (hiddenRows > 0) {
      String message =
          "Hidden and filtered rows are imported too: " + hiddenRows + ", starting with this one.";
      contents.warn(layout.note("HIDDEN_ROWS", firstHiddenRow, "id", message));
    }
    if (csv != null && csv.guessed() && layout.header().language() != WorkbookLanguage.ZH) {
      contents.warn(
          CellProblem.onFile(
              "ENCODING_GUESSED",
              "The file is not UTF-8 and was read as GB18030. If its names look wrong, save it"
                  + " as UTF-8 or name its encoding."));
    }
    ShortRows shortRows =
        new ShortRows(layout, lastLabelled + 1, this::error, this::warn, contents.shortRows());
    for (Line line : lines) {
      boolean ended = csv == null || csv.ended() || line.number() < lastRow;
      add(layout, line, shortRows.widthOf(line.number(), line.width(), line.filled(), ended));
      Arrays.fill(line.cells(), null);
    }
  }

  private void add(TableLocation layout, Line line, int width) {
    Header header = layout.header();
    Boolean mergedAcross = headings.isEmpty() ? null : headings.get(line.number());
    // In a staff list the id serves as the login name, so no missing name gives a heading away.
    boolean suspect = header.staff() && header.plausible() && width > lastLabelled;
    if (mergedAcross != null
        && mergedAcross
        && header.slotsOf("id").get(0) + 1 < header.slots().size()) {
      skip(layout, line.number(), "a heading across the table");
    } else if (mergedAcross != null && suspect && header.slot("alias") != null) {
      String message =
          "The row holds nothing but this cell. Remove it if it is a heading or a note, or else fill it in.";
      error(layout.note("LONE_CELL", line.number(), "id", message));
    } else {
      contents.add(
          header.table(),
          new RowParser(
              layout, line.number(), line.cells(), width, statuses, this::error, this::warn));
    }
  }

  /** Passwords come last, as any other value can be shown. */
  private void checkEncoding(Header header) {
    AmbiguousEncodingCheck doubt = AmbiguousEncodingCheck.of(csv, header);
    if (doubt == null) {
      return;
    }
    for (boolean secret : new boolean[] {false, true}) {
      for (Line line : lines) {
        for (int i = 0; i < line.cells().length; i++) {
          if (secret == (header.slots().get(i).column().type() == Column.Type.PASSWORD)) {
            doubt.check(line.number(), line.cells()[i], secret);
          }
        }
      }
    }
  }

  /** What comes of a sheet whose name says nothing is for {@link SheetPicker} to decide. */
  private void noHeader() {
    SheetRow likeliest = finder.likeliest();
    Header withoutId = finder.withoutId();
    AmbiguousEncodingCheck doubt = AmbiguousEncodingCheck.of(csv, null);
    if (doubt != null && likeliest != null) {
      likeliest.cells().forEach(cell -> doubt.check(likeliest.number(), cell, false));
    }
    if (name != null && !finder.isNamed()) {
      return;
    }
    if (withoutId != null) {
      String message = "The header lacks the id column. " + finder.refusal();
      error(layoutOf(withoutId).note("MISSING_COLUMN", withoutId.row(), "id", message));
    } else if (name == null) {
      throw likeliest == null
          ? new UnreadableFile("EMPTY_FILE", "The file is empty.")
          : new UnreadableFile(
              "NO_HEADER",
              "The file is no workbook, nor a CSV table with a known header. " + finder.refusal());
    } else if (likeliest != null) {
      error(CellProblem.onSheet("NO_HEADER", index, name, finder.refusal()));
    }
  }

  private void warn(CellProblem note) {
    budget.keep(2L * note.message().length());
    contents.warn(note);
  }

  private void error(CellProblem note) {
    budget.keep(2L * note.message().length());
    contents.fail(note);
  }

  private static boolean blank(Cell cell) {
    return CellQuoting.trim(cell.text()).isEmpty();
  }
}
