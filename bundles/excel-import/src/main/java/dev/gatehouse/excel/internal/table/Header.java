package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.SheetRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row read as the header of one table. */
final class Header {
  private static final Pattern CONTINUATION = Pattern.compile("(.+)#([2-9]|[1-9]\\d{1,3})");

  /**
   * One known column of the sheet.
   *
   * @param part 1, or which continuation of the column this is
   * @param label the header as the user wrote it
   */
  record Slot(Column column, int part, int index, String label) {}

  /** Says what a header means, if anything. */
  interface Vocabulary {
    @Nullable Slot slot(int index, String label);
  }

  private final WorkbookTable table;
  private final boolean staff;
  private final int row;
  private final List<Slot> slots = new ArrayList<>();
  private final List<Slot> repeated = new ArrayList<>();
  private final Map<Integer, String> ignored = new LinkedHashMap<>();
  private final Map<String, List<Integer>> slotsOfField = new HashMap<>();
  private final int[] slotAt;

  /** By the workbook's own headers. */
  Header(WorkbookTable table, SheetRow row) {
    this(table, row, false, (index, label) -> recognise(table, index, label));
  }

  Header(WorkbookTable table, SheetRow row, boolean staff, Vocabulary vocabulary) {
    this.staff = staff;
    this.table = table;
    this.row = row.number();
    slotAt = new int[row.cells().stream().mapToInt(Cell::column).max().orElse(0) + 1];
    Arrays.fill(slotAt, -1);
    Set<String> seen = new HashSet<>();
    for (Cell cell : row.cells()) {
      String label = CellQuoting.trim(cell.text());
      Slot slot = vocabulary.slot(cell.column(), label);
      if (slot == null) {
        if (!label.isEmpty()) {
          ignored.put(cell.column(), label);
        }
      } else {
        (seen.add(slot.column().field() + slot.part()) ? slots : repeated).add(slot);
      }
    }
    slots.sort(Comparator.comparingInt(Slot::part));
    for (int i = 0; i < slots.size(); i++) {
      slotAt[slots.get(i).index()] = i;
      slotsOfField.computeIfAbsent(slots.get(i).column().field(), k -> new ArrayList<>()).add(i);
    }
  }

  /** The row as the header of each of the tables, the best match first. */
  static List<Header> ranked(List<WorkbookTable> tables, SheetRow row) {
    return tables.stream()
        .map(table -> new Header(table, row))
        .sorted(Comparator.comparingInt(header -> -header.score()))
        .toList();
  }

  private static @Nullable Slot recognise(WorkbookTable table, int index, String label) {
    for (String reading : LabelMatcher.readings(label)) {
      Column column = table.column(reading);
      if (column != null) {
        return new Slot(column, 1, index, label);
      }
    }
    return continuation(table, index, label);
  }

  static @Nullable Slot continuation(WorkbookTable table, int index, String label) {
    for (String reading : LabelMatcher.readings(label)) {
      Matcher parts = CONTINUATION.matcher(reading);
      Column continued = parts.matches() ? table.column(parts.group(1)) : null;
      if (continued != null && continued.continues()) {
        return new Slot(continued, Integer.parseInt(parts.group(2)), index, label);
      }
    }
    return null;
  }

  /** Whether this is a staff list, read by {@link StaffColumns}. */
  boolean staff() {
    return staff;
  }

  /** Whether the column has the header that we write, and no mere synonym. */
  boolean isOwn(Slot slot) {
    return LabelMatcher.readings(slot.label()).stream().anyMatch(table::writes);
  }

  /** The columns that are read, and those that repeat one. */
  Stream<Slot> known() {
    return Stream.concat(slots.stream(), repeated.stream());
  }

  /**
   * The name of a table that has none in its file. No sheet of ours is called like a staff list.
   */
  String tableName() {
    if (staff) {
      return language() == WorkbookLanguage.ZH ? "员工" : "Staff";
    }
    return table.sheetName(language());
  }

  WorkbookTable table() {
    return table;
  }

  int row() {
    return row;
  }

  int score() {
    return known().filter(slot -> slot.part() == 1).mapToInt(slot -> isOwn(slot) ? 2 : 1).sum();
  }

  /** One known word could be a title, or a line of instructions. */
  boolean plausible() {
    return slots.size() >= 2;
  }

  boolean hasId() {
    return slot("id") != null;
  }

  WorkbookLanguage language() {
    boolean chinese =
        slots.stream()
            .anyMatch(slot -> slot.label().codePoints().anyMatch(Character::isIdeographic));
    return chinese ? WorkbookLanguage.ZH : WorkbookLanguage.EN;
  }

  List<Slot> slots() {
    return slots;
  }

  List<Slot> repeated() {
    return repeated;
  }

  /** The headers that mean nothing to us, by column. */
  Map<Integer, String> ignored() {
    return ignored;
  }

  /** The place in {@link #slots} of a column of the sheet, or -1. */
  int slotAt(int index) {
    return index < slotAt.length ? slotAt[index] : -1;
  }

  /** The places in {@link #slots} of a field's parts, in order. */
  List<Integer> slotsOf(String field) {
    return slotsOfField.getOrDefault(field, List.of());
  }

  @Nullable Slot slot(String field) {
    List<Integer> parts = slotsOf(field);
    return parts.isEmpty() ? null : slots.get(parts.get(0));
  }
}
