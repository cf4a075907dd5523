package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.table.StaffHeaders.Meaning;
import dev.gatehouse.excel.internal.table.StaffHeaders.Sign;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a row as the header of a staff list, by a mapping and by the usual words. */
final class StaffColumns {
  private static final int MAPPED = 0;
  private static final Meaning PERSONS_NAME = new Meaning("alias", 3, Sign.NONE);

  /** From a folded header to the header and field of the mapping. */
  private final Map<String, Map.Entry<String, String>> mapped = new LinkedHashMap<>();

  StaffColumns(@Nullable ImportMapping mapping) {
    if (mapping != null) {
      mapping
          .columns()
          .entrySet()
          .forEach(column -> mapped.put(LabelMatcher.fold(column.getKey()), column));
    }
  }

  Header header(SheetRow row) {
    Map<Integer, Meaning> meanings = new HashMap<>();
    Map<Integer, Meaning> bareNames = new HashMap<>();
    boolean ownId = false;
    for (Cell cell : row.cells()) {
      String label = CellQuoting.trim(cell.text());
      Map.Entry<String, String> given =
          mapped.isEmpty() ? null : mapped.get(LabelMatcher.fold(label));
      Meaning meaning =
          given != null ? new Meaning(given.getValue(), MAPPED, Sign.NONE) : StaffHeaders.of(label);
      if (meaning != null) {
        (given == null && StaffHeaders.isBareName(label) ? bareNames : meanings)
            .put(cell.column(), meaning);
        ownId |=
            meaning.field().equals("id")
                && LabelMatcher.readings(label).stream().anyMatch(WorkbookTable.USERS::writes);
      }
    }
    boolean logsIn =
        ownId && meanings.values().stream().noneMatch(each -> each.field().equals("name"));
    bareNames.forEach((index, meaning) -> meanings.put(index, logsIn ? meaning : PERSONS_NAME));
    Map<String, Integer> bestRank =
        meanings.values().stream()
            .collect(Collectors.toMap(Meaning::field, Meaning::rank, Math::min));
    return new Header(
        WorkbookTable.USERS,
        row,
        true,
        (index, label) -> {
          Meaning meaning = meanings.get(index);
          if (meaning == null) {
            return Header.continuation(WorkbookTable.USERS, index, label);
          }
          String field = meaning.field();
          if (field.equals(ImportMapping.IGNORE)
              || meaning.rank() > bestRank.getOrDefault(field, MAPPED)) {
            return null;
          }
          if (field.startsWith(ImportMapping.ATTRIBUTE) && meaning.rank() != MAPPED) {
            // A second phone number is no reason to refuse a file.
            bestRank.put(field, MAPPED);
          }
          return new Header.Slot(column(field), 1, index, label);
        });
  }

  /** The headers that the mapping takes a value from, and the row lacks. */
  List<String> missingIn(SheetRow row) {
    Set<String> present =
        row.cells().stream()
            .map(cell -> LabelMatcher.fold(cell.text()))
            .collect(Collectors.toSet());
    return mapped.entrySet().stream()
        .filter(each -> !present.contains(each.getKey()))
        .map(Map.Entry::getValue)
        .filter(column -> !column.getValue().equals(ImportMapping.IGNORE))
        .map(Map.Entry::getKey)
        .toList();
  }

  boolean ignores(String label) {
    Map.Entry<String, String> given = mapped.get(LabelMatcher.fold(label));
    return given != null && given.getValue().equals(ImportMapping.IGNORE);
  }

  private static Column column(String field) {
    return WorkbookTable.USERS.columns().stream()
        .filter(column -> column.field().equals(field))
        .findFirst()
        .orElseGet(
            () ->
                new Column(
                    field, Column.Type.ATTRIBUTE, Column.Need.EXTRA, field, field, List.of()));
  }
}
