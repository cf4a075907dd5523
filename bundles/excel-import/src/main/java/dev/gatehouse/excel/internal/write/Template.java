package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.internal.table.Column;
import dev.gatehouse.excel.internal.table.WorkbookTable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.poi.ss.usermodel.DataValidation;
import org.apache.poi.ss.usermodel.DataValidationConstraint;
import org.apache.poi.ss.usermodel.DataValidationHelper;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.CellRangeAddressList;
import org.jspecify.annotations.Nullable;

/**
 * The empty workbook. It lacks an export's extra columns, where a cell left empty would take away a
 * group's roles or a role's functions.
 */
public final class Template {
  private Template() {}

  public static void write(WorkbookLanguage language, OutputStream out) throws IOException {
    try (WorkbookWriter book = WorkbookWriter.streamed()) {
      for (WorkbookTable table :
          List.of(WorkbookTable.USERS, WorkbookTable.GROUPS, WorkbookTable.ROLES)) {
        List<Column> columns =
            table.columns().stream().filter(column -> column.need() != Column.Need.EXTRA).toList();
        Sheet sheet =
            book.sheet(
                table.sheetName(language),
                columns.stream().map(column -> column.header(language)).toList());
        for (int i = 0; i < columns.size(); i++) {
          Column column = columns.get(i);
          boolean required = column.need() == Column.Need.REQUIRED;
          sheet.getRow(0).getCell(i).setCellStyle(book.styles().header(required));
          Hint hint = hint(column);
          if (hint != null) {
            prompt(
                sheet,
                i,
                column.header(language),
                language == WorkbookLanguage.ZH ? hint.zh() : hint.en());
          }
        }
      }
      book.writeTo(out);
    }
  }

  private record Hint(String zh, String en) {}

  private static @Nullable Hint hint(Column column) {
    return switch (column.field()) {
      case "id" ->
          new Hint("必填，不能重复。ID 已存在时更新该条记录。", "Required and unique. An id that exists is updated.");
      case "name" -> new Hint("必填，不能重复（不区分大小写）。", "Required, and unique in any letter case.");
      case "password" -> new Hint("留空则保留原密码。", "Empty keeps the stored password.");
      case "enabled" -> new Hint("1 启用，0 禁用。留空即禁用。", "1 enables, 0 disables. Empty disables.");
      case "groupIds" ->
          new Hint(
              "多个组 ID 用 ; 分隔，第一个为默认组。留空即根组。",
              "Group ids separated by ; with the default group first. Empty is the root group.");
      case "roleIds" -> new Hint("多个角色 ID 用 ; 分隔。", "Role ids separated by ;");
      case "parentId", "groupId" -> new Hint("留空即根组。", "Empty is the root group.");
      default -> null;
    };
  }

  /** Shows the hint while the header is selected. */
  private static void prompt(Sheet sheet, int column, String title, String hint) {
    DataValidationHelper helper = sheet.getDataValidationHelper();
    DataValidationConstraint anything = helper.createCustomConstraint("TRUE");
    DataValidation validation =
        helper.createValidation(anything, new CellRangeAddressList(0, 0, column, column));
    validation.createPromptBox(title, hint);
    validation.setShowPromptBox(true);
    sheet.addValidationData(validation);
  }
}
