package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.row;
import static dev.gatehouse.excel.internal.Fixtures.sheet;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.Fixtures.Formatted;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** What holds for .xlsx and .xls alike. */
@RunWith(Parameterized.class)
public class WorkbookReadingTest {
  @Rule public final Fixtures files = new Fixtures();
  private final Workbook book;

  public WorkbookReadingTest(String format) throws IOException {
    book = WorkbookFactory.create(format.equals("xlsx"));
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<String> formats() {
    return List.of("xlsx", "xls");
  }

  @Test
  public void readsSheetsAndColumnsInAnyOrderAndSpelling() throws IOException {
    sheet(book, "Notes", row("Ask the help desk"));
    sheet(book, " ROLES ", row("role name *", "ROLE_ID*"), row("Viewer", "r1"));
    sheet(
        book,
        "用户　",
        row("用户名单"),
        row(),
        row("用户角色", "＊用户ＩＤ", "电话", "用户 名称（必填）", "是否启用", "用户密码", "用户所属组ID"),
        row("r1；r2; r1;", " u1　", 12345, "分析员", "是", " secret ", "g2;g1"),
        row(" ", null, "only ignored"),
        row("\\", "u2", null, "auditor"));
    sheet(book, "用户组", row("组ID", "组名称", "父组ID"), row("g1", "Sales"));
    book.createSheet("Sheet3");

    WorkbookContents contents = files.read(book);

    assertEquals(
        List.of(
            new RoleEntry(2, "r1", "Viewer", null, null, null, null, null),
            new UserEntry(
                4,
                "u1",
                "分析员",
                null,
                null,
                " secret ",
                true,
                null,
                List.of("g2", "g1"),
                List.of("r1", "r2")),
            new UserEntry(6, "u2", "auditor", null, null, null, false, null, List.of(), null),
            new GroupEntry(2, "g1", "Sales", null, null, null, "", null)),
        contents.entries());
    assertEquals(List.of(), contents.errors());
    assertEquals(
        List.of(
            "IGNORED_SHEET Notes!null null",
            "IGNORED_COLUMN 用户　!C3 电话",
            "PASSWORD_SPACES 用户　!F4 用户密码"),
        places(contents.warnings()));
  }

  @Test
  public void numericIdsKeepTheirDigitsAndTheirPadding() throws IOException {
    sheet(
        book,
        "Users",
        row("User ID", "User Name"),
        row(1001),
        row(new Formatted(1001, "#,##0")),
        row(new Formatted(1001, "0.00")),
        row(new Formatted(1001, "0_ ")),
        row(new Formatted(1001, "#,##0_);[Red](#,##0)")),
        row(13800138000L),
        row(new Formatted(13800138000L, "0.00E+00")),
        row(new Formatted(7, "0000")),
        row(new Formatted(7, "\"U\"000")),
        row(999_999_999_999_999L),
        row(0.1 + 0.2));

    assertEquals(
        "1001 1001 1001 1001 1001 13800138000 13800138000 0007 U007 999999999999999 0.3",
        users(files.read(book)).stream().map(UserEntry::id).collect(Collectors.joining(" ")));
  }

  @Test
  public void anIdIsReadAsItsFormatShowsIt() throws IOException {
    String[][] shown = {
      {"\"EMP\"0000", "EMP0042"},
      {"\"HR-\"0000", "HR-0042"},
      {"\\D0000", "D0042"},
      {"\\E\\M\\P\\-0", "EMP-42"},
      {"0000\"S\"", "0042S"},
      {"\"DEPT\"General", "DEPT42"},
      {"\"ID\"#", "ID42"},
      {"\"2024\"000", "2024042"},
      {"\"工号\"000\"号\"", "工号042号"},
      {"\"a;b\"0", "a;b42"},
      {"[$-409]\"Y\"00\\.00", "Y00.42"},
      {"[Red]\"M\"000;\"minus\"0", "M042"},
      {"[<10]\"A\"0;[<100]\"B\"0;\"C\"0", "B42"},
      {"\"E\"0\"%\"", "E42%"},
      {"00-00", "00-42"},
      {"\"EMP\"@", "EMP42"},
      {"\"$\"#,##0", "42"},
      {"0.00\"元\"", "42"},
      {"\"EMP\"/0000", "EMP/0042"},
      {"\"EMP\":0000", "EMP:0042"},
      {"\"_\"General", "_42"},
      {"#,##0\"元\"", "42"},
      {"#,##0 \"kr\"", "42"},
      {"[$CHF-807] #,##0", "42"},
      {"\"US$\"0", "42"},
      {"\"R\" #,##0", "42"},
      {"\"R\"\\ #,##0", "42"},
      {"\"RM\"#,##0", "42"},
      {"#,##0\"SEK\"", "42"},
      {"#,##0 \"pcs\"", "42"},
      {"\"R\"0", "R42"},
      {"0%", "42"}
    };
    List<Object[]> rows = new ArrayList<>(List.<Object[]>of(row("User ID", "Name")));
    Stream.of(shown).forEach(each -> rows.add(row(new Formatted(42, each[0]), "n")));
    rows.add(row(new Formatted(0, "\"EMP\"@"), "n"));
    sheet(book, "Users", rows.toArray(Object[][]::new))
        .getRow(rows.size() - 1)
        .getCell(0)
        .setCellValue("007");

    assertEquals(
        Stream.concat(Stream.of(shown).map(each -> each[1]), Stream.of("EMP007")).toList(),
        users(files.read(book)).stream().map(UserEntry::id).toList());
  }

  @Test
  public void anyLettersAroundTheDigitsStayText() throws IOException {
    Random random = new Random(3);
    String letters = "ADEHMSYdehmsy-/:#0. 工";
    List<Object[]> rows = new ArrayList<>(List.<Object[]>of(row("User ID", "Name")));
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      String text =
          random
              .ints(3, 0, letters.length())
              .mapToObj(at -> letters.substring(at, at + 1))
              .collect(Collectors.joining("", "X", "M"));
      int number = random.nextInt(200_000);
      rows.add(row(new Formatted(number, '"' + text + "\"0000\"" + text + '"'), "n"));
      expected.add(text + "%04d".formatted(number) + text);
    }
    sheet(book, "Users", rows.toArray(Object[][]::new));

    assertEquals(expected, users(files.read(book)).stream().map(UserEntry::id).toList());
  }

