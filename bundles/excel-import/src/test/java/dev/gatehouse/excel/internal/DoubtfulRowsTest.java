package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.row;
import static dev.gatehouse.excel.internal.Fixtures.sheet;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.table.CellQuoting;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.IOException;
import java.util.List;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.ss.util.CellRangeAddress;
import org.junit.Rule;
import org.junit.Test;

/** Rows and cells that look like something they are not. */
public class DoubtfulRowsTest {
  @Rule public final Fixtures files = new Fixtures();

  private static List<String> ids(WorkbookContents contents) {
    return contents.entries().stream().map(Entry::id).toList();
  }

  @Test
  public void aPasswordCellThatLooksEmptyKeepsThePassword() throws IOException {
    for (String blank :
        List.of(
            " ",
            "   ",
            "\t",
            "\u00a0",
            "\u3000",
            "\u200b",
            "\u200e",
            "\uffa0",
            "\ufe0f",
            " \\ ",
            "********")) {
      assertNull(
          blank,
          users(files.read("\ufeffUser ID,Password,Name\nu," + blank + ",ann")).get(0).password());
    }
  }

  @Test
  public void outerSpacesOfAPasswordAreKeptWithAWarningUnlessQuoted() throws IOException {
    WorkbookContents contents =
        files.read("User ID\tPassword\na\tsecret \nb\tin side\nc\t\\\" x \"");

    assertEquals(
        List.of("secret ", "in side", " x "),
        users(contents).stream().map(UserEntry::password).toList());
    assertEquals(List.of("PASSWORD_SPACES Users!B2 Password"), places(contents.warnings()));
  }

  @Test
  public void aRowCutAnywhereBeforeItsLastColumnIsAnError() throws IOException {
    String line = "u1,ann,Ann Lee,1,sales,staff";
    for (int end = 1; end <= line.lastIndexOf(','); end++) {
      WorkbookContents contents =
          files.read(
              "User ID,Name,Alias,Enabled,Group IDs,Role IDs\n"
                  + line.substring(0, end)
                  + "\nu2,bob,,1,,");
      assertEquals(
          List.of("SHORT_ROW 2"),
          contents.errors().stream().map(e -> e.code() + " " + e.row()).toList());
      assertNull(users(contents).get(0).roleIds());
    }
  }

  @Test
  public void aRowThatLacksOnlyIgnoredColumnsIsReadWithAWarning() throws IOException {
    WorkbookContents contents = files.read("User ID,Name,Remark,\nu1,ann\nu2,bob,x");

    assertEquals(List.of(), contents.errors());
    assertEquals(
        List.of("IGNORED_COLUMN Users!C1 Remark", "SHORT_ROW Users!A2 User ID"),
        places(contents.warnings()));
  }

  @Test
  public void totalsNotesAndRepeatedHeadersAreSkippedWithAWarning() throws IOException {
    for (String filler :
        List.of(
            "User ID,User Name,Alias",
            "用户ID,用户名称,别名",
            "Total,2,",
            "合计,2人,",
            "Total: 2",
            "Gesamt,2,",
            "Gesamt: 2",
            "Summe,,2",
            "Vertrieb Ergebnis,2,",
            "Anzahl Mitarbeiter,2,",
            "Total général,2,",
            "Totaal,2 personen,",
            "Summa,2,",
            "Razem:,2,",
            "ИТОГО,2,",
            "Genel Toplam,2,",
            "合計,2名,",
            "합계,2,",
            "รวม,2,",
            "Finance Count,2,",
            "Sales Total,,2",
            "Number of employees,2,",
            "Total,2 staff,",
            "财务部 汇总,2,",
            "本页小计,2人,",
            "合计,在职2人，离职1人,",
            "Report date,2024-01-01,",
            "共 2 人",
            "制表人：张三,,日期：2024-01-01",
            "Exported on 2024-01-01",
            "Page 1 of 3",
            "(2 rows affected)",
            "-----,-----,---",
            "必填,必填,选填",
            "# a comment",
            "\u001a")) {
      WorkbookContents contents =
          files.read("User ID,User Name,Alias\na,a,A\n" + filler + "\nb,b,B");

      assertEquals(filler, List.of("a", "b"), ids(contents));
      assertEquals(filler, List.of(), contents.errors());
      assertEquals(filler, List.of("SKIPPED_ROW Users!A3 User ID"), places(contents.warnings()));
    }
  }

  @Test
  public void peopleWhoOnlyResembleSuchRowsAreRead() throws IOException {
    WorkbookContents contents =
        files.read(
            "Remark,User ID,User Name\n,total,total\n,manager,manager\nNote: new,n1,ann\n,optional,Optional\n,page,Page\n,note:1,x\n,Sales Total,sales\n,sum,sum\n,"
                + CellQuoting.idCell("合计")
                + ",2");

    assertEquals(
        List.of("total", "manager", "n1", "optional", "page", "note:1", "Sales Total", "sum", "合计"),
        ids(contents));
  }

