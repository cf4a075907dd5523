package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.SheetPreview;
import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.CsvDialect;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.grid.SheetSink;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the top of each sheet, to show its columns with some of their values. */
public final class SheetPreviewer implements SheetSink {
  private static final int SAMPLES = 3;
  private static final int ROWS_SAMPLED = 50;
  private static final int MAX_SHEETS = 50;
  private static final int MAX_COLUMNS = 500;
  private static final Pattern SECRET = Pattern.compile("(?i)passw|pwd|secret|密码|密碼|口令");

  private final ReadBudget budget;
  private final @Nullable ImportMapping mapping;
  private final List<SheetPreview> previews = new ArrayList<>();
  private SheetChoice choice = new SheetChoice(List.of(), null);

  private SheetPreviewer(ReadBudget budget, @Nullable ImportMapping mapping) {
    this.budget = budget;
    this.mapping = mapping;
  }

  public static List<SheetPreview> of(
      SpreadsheetFile source, ReadBudget budget, @Nullable ImportMapping mapping)
      throws IOException {
    return source.attempt(
        budget,
        (file, room) -> {
          SheetPreviewer sink = new SheetPreviewer(room, mapping);
          file.read(room, sink);
          return sink.previews;
        });
  }

  @Override
  public void sheets(List<String> names) {
    choice = new SheetChoice(names, mapping);
  }

  @Override
  public Rows sheet(String name, boolean hidden) {
    HeaderFinder finder = choice.finderFor(name, hidden);
    return new Top(
        name, finder != null ? finder : new HeaderFinder(null, false, null), finder != null);
  }

  @Override
  public Rows table(CsvDialect dialect) {
    return new Top(null, new HeaderFinder(null, true, mapping), true);
  }

  /** The first rows of one sheet. */
  private final class Top implements Rows {
    private final @Nullable String name;
    private final HeaderFinder finder;
    private final boolean imported;
    private final List<SheetRow> rows = new ArrayList<>();
    private @Nullable Header header;

    Top(@Nullable String name, HeaderFinder finder, boolean imported) {
      this.name = name;
      this.finder = finder;
      this.imported = imported;
    }

    @Override
    public boolean row(SheetRow row) {
      budget.keepRow(row.cells().stream().mapToLong(cell -> 20 + cell.text().length()).sum());
      if (header == null && finder.searching()) {
        header = finder.offer(row);
      } else if (header != null && header.row() == rows.get(rows.size() - 1).number()) {
        Header own = finder.ownBelow(header, row);
        header = own != null ? own : header;
      }
      rows.add(row);
      return previews.size() < MAX_SHEETS
          && rows.size() < HeaderFinder.MAX_TITLE_ROWS + ROWS_SAMPLED;
    }

    @Override
    public boolean needed() {
      return imported;
    }

    @Override
    public void end() {
      SheetRow likeliest = finder.likeliest();
      Header shown = header != null || likeliest == null ? header : finder.asStaff(likeliest);
      if (shown == null || previews.size() >= MAX_SHEETS) {
        return;
      }
      List<SheetPreview.ColumnPreview> columns =
          rows.stream()
              .filter(row -> row.number() == shown.row())
              .flatMap(row -> row.cells().stream())
              .filter(cell -> !CellQuoting.trim(cell.text()).isEmpty())
              .limit(MAX_COLUMNS)
              .map(cell -> column(shown, cell))
              .toList();
      String table =
          imported && header != null ? shown.table().name().toLowerCase(Locale.ROOT) : null;
      previews.add(new SheetPreview(name, table, shown.row(), columns));
    }

    private SheetPreview.ColumnPreview column(Header shown, Cell top) {
      String label = CellQuoting.trim(top.text());
      String field =
          shown
              .known()
              .filter(slot -> slot.index() == top.column())
              .map(slot -> slot.column().field())
              .findFirst()
              .orElse(null);
      boolean secret = "password".equals(field) || SECRET.matcher(label).find();
      List<String> samples =
          rows.stream()
              .filter(row -> !secret && row.number() > shown.row())
              .flatMap(row -> row.cells().stream())
              .filter(cell -> cell.column() == top.column())
              .map(cell -> LabelMatcher.brief(CellQuoting.trim(cell.text())))
              .filter(text -> !text.isEmpty())
              .distinct()
              .limit(SAMPLES)
              .toList();
      return new SheetPreview.ColumnPreview(
          label.length() > 200 ? LabelMatcher.brief(label) : label, field, samples);
    }
  }
}