  @Test
  public void everyFaultyCellIsReportedAtItsPlace() throws IOException {
    sheet(
        book,
        "用户",
        row("用户ID", "用户名称", "是否启用", "用户密码", "用户角色"),
        row(110101199003077777d, FormulaError.NA, "maybe", 1234567890123456d),
        row(new Formatted(45000, "m月d日"), "b", 2, null, FormulaError.REF));

    WorkbookContents contents = files.read(book);

    assertEquals(
        List.of(
            "LOST_DIGITS 用户!A2 用户ID",
            "ERROR_CELL 用户!B2 用户名称",
            "UNREADABLE_FLAG 用户!C2 是否启用",
            "LOST_DIGITS 用户!D2 用户密码",
            "DATE_CELL 用户!A3 用户ID",
            "UNREADABLE_FLAG 用户!C3 是否启用",
            "ERROR_CELL 用户!E3 用户角色"),
        places(contents.errors()));
    assertFalse(contents.errors().toString().contains("123456789"));
  }

  @Test
  public void enabledTakesEverySpelling() throws IOException {
    Object[] words = {
      1, 0, true, false, "TRUE", "False", "Yes", "no", "是", "否", "启用", "禁用", "１", ""
    };
    Sheet sheet =
        sheet(
            book,
            "Users",
            Stream.concat(
                    Stream.<Object[]>of(row("User ID", "Enabled")),
                    Stream.of(words).map(word -> row("u", word)))
                .toArray(Object[][]::new));

    List<UserEntry> users = users(files.read(sheet.getWorkbook()));

    assertEquals(words.length, users.size());
    for (int i = 0; i < words.length; i++) {
      assertEquals(String.valueOf(words[i]), i % 2 == 0, users.get(i).enabled());
    }
  }

