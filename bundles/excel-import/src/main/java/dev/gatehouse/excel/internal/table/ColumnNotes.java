package dev.gatehouse.excel.internal.table;

import java.util.Map;
import java.util.Set;

/** Says which of a table's columns are not read, and why. */
final class ColumnNotes {
  private ColumnNotes() {}

  static void write(
      TableLocation layout,
      HeaderFinder finder,
      Set<Integer> unlabelled,
      WorkbookContents contents) {
    Header header = layout.header();
    String map =
        header.table() == WorkbookTable.USERS ? " To choose what is read, map the columns." : "";
    for (Header.Slot slot : header.repeated()) {
      unlabelled.remove(slot.index());
      Header.Slot first = header.slot(slot.column().field());
      String message =
          "The earlier column \"%s\" means the same as this one. Remove or rename one.%s"
              .formatted(first == null ? "" : first.label(), map);
      contents.fail(
          layout.note("REPEATED_COLUMN", header.row(), slot.index(), slot.label(), message));
    }
    for (Map.Entry<Integer, String> column : header.ignored().entrySet()) {
      String label = LabelMatcher.brief(column.getValue());
      if (!finder.ignores(column.getValue())) {
        boolean usual = header.table() == WorkbookTable.USERS && StaffHeaders.of(label) != null;
        String message =
            "The column \""
                + label
                + "\" is "
                + (usual ? "ignored." : "not known, and is ignored.")
                + map;
        contents.warn(layout.note("IGNORED_COLUMN", header.row(), column.getKey(), label, message));
      }
    }
    for (int column : unlabelled) {
      String message = "Column " + LabelMatcher.letter(column) + " has no header, and is ignored.";
      contents.warn(
          layout.note(
              "IGNORED_COLUMN", header.row(), column, LabelMatcher.letter(column), message));
    }
  }
}
