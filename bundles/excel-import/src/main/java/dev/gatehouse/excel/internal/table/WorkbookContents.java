package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SheetRow;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.store.Directory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a file holds, and what was wrong with its cells. */
public final class WorkbookContents {
  /** A row of the functions sheet. */
  public record FunctionRow(int row, FunctionNode function) {}

  /** Such as 1,001 or 1001.0, which a CSV has when the cell was formatted; or full-width digits. */
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile("\\d{1,3}([,.\\h]\\d{3}){1,6}([.,]\\d+)?|\\d+[.,]0+|[０-９]+");

  private final Map<WorkbookTable, TableLocation> layouts = new EnumMap<>(WorkbookTable.class);
  private final List<Entry> entries = new ArrayList<>();
  private final List<FunctionRow> functions = new ArrayList<>();
  private final List<CellProblem> errors = new ArrayList<>();
  private final List<CellProblem> warnings = new ArrayList<>();
  private final ShortRowChanges shortRows = new ShortRowChanges(entries);

  WorkbookContents() {}

  /**
   * Reads a whole file.
   *
   * @throws UnreadableFile if it is no workbook or table of ours
   */
  public static WorkbookContents read(
      SpreadsheetFile source, ReadBudget budget, @Nullable ImportMapping mapping)
      throws IOException {
    return source.attempt(
        budget,
        (file, room) -> {
          WorkbookContents contents = new WorkbookContents();
          SheetPicker sheets = new SheetPicker(contents, room, mapping);
          file.read(room, sheets);
          sheets.requireKnownSheet();
          if (contents.layouts.isEmpty() && contents.errors.isEmpty()) {
            contents.warn(CellProblem.onFile("NO_ROWS", "The file has no rows under its headers."));
          }
          return contents;
        });
  }

  /** How much a row looks like a header. */
  public static ToIntFunction<SheetRow> headerScore(@Nullable ImportMapping mapping) {
    StaffColumns columns = new StaffColumns(mapping);
    return row -> HeaderFinder.score(row, columns);
  }

  /**
   * Completes the entries from the directory: groups and roles that users name become ids.
   *
   * @param createGroups whether to add an entry for each group that is missing
   */
  public void resolve(Directory directory, boolean createGroups) {
    for (TableLocation layout : layouts.values()) {
      if (layout.unsure()) {
        refuseRenames(layout, directory);
      }
    }
    TableLocation users = layouts.get(WorkbookTable.USERS);
    if (users != null) {
      new UserLinks(this, users, directory, createGroups).resolve();
    }
  }

  /** Were these rows people after all, their groups and roles would be named after them. */
  private void refuseRenames(TableLocation layout, Directory directory) {
    for (Entry entry : entries) {
      boolean stored =
          entry.kind() == EntryKind.ROLE
              ? directory.role(entry.id()) != null
              : directory.group(entry.id()) != null;
      WorkbookTable table = layout.header().table();
      if (stored
          && WorkbookTable.of(entry.kind()) == table
          && entry.name() != null
          && !directory.idsNamed(entry.kind(), entry.name()).contains(entry.id())) {
        String message =
            "This would rename \"%s\", but the table may be a list of people. If it is, map its columns %s. To rename, head this column %s."
                .formatted(
                    LabelMatcher.brief(entry.id()),
                    HeaderFinder.HOW_TO_MAP,
                    table.columns().get(1).en());
        fail(layout.note("DOUBTFUL_TABLE", entry.row(), "name", message));
      }
    }
  }

  /** The name of the first table found, which for a CSV file is the only one. */
  public String tableName() {
    return Stream.concat(
            layouts.values().stream().map(TableLocation::name),
            errors.stream().map(CellProblem::sheet))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("Table");
  }

  public List<Entry> entries() {
    return entries;
  }

  public List<FunctionRow> functions() {
    return functions;
  }

  public ShortRowChanges shortRows() {
    return shortRows;
  }

  public List<CellProblem> errors() {
    return errors;
  }

  public List<CellProblem> warnings() {
    return warnings;
  }

  /** Places a remark on an entry's field under the file's own sheet name and header. */
  public CellProblem note(String code, WorkbookTable table, int row, String field, String message) {
    TableLocation layout = layouts.get(table);
    return layout == null || row == 0
        ? CellProblem.onFile(code, message)
        : layout.note(code, row, field, message);
  }

  public void fail(CellProblem note) {
    errors.add(note);
  }

  void warn(CellProblem note) {
    warnings.add(note);
  }

  /** Whether this is the first sheet with rows of its table; a second one is an error. */
  boolean claim(TableLocation layout) {
    TableLocation earlier = layouts.putIfAbsent(layout.header().table(), layout);
    if (earlier != null) {
      String message =
          "The sheet \""
              + earlier.name()
              + "\" holds the same table. Move the rows into one, or name one sheet in a mapping.";
      fail(layout.note("REPEATED_SHEET", 0, -1, null, message));
    }
    return earlier == null;
  }

  void add(WorkbookTable table, RowParser fields) {
    String id = fields.id();
    if (!id.isEmpty() && Character.isDigit(id.charAt(0)) && DRESSED_NUMBER.matcher(id).matches()) {
      String message =
          "The id \""
              + LabelMatcher.brief(id)
              + "\" looks like a formatted number, and is taken as written.";
      warn(note("FORMATTED_ID", table, fields.row(), "id", message));
    }
    switch (table) {
      case USERS -> entries.add(user(id, fields));
      case GROUPS -> entries.add(group(id, fields));
      case ROLES -> entries.add(role(id, fields));
      case FUNCTIONS -> functions.add(new FunctionRow(fields.row(), function(id, fields)));
    }
  }

  private static UserEntry user(String id, RowParser fields) {
    return new UserEntry(
        fields.row(),
        id,
        fields.text("name"),
        fields.text("alias"),
        fields.text("description"),
        fields.password(),
        fields.flag("enabled"),
        fields.text("extended"),
        fields.list("groupIds", CellQuoting::value),
        fields.list("roleIds", CellQuoting::value),
        fields.attributes());
  }

  private static GroupEntry group(String id, RowParser fields) {
    String parentId = fields.text("parentId");
    return new GroupEntry(
        fields.row(),
        id,
        fields.text("name"),
        fields.text("alias"),
        fields.text("description"),
        fields.text("code"),
        id.equals(Group.ROOT) ? emptyToNull(parentId) : parentId,
        fields.list("roles", CellQuoting::role));
  }

  private static RoleEntry role(String id, RowParser fields) {
    return new RoleEntry(
        fields.row(),
        id,
        fields.text("name"),
        fields.text("alias"),
        fields.text("description"),
        fields.text("groupId"),
        fields.text("systemId"),
        fields.list("functionIds", CellQuoting::value));
  }

  private static FunctionNode function(String id, RowParser fields) {
    return new FunctionNode(
        id,
        emptyToNull(fields.text("parentId")),
        Objects.requireNonNullElse(fields.text("name"), ""),
        emptyToNull(fields.text("alias")),
        emptyToNull(fields.text("description")),
        emptyToNull(fields.text("systemId")),
        false);
  }

  private static @Nullable String emptyToNull(@Nullable String text) {
    return text == null || text.isEmpty() ? null : text;
  }
}