  @Test
  public void formulasGiveTheirStoredValues() throws IOException {
    Sheet sheet = sheet(book, "Users", row("ID", "Name", "Enabled", "Alias"), row(0, 0, 0, 0));
    String[] formulas = {"1000+1", "\"user\"&A2", "1=1", "\"\""};
    for (int i = 0; i < formulas.length; i++) {
      sheet.getRow(1).getCell(i).setCellFormula(formulas[i]);
    }
    book.getCreationHelper().createFormulaEvaluator().evaluateAll();

    assertEquals(
        List.of(new UserEntry(2, "1001", "user1001", "", null, null, true, null, null, null)),
        files.read(book).entries());
  }

  @Test
  public void proseShowsDatesByTheWorkbooksOwnEpoch() throws IOException {
    sheet(
        book,
        "Users",
        row("ID", "Alias", "Description"),
        row("u", new Formatted(0.5, "0%"), new Formatted(45000.5, "m/d/yy h:mm")));
    assertEquals("50%", users(files.read(book)).get(0).alias());
    assertEquals("2023-03-15 12:00:00", users(files.read(book)).get(0).description());

    if (book instanceof XSSFWorkbook xlsx) {
      xlsx.getCTWorkbook().getWorkbookPr().setDate1904(true);
    } else {
      var records = ((HSSFWorkbook) book).getInternalWorkbook();
      ((DateWindow1904Record) records.findFirstRecordBySid(DateWindow1904Record.sid))
          .setWindowing((short) 1);
    }
    assertEquals("2027-03-16 12:00:00", users(files.read(book)).get(0).description());
  }

  @Test
  public void aValueMergedDownAColumnHoldsForEachRow() throws IOException {
    Sheet sheet =
        sheet(book, "Users", row("ID", "Groups"), row("a", "g1"), row("b"), row("c"), row("d"));
    sheet.addMergedRegion(CellRangeAddress.valueOf("B2:B4"));

    assertEquals(
        List.of(List.of("g1"), List.of("g1"), List.of("g1"), List.of()),
        users(files.read(book)).stream().map(UserEntry::groupIds).toList());
  }

  @Test
  public void hiddenRowsAreImportedWithAWarning() throws IOException {
    sheet(book, "Users", row("ID", "Name"), row("a", "a"), row("b", "b"))
        .getRow(2)
        .setZeroHeight(true);

    WorkbookContents contents = files.read(book);

    assertEquals(2, contents.entries().size());
    assertEquals(List.of("HIDDEN_ROWS Users!A3 ID"), places(contents.warnings()));
  }

  @Test
  public void ambiguousLayoutsAreErrors() throws IOException {
    sheet(book, "组", row("组ID", "组名称", "Group Name"), row("a", "a", "b"));
    sheet(book, "Groups", row("Group ID", "Group Name"), row("b", "b"));
    sheet(book, "Users", row("User Name", "Enabled"), row("a", 1));
    sheet(book, "Roles", row("r1", "Viewer"));

    assertEquals(
        List.of(
            "REPEATED_COLUMN 组!C1 Group Name",
            "REPEATED_SHEET Groups!null null",
            "MISSING_COLUMN Users!null User ID",
            "NO_HEADER Roles!null null"),
        places(files.read(book).errors()));
  }

  @Test
  public void aWorkbookWithoutAKnownSheetListsItsSheets() throws IOException {
    sheet(book, "Users (old)", row("User ID", "User Name"), row("a", "a"));
    files.assertUnreadable(Fixtures.bytes(book), "NO_KNOWN_SHEET", "\"Users (old)\"");
  }

  @Test
  public void aDamagedFileIsReadOrRefusedButNeverCrashes() throws IOException {
    sheet(book, "Users", row("ID", "Name"), row(1, "a"), row(new Formatted(2, "000"), "b"));
    byte[] sound = Fixtures.bytes(book);
    files.assertUnreadable(Arrays.copyOf(sound, sound.length / 2), "DAMAGED_FILE", "damaged");
    Random random = new Random(5);
    int refused = 0;
    for (int i = 0; i < 150; i++) {
      byte[] bytes = sound.clone();
      for (int flips = 0; flips < 4; flips++) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      try {
        files.read(bytes);
      } catch (UnreadableFile | GatehouseException e) {
        refused++;
      }
    }
    assertTrue(refused > 0);
  }
}
