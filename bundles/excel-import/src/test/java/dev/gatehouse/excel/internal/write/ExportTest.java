package dev.gatehouse.excel.internal.write;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.Fixtures;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.Rule;
import org.junit.Test;

public class ExportTest {
  private static final List<String> AWKWARD =
      List.of(
          "\\",
          "\\\"",
          "\"",
          ";",
          "；",
          " ",
          "　",
          "\t",
          "\n",
          "\r",
          "\0",
          "\7",
          "_x000D_",
          "_x005F_",
          "_x0041",
          "=1+1",
          "/*",
          "#N/A",
          "1.38E+10",
          "007",
          "<&>",
          "😀",
          "分",
          "a",
          String.valueOf((char) 0xD800),
          String.valueOf((char) 0xFFFF),
          String.valueOf((char) 0xA0));

  @Rule public final Fixtures files = new Fixtures();
  private final Random random = new Random(7);

  private String awkward() {
    return random
        .ints(1 + random.nextInt(4), 0, AWKWARD.size())
        .mapToObj(AWKWARD::get)
        .collect(Collectors.joining());
  }

  private static byte[] export(MemoryImage.Builder image, WorkbookLanguage language)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new Export(image.build().directory(), language).write(out);
    return out.toByteArray();
  }

  @Test
  public void anyValueReadsBackExactly() throws IOException {
    MemoryImage.Builder image = MemoryImage.empty().edit();
    Set<List<Object>> expected = new HashSet<>();
    List<String> ids = Stream.generate(this::awkward).distinct().limit(400).toList();
    for (String id : ids) {
      String other = ids.get(random.nextInt(ids.size()));
      List<String> links = Stream.of(id, other).distinct().sorted().toList();
      String extended =
          Stream.generate(this::awkward)
              .limit(random.nextInt(100) == 0 ? 20_000 : 1)
              .collect(Collectors.joining());
      String name = awkward();
      List<RoleForGroup> roles = List.of(new RoleForGroup(other, random.nextBoolean()));
      image.putAccount(
          new Account(new User(id, name, id, other, true, extended, links, links), "{noop}x"));
      image.putGroup(new Group(id, other, name, id, other, name, roles));
      image.putRole(new Role(id, name, id, other, other, name, links));
      image.putFunction(new FunctionNode(id, other, name, id, other, name, false));
      expected.add(
          values(new UserEntry(0, id, name, id, other, null, true, extended, links, links)));
      expected.add(values(new GroupEntry(0, id, name, id, other, name, other, roles)));
      expected.add(values(new RoleEntry(0, id, name, id, other, other, name, links)));
      expected.add(List.of(new FunctionNode(id, other, name, id, other, name, false)));
    }

    for (WorkbookLanguage language : WorkbookLanguage.values()) {
      WorkbookContents contents = files.read(export(image, language));
      Set<List<Object>> missing = new HashSet<>(expected);
      contents.entries().forEach(entry -> missing.remove(values(entry)));
      contents.functions().forEach(row -> missing.remove(List.<Object>of(row.function())));
      assertEquals(List.of(), contents.errors());
      assertEquals(List.of(), contents.warnings());
      assertEquals(List.of(), missing.stream().limit(1).toList());
    }
  }

  /** Every component but the row. */
  private static List<Object> values(Entry entry) {
    List<Object> values = new ArrayList<>();
    for (var component : entry.getClass().getRecordComponents()) {
      try {
        values.add(component.getName().equals("row") ? 0 : component.getAccessor().invoke(entry));
      } catch (ReflectiveOperationException e) {
        throw new AssertionError(e);
      }
    }
    return values;
  }

  @Test
  public void cellsAreTextAndHoldNoPassword() throws IOException {
    MemoryImage.Builder image = MemoryImage.empty().edit();
    image.putAccount(
        new Account(
            new User("007", "=1+1", null, null, true, null, List.of(), List.of("gone")),
            "{noop}x"));

    try (Workbook book =
        new XSSFWorkbook(new ByteArrayInputStream(export(image, WorkbookLanguage.ZH)))) {
      List<String> cells = new ArrayList<>();
      for (var cell : book.getSheet("用户").getRow(1)) {
        assertEquals(CellType.STRING, cell.getCellType());
        assertEquals("@", cell.getCellStyle().getDataFormatString());
        cells.add(cell.getStringCellValue());
      }
      assertEquals(List.of("007", "=1+1", "1", "\\"), cells);
    }
  }

  @Test
  public void theTemplateHasTheFixedHeadersOverTextColumns() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Template.write(WorkbookLanguage.ZH, out);

    List<String> headers = new ArrayList<>();
    try (Workbook book = new XSSFWorkbook(new ByteArrayInputStream(out.toByteArray()))) {
      for (Sheet sheet : book) {
        headers.add(sheet.getSheetName() + ":");
        for (var cell : sheet.getRow(0)) {
          headers.add(cell.getStringCellValue());
          assertEquals("@", sheet.getColumnStyle(cell.getColumnIndex()).getDataFormatString());
        }
      }
    }
    assertEquals(
        "用户: 用户ID 用户名称 用户别名 用户密码 用户描述 是否启用 用户所属组ID 用户角色"
            + " 组: 组ID 组名称 组别名 组描述 机构编号 父组ID 角色: 角色ID 角色名称 角色别名 角色描述 角色所属组ID",
        String.join(" ", headers));
    assertEquals(List.of(), files.read(out.toByteArray()).errors());
  }
}