  @Test
  public void aCountInTheIdColumnOverwritesNobody() throws IOException {
    assertEquals(
        List.of("7"),
        ids(
            files.read(
                "Employee ID,Name,Department\n7,Ann,Total Rewards\n1,,Finance Count\n2,Total,")));
    assertEquals(List.of("7"), ids(files.read("Role Name,Role ID\nStock Count,7")));
  }

  @Test
  public void aCountOfTheRowsAboveIsATotalInAnyLanguage() throws IOException {
    assertEquals(
        List.of("1", "2"),
        ids(files.read("Employee ID,Name,Department\n1,Ann,A\n2,Bob,B\nSamtals,2,")));
  }

  @Test
  public void usersWhoAreCalledLikeATotalAreRead() throws IOException {
    assertEquals(List.of("count", "b"), ids(files.read("User ID,User Name\ncount,1\nb,2")));
    assertEquals(List.of("a", "count"), ids(files.read("User ID,Enabled\na,1\ncount,1")));
    assertEquals(List.of("a", "total"), ids(files.read("User ID,Name\na,1001\ntotal,1002")));
    assertEquals(List.of("a"), ids(files.read("User ID,Name\na,1001\ntotal,1")));
    assertEquals(
        List.of("1", "Summe1"),
        ids(files.read("Name,Employee ID,Department\nSuma,1,\nSoma,Summe1,")));
  }

  @Test
  public void aWholeLineMayLeaveOutEmptyTextsButNothingThatGivesAccess() throws IOException {
    String header = "User ID,Name,Enabled,Alias,Description\n";
    WorkbookContents contents = files.read(header + "a,a,1\nb,b,1,B\n");

    assertEquals(List.of(), contents.errors());
    assertEquals(List.of("", "B"), users(contents).stream().map(UserEntry::alias).toList());
    assertEquals(List.of("SHORT_ROW Users!A2 User ID"), places(contents.warnings()));
    assertEquals(
        List.of("SHORT_ROW Users!E2 Description"), places(files.read(header + "b,b,1,B").errors()));
    assertEquals(
        List.of("SHORT_ROW Users!C2 Enabled"), places(files.read(header + "b,b\n").errors()));
  }

  private List<String> errorsIf(String csv, Change.Action action, String field) throws IOException {
    WorkbookContents contents = files.read(csv);
    assertEquals(List.of(), contents.errors());
    Change change =
        new Change(
            EntryKind.USER, "b", "b", action, List.of(new Change.FieldChange(field, "old", null)));
    return places(contents.shortRows().errorsIn(List.of(change)));
  }

  @Test
  public void aShortRowChangesNoStoredValueThatItMayHaveLost() throws IOException {
    String start = "User ID,Name,Role IDs,Description\na,a,staff\n";
    Change.Action update = Change.Action.UPDATE;

    assertEquals(
        List.of("SHORT_ROW Users!D3 Description"),
        errorsIf(start + "b,b,staff\n", update, "description"));
    assertEquals(
        List.of("SHORT_ROW Users!C3 Role IDs"), errorsIf(start + "b,b,\n", update, "roleIds"));
    assertEquals(
        List.of("SHORT_ROW Users!C2 Role IDs"),
        errorsIf("User ID,Name,Role IDs,Password\nb,b,staff", update, "roleIds"));
    assertEquals(List.of(), errorsIf(start + "b,b,staff\n", update, "roleIds"));
    assertEquals(List.of(), errorsIf(start + "b,b,staff,\n", update, "description"));
    assertEquals(List.of(), errorsIf(start + "b,b,\n", Change.Action.CREATE, "description"));
  }

  @Test
  public void aSecondTableIsAnError() throws IOException {
    for (String header : List.of("User Name,User ID", "Role ID,Role Name")) {
      assertEquals(
          List.of("SECOND_HEADER Users!A3 User ID"),
          places(files.read("User ID,User Name\na,a\n" + header + "\nb,c").errors()));
    }
  }

  @Test
  public void aHeadingInAStaffListMakesNoUser() throws IOException {
    Workbook book = WorkbookFactory.create(false);
    sheet(book, "Sheet1", row("工号", "姓名"), row("财务部"), row(1, "张三"), row("销售部"))
        .addMergedRegion(CellRangeAddress.valueOf("A2:B2"));

    WorkbookContents contents = files.read(book);

    assertEquals(List.of("1"), ids(contents));
    assertEquals(List.of("SKIPPED_ROW Sheet1!A2 工号"), places(contents.warnings()));
    assertEquals(List.of("LONE_CELL Sheet1!A4 工号"), places(contents.errors()));
  }
}
