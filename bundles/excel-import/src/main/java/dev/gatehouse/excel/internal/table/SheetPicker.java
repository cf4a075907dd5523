package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.internal.grid.CsvDialect;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.grid.SheetSink;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the sheets that hold a table, and warns of the others. */
final class SheetPicker implements SheetSink {
  private static final int SHEETS_EXPLAINED = 3;

  private record Tried(int index, String name, HeaderFinder finder, TableReader reader) {}

  private final WorkbookContents contents;
  private final ReadBudget budget;
  private final @Nullable ImportMapping mapping;
  private final StatusWords statuses;
  private final List<String> names = new ArrayList<>();
  private final List<Tried> tried = new ArrayList<>();
  private SheetChoice choice = new SheetChoice(List.of(), null);
  private boolean known;

  SheetPicker(WorkbookContents contents, ReadBudget budget, @Nullable ImportMapping mapping) {
    this.contents = contents;
    this.budget = budget;
    this.mapping = mapping;
    statuses = new StatusWords(mapping);
  }

  @Override
  public void sheets(List<String> all) {
    choice = new SheetChoice(all, mapping);
  }

  @Override
  public Rows sheet(String name, boolean hidden) {
    int index = names.size();
    names.add(name);
    HeaderFinder finder = choice.finderFor(name, hidden);
    if (finder == null) {
      return new Rows() {
        @Override
        public boolean row(SheetRow first) {
          if (!hidden) {
            warnIgnored(index, name);
          }
          return false;
        }

        @Override
        public boolean needed() {
          return false;
        }
      };
    }
    if (hidden) {
      contents.warn(
          CellProblem.onSheet(
              "HIDDEN_SHEET", index, name, "The sheet is hidden, but is imported."));
    }
    TableReader reader = new TableReader(contents, budget, index, name, null, finder, statuses);
    if (finder.isNamed()) {
      // A mapping asks for a list of people, which a sheet of groups does not give.
      known |= mapping == null || finder.isMapped();
    } else {
      tried.add(new Tried(index, name, finder, reader));
    }
    return reader;
  }

  @Override
  public Rows table(CsvDialect dialect) {
    known = true;
    return new TableReader(
        contents, budget, 0, null, dialect, new HeaderFinder(null, true, mapping), statuses);
  }

  /** Call it after the last sheet. */
  void requireKnownSheet() {
    List<Tried> unknown =
        tried.stream()
            .filter(sheet -> !sheet.reader().foundHeader() && sheet.finder().likeliest() != null)
            .toList();
    if (known || tried.stream().anyMatch(sheet -> sheet.reader().foundHeader())) {
      unknown.forEach(sheet -> warnIgnored(sheet.index(), sheet.name()));
      return;
    }
    StringBuilder message =
        new StringBuilder(
            "The workbook has no known table, only the sheets " + LabelMatcher.quoted(names) + ".");
    for (Tried sheet : unknown.subList(0, Math.min(unknown.size(), SHEETS_EXPLAINED))) {
      message
          .append(" In \"")
          .append(LabelMatcher.brief(sheet.name()))
          .append("\": ")
          .append(sheet.finder().refusal());
    }
    if (unknown.isEmpty()) {
      message.append(
          " Name a sheet 用户 (Users), 组 (Groups) or 角色 (Roles), or name the sheet of people in a mapping.");
    }
    throw new UnreadableFile("NO_KNOWN_SHEET", message.toString());
  }

  private void warnIgnored(int index, String name) {
    String shown = LabelMatcher.brief(name);
    String message = "The sheet \"" + shown + "\" is not known, and is ignored.";
    contents.warn(CellProblem.onSheet("IGNORED_SHEET", index, shown, message));
  }
}
