package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.excel.internal.grid.Cell;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of one row as values. Null keeps the stored value: the column is absent, the cell
 * says so, or it is faulty and an error has been noted.
 */
final class RowParser {
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\p{Z}\\p{Cc}\\p{Cf}\\p{Mn}\\u115f\\u1160\\u2800\\u3164\\uffa0]*");
  private static final Pattern MASKED = Pattern.compile("[*•●]{4,}");
  private static final String RETYPE = " Format the column as text and enter the value again.";

  private final TableLocation layout;
  private final int row;
  private final @Nullable Cell[] cells;
  private final int width;
  private final StatusWords statuses;
  private final Consumer<CellProblem> errors;
  private final Consumer<CellProblem> warnings;

  /** Columns from the width on are absent: the row was cut short. */
  RowParser(
      TableLocation layout,
      int row,
      @Nullable Cell[] cells,
      int width,
      StatusWords statuses,
      Consumer<CellProblem> errors,
      Consumer<CellProblem> warnings) {
    this.width = width;
    this.statuses = statuses;
    this.warnings = warnings;
    this.layout = layout;
    this.row = row;
    this.cells = cells;
    this.errors = errors;
  }

  int row() {
    return row;
  }

  /** A faulty id is still returned, so that rows which name it are not blamed as well. */
  String id() {
    String id = text("id");
    if (id != null) {
      return id;
    }
    Cell cell = cells[layout.header().slotsOf("id").get(0)];
    String text = cell == null ? "" : CellQuoting.trim(cell.text());
    return text.equals(CellQuoting.KEEP) ? "" : text;
  }

  @Nullable String text(String field) {
    String text = raw(field);
    return text == null ? null : CellQuoting.value(text);
  }

  /** Null also for a cell that only looks empty, or that stands for a hidden password. */
  @Nullable String password() {
    String text = raw("password");
    if (text == null
        || INVISIBLE.matcher(text).matches()
        || CellQuoting.trim(text).equals(CellQuoting.KEEP)) {
      return null;
    }
    if (MASKED.matcher(CellQuoting.trim(text)).matches()) {
      warnings.accept(
          layout.note(
              "MASKED_PASSWORD",
              row,
              "password",
              "The cell holds only stars or dots, so the password is left as it is."));
      return null;
    }
    if (CellQuoting.trim(text).length() < text.length()) {
      String message =
          "The password starts or ends with a space, which is kept as part of it. Remove the space if it is a slip.";
      warnings.accept(layout.note("PASSWORD_SPACES", row, "password", message));
    }
    String value = CellQuoting.value(text);
    return value.isEmpty() ? null : value;
  }

  /** An empty cell removes its attribute. */
  @Nullable Attributes attributes() {
    Map<String, @Nullable String> values = null;
    for (Header.Slot slot : layout.header().slots()) {
      String field = slot.column().field();
      String text = slot.column().type() == Column.Type.ATTRIBUTE ? text(field) : null;
      if (text != null) {
        values = values == null ? new LinkedHashMap<>() : values;
        values.put(field.substring(ImportMapping.ATTRIBUTE.length()), text.isEmpty() ? null : text);
      }
    }
    return values == null ? null : Attributes.of(values);
  }

  @Nullable Boolean flag(String field) {
    String text = raw(field);
    Boolean enabled = text == null ? null : statuses.meaningOf(text);
    if (text != null && enabled == null) {
      error(
          "UNREADABLE_FLAG",
          field,
          "\""
              + LabelMatcher.brief(text)
              + "\" is not one of 1/0, true/false, yes/no, Active/Inactive, 是/否, 启用/禁用"
              + " or 在职/离职. Change it, or add it to a mapping's words for enabled or disabled.");
    }
    return enabled;
  }

  <T> @Nullable List<T> list(String field, Function<String, T> reader) {
    String text = raw(field);
    if (text == null) {
      return null;
    }
    Set<T> values = new LinkedHashSet<>();
    for (String item : CellQuoting.items(text)) {
      values.add(reader.apply(item));
    }
    return List.copyOf(values);
  }

  private @Nullable String raw(String field) {
    List<Integer> parts = layout.header().slotsOf(field);
    if (parts.isEmpty()
        || layout.header().slots().get(parts.get(parts.size() - 1)).index() >= width) {
      return null;
    }
    Column.Type type = layout.header().slots().get(parts.get(0)).column().type();
    boolean prose =
        type == Column.Type.TEXT || type == Column.Type.LONG_TEXT || type == Column.Type.ATTRIBUTE;
    String text = "";
    for (int part : parts) {
      Cell cell = cells[part];
      if (cell != null) {
        if (!sound(field, cell, prose)) {
          return null;
        }
        String piece = prose ? cell.shown() : cell.text();
        text = text.isEmpty() ? piece : text.concat(piece);
      }
    }
    text = type == Column.Type.PASSWORD ? text : CellQuoting.trim(text);
    if (CellQuoting.isError(text)) {
      errorCell(field, text);
      return null;
    }
    if ((!prose || type == Column.Type.ATTRIBUTE) && CellQuoting.isScientific(text)) {
      error(
          "LOST_DIGITS",
          field,
          (type == Column.Type.PASSWORD ? "The password" : text)
              + " is a long number that a spreadsheet has shortened, so its digits are lost."
              + RETYPE);
      return null;
    }
    return text.equals(CellQuoting.KEEP) ? null : text;
  }

  private boolean sound(String field, Cell cell, boolean prose) {
    switch (cell.type()) {
      case ERROR -> errorCell(field, cell.text());
      case UNCALCULATED ->
          error(
              "UNCALCULATED_FORMULA",
              field,
              "The formula was saved without its result. Open the workbook, recalculate and save.");
      case MALFORMED ->
          error(
              "MALFORMED_CELL",
              field,
              "The program that saved the workbook wrote this cell wrongly. Enter its value again.");
      case ROUNDED ->
          error(
              "LOST_DIGITS",
              field,
              "The number has more than 15 digits, so the spreadsheet has already lost the last"
                  + " ones."
                  + RETYPE);
      case DATE -> {
        if (prose) {
          return true;
        }
        error("DATE_CELL", field, "The spreadsheet has turned this value into a date." + RETYPE);
      }
      case VALUE -> {
        return true;
      }
    }
    return false;
  }

  private void errorCell(String field, String text) {
    error(
        "ERROR_CELL",
        field,
        "The cell holds the error "
            + LabelMatcher.brief(text)
            + ". Mend its formula, or enter a value.");
  }

  private void error(String code, String field, String message) {
    errors.accept(layout.note(code, row, field, message));
  }
}
