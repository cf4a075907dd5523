package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Entry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Refuses what {@link ShortRows} let through, where the plan shows that a cut would cost stored
 * data. Only the plan knows what is stored when the import is applied.
 */
public final class ShortRowChanges {
  private record Place(WorkbookTable table, int row) {}

  private record Key(WorkbookTable table, String id) {}

  private record Doubt(TableLocation layout, int row, Predicate<String> fields) {}

  private final Map<Place, Doubt> doubts = new HashMap<>();
  private final List<Entry> entries;

  ShortRowChanges(List<Entry> entries) {
    this.entries = entries;
  }

  /** Says which fields of a row might be different, had it not been cut. */
  void doubt(TableLocation layout, int row, Predicate<String> fields) {
    doubts.put(new Place(layout.header().table(), row), new Doubt(layout, row, fields));
  }

  /** An error for each short row that changes a stored value in such a field. */
  public List<CellProblem> errorsIn(List<Change> changes) {
    if (doubts.isEmpty()) {
      return List.of();
    }
    Map<Key, Doubt> byId = new HashMap<>();
    for (Entry entry : entries) {
      WorkbookTable table = WorkbookTable.of(entry.kind());
      Doubt doubt = doubts.get(new Place(table, entry.row()));
      if (doubt != null) {
        byId.put(new Key(table, entry.id()), doubt);
      }
    }
    return changes.stream()
        .filter(change -> change.action() != Change.Action.CREATE)
        .flatMap(
            change -> {
              Doubt doubt = byId.get(new Key(WorkbookTable.of(change.kind()), change.id()));
              return doubt == null ? Stream.<CellProblem>empty() : errorIn(change, doubt);
            })
        .toList();
  }

  private static Stream<CellProblem> errorIn(Change change, Doubt doubt) {
    String message =
        "The row is cut short, and would change what is stored for \"%s\". Copy the file again, or add a separator for each empty value."
            .formatted(LabelMatcher.brief(change.id()));
    return change.fields().stream()
        .map(Change.FieldChange::field)
        .filter(doubt.fields())
        .limit(1)
        .map(field -> doubt.layout().note("SHORT_ROW", doubt.row(), field, message));
  }
}
