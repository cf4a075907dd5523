package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says which sheets of a workbook are read: those with one of our names, the one that a mapping
 * names, and others only if that leaves nothing to read.
 */
final class SheetChoice {
  private final @Nullable ImportMapping mapping;
  private final @Nullable String chosen;
  private final boolean triesOthers;

  SheetChoice(List<String> names, @Nullable ImportMapping mapping) {
    this.mapping = mapping;
    chosen = mapping == null || mapping.sheet() == null ? null : mapping.sheet().strip();
    if (chosen != null && names.stream().noneMatch(this::isChosen)) {
      throw new UnreadableFile(
          "NO_KNOWN_SHEET",
          "The mapping names the sheet \""
              + LabelMatcher.brief(chosen)
              + "\", but the workbook has only "
              + LabelMatcher.quoted(names)
              + ". Change the mapping, or the sheet's name.");
    }
    triesOthers =
        chosen == null
            && names.stream()
                .map(WorkbookTable::named)
                .noneMatch(table -> mapping == null ? table != null : table == WorkbookTable.USERS);
  }

  /** What finds the header of the sheet, or null if the sheet is not read. */
  @Nullable HeaderFinder finderFor(String name, boolean hidden) {
    WorkbookTable table = WorkbookTable.named(name);
    if (isChosen(name) || (table == WorkbookTable.USERS && chosen == null)) {
      return new HeaderFinder(WorkbookTable.USERS, false, mapping);
    }
    if (table != null) {
      return table == WorkbookTable.USERS ? null : new HeaderFinder(table, false, null);
    }
    return triesOthers && !hidden && !LabelMatcher.isQualifiedSheet(name)
        ? new HeaderFinder(null, false, mapping)
        : null;
  }

  private boolean isChosen(String name) {
    return name.strip().equalsIgnoreCase(chosen);
  }
}
