package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.internal.table.CellQuoting;
import dev.gatehouse.excel.internal.table.Column;
import dev.gatehouse.excel.internal.table.WorkbookTable;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * The directory as a workbook that imports as the same directory. Links to ids that do not exist,
 * which only outside writers leave, give nothing and are left out.
 */
public final class Export {
  private final Directory directory;
  private final WorkbookLanguage language;

  public Export(Directory directory, WorkbookLanguage language) {
    this.directory = directory;
    this.language = language;
  }

  public void write(OutputStream out) throws IOException {
    try (WorkbookWriter book = WorkbookWriter.streamed()) {
      sheet(
          book,
          WorkbookTable.USERS,
          directory.accounts().stream().map(Account::user),
          User::id,
          this::user);
      sheet(book, WorkbookTable.GROUPS, directory.groups().stream(), Group::id, this::group);
      sheet(book, WorkbookTable.ROLES, directory.roles().stream(), Role::id, this::role);
      Set<String> ours =
          Stream.of(BuiltInFunction.values()).map(BuiltInFunction::id).collect(Collectors.toSet());
      List<FunctionNode> functions =
          directory.functions().stream().filter(node -> !ours.contains(node.id())).toList();
      if (!functions.isEmpty()) {
        sheet(book, WorkbookTable.FUNCTIONS, functions.stream(), FunctionNode::id, this::function);
      }
      book.writeTo(out);
    }
  }

  private <T> void sheet(
      WorkbookWriter book,
      WorkbookTable table,
      Stream<T> unsorted,
      Function<T, String> id,
      Function<T, List<String>> cells) {
    List<T> items = unsorted.sorted(Comparator.comparing(id)).toList();
    if (items.size() >= book.maxRows()) {
      throw new GatehouseException(
          ErrorCode.TOO_LARGE,
          "A sheet holds %d rows, too few for %d. Read the directory through the API instead."
              .formatted(book.maxRows() - 1, items.size()));
    }
    List<Column> columns = table.columns();
    int[] parts = new int[columns.size()];
    Arrays.fill(parts, 1);
    for (T item : items) {
      List<String> row = cells.apply(item);
      Arrays.setAll(parts, i -> Math.max(parts[i], WorkbookWriter.pieces(row.get(i)).size()));
    }
    List<String> headers = new ArrayList<>();
    columns.forEach(column -> headers.add(column.header(language)));
    for (int i = 0; i < parts.length; i++) {
      for (int part = 2; part <= parts[i]; part++) {
        headers.add(columns.get(i).header(language) + " #" + part);
      }
    }
    Sheet sheet = book.sheet(table.sheetName(language), headers);
    for (int i = 0; i < items.size(); i++) {
      book.addRow(sheet, i + 1, spread(cells.apply(items.get(i)), parts));
    }
  }

  /** Moves what overflows a cell to the continuation columns after the usual ones. */
  private static List<String> spread(List<String> values, int[] parts) {
    List<String> row = new ArrayList<>(values);
    for (int i = 0; i < parts.length; i++) {
      List<String> pieces = WorkbookWriter.pieces(values.get(i));
      row.set(i, pieces.get(0));
      for (int part = 1; part < parts[i]; part++) {
        row.add(part < pieces.size() ? pieces.get(part) : "");
      }
    }
    return row;
  }

  private List<String> user(User user) {
    List<String> groupIds = existing(user.groupIds(), id -> directory.group(id) != null);
    return List.of(
        CellQuoting.idCell(user.id()),
        CellQuoting.cell(user.name()),
        CellQuoting.cell(user.alias()),
        "",
        CellQuoting.cell(user.description()),
        user.enabled() ? "1" : "0",
        groupIds.isEmpty() ? CellQuoting.KEEP : CellQuoting.cell(groupIds),
        CellQuoting.cell(existing(user.roleIds(), id -> directory.role(id) != null)),
        CellQuoting.cell(user.extended()));
  }

  private List<String> group(Group group) {
    return List.of(
        CellQuoting.idCell(group.id()),
        CellQuoting.cell(group.name()),
        CellQuoting.cell(group.alias()),
        CellQuoting.cell(group.description()),
        CellQuoting.cell(group.code()),
        group.id().equals(Group.ROOT) ? "" : groupCell(group.parentId()),
        CellQuoting.rolesCell(
            existing(group.roles(), role -> directory.role(role.roleId()) != null)));
  }

  private List<String> role(Role role) {
    return List.of(
        CellQuoting.idCell(role.id()),
        CellQuoting.cell(role.name()),
        CellQuoting.cell(role.alias()),
        CellQuoting.cell(role.description()),
        groupCell(role.groupId()),
        CellQuoting.cell(role.systemId()),
        CellQuoting.cell(existing(role.functionIds(), id -> directory.function(id) != null)));
  }

  private List<String> function(FunctionNode function) {
    String parentId = function.parentId();
    return List.of(
        CellQuoting.idCell(function.id()),
        CellQuoting.cell(function.name()),
        CellQuoting.cell(function.alias()),
        CellQuoting.cell(function.description()),
        CellQuoting.cell(function.systemId()),
        parentId == null || directory.function(parentId) == null ? "" : CellQuoting.cell(parentId));
  }

  /** An empty cell would mean the root group, and so be a change. */
  private String groupCell(@Nullable String id) {
    return id == null || directory.group(id) == null ? CellQuoting.KEEP : CellQuoting.cell(id);
  }

  private static <T> List<T> existing(List<T> links, Predicate<T> exists) {
    return links.stream().filter(exists).toList();
  }
}
