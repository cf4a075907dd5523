package dev.gatehouse.excel.internal.table;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Judges the rows of a CSV file that have fewer values than its header. Some programs leave out the
 * empty values at a row's end, which looks just like a row that was cut. So such a row is read only
 * where a mistake costs nobody their access, nor {@link ShortRowChanges anything stored}.
 */
final class ShortRows {
  private final TableLocation layout;
  private final int headerWidth;
  private final Map<Integer, Set<String>> fields = new HashMap<>();
  private final Consumer<CellProblem> errors;
  private final Consumer<CellProblem> warnings;
  private final ShortRowChanges changes;
  private boolean warned;

  ShortRows(
      TableLocation layout,
      int headerWidth,
      Consumer<CellProblem> errors,
      Consumer<CellProblem> warnings,
      ShortRowChanges changes) {
    this.changes = changes;
    this.layout = layout;
    this.headerWidth = headerWidth;
    this.errors = errors;
    this.warnings = warnings;
  }

  /**
   * The width at which to read the row: what it lacks is either empty or absent.
   *
   * @param filled how many values there are up to the last one that is not empty
   * @param ended whether a line break follows the row
   */
  int widthOf(int row, int width, int filled, boolean ended) {
    if (width >= headerWidth) {
      return width;
    }
    String counts =
        "The row is cut short: it has %d of the header's %d values.".formatted(width, headerWidth);
    Optional<Header.Slot> lost =
        layout.header().slots().stream()
            .filter(slot -> slot.index() >= width && !canLack(slot.column().type(), ended))
            .min(Comparator.comparingInt(Header.Slot::index));
    if (lost.isPresent()) {
      String message = counts + " Copy the file again, or add a separator for each empty value.";
      errors.accept(layout.note("SHORT_ROW", row, lost.get().index(), lost.get().label(), message));
      return width;
    }
    // A file that stops within a row may have stopped within any value, even the id.
    changes.doubt(layout, row, ended ? fieldsFrom(filled)::contains : field -> true);
    if (!warned) {
      warned = true;
      String message =
          counts
              + " The others are read as empty, which may clear nothing that is stored. Later rows like it are not listed.";
      warnings.accept(layout.note("SHORT_ROW", row, "id", message));
    }
    return headerWidth;
  }

  /** The fields of these columns, as a plan names them. */
  private Set<String> fieldsFrom(int column) {
    return fields.computeIfAbsent(
        column,
        first ->
            layout.header().slots().stream()
                .filter(slot -> slot.index() >= first)
                .map(Header.Slot::column)
                .map(each -> each.type() == Column.Type.ATTRIBUTE ? "extended" : each.field())
                .collect(Collectors.toSet()));
  }

  private static boolean canLack(Column.Type type, boolean ended) {
    return type == Column.Type.PASSWORD || (ended && type == Column.Type.TEXT);
  }
}
