package dev.gatehouse.excel.internal.table;

import org.jspecify.annotations.Nullable;

/** Where one table lies in the file. */
final class TableLocation {
  private final int index;
  private final String name;
  private final Header header;
  private final boolean unsure;

  TableLocation(int index, String name, Header header, boolean unsure) {
    this.unsure = unsure;
    this.index = index;
    this.name = name;
    this.header = header;
  }

  String name() {
    return name;
  }

  /** See {@link HeaderFinder#isUnsure}. */
  boolean unsure() {
    return unsure;
  }

  Header header() {
    return header;
  }

  CellProblem note(String code, int row, int column, @Nullable String label, String message) {
    return new CellProblem(code, index, name, row, column, label, message);
  }

  /** A note on a field, whose column the sheet may lack. */
  CellProblem note(String code, int row, String field, String message) {
    Header.Slot slot = header.slot(field);
    if (slot != null) {
      return note(code, row, slot.index(), slot.label(), message);
    }
    String label =
        header.table().columns().stream()
            .filter(column -> column.field().equals(field))
            .map(column -> column.header(header.language()))
            .findFirst()
            .orElse(null);
    return note(code, row, -1, label, message);
  }
}
