package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.row;
import static dev.gatehouse.excel.internal.Fixtures.sheet;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.SheetPreview;
import dev.gatehouse.excel.SheetPreview.ColumnPreview;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.excel.internal.table.SheetPreviewer;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.junit.Rule;
import org.junit.Test;

/** Telling which table a header starts, with and without a mapping. */
public class StaffListTest {
  private static final Attributes EMAIL = Attributes.NONE.with("email", "a@example.test");

  @Rule public final Fixtures files = new Fixtures();

  private static UserEntry person(
      int row, String name, String alias, boolean enabled, Attributes attributes) {
    return new UserEntry(
        row, "1001", name, alias, null, null, enabled, null, List.of("Finance"), null, attributes);
  }

  private String outcome(String header) throws IOException {
    try {
      WorkbookContents contents = files.read(header + "\n" + header.replaceAll("[^,]+", "1"));
      return contents.errors().isEmpty() ? contents.entries().get(0).kind().name() : "refused";
    } catch (UnreadableFile e) {
      assertTrue(
          e.getMessage(), e.getMessage().contains('"' + header.replace(",", "\", \"") + '"'));
      return "refused";
    }
  }

  @Test
  public void theUsualListsAreReadOnASheetOfAnyName() throws IOException {
    Workbook book = WorkbookFactory.create(false);
    sheet(book, "Read me", row("Ask the help desk"));
    sheet(
        book,
        "Sheet1",
        row("花名册"),
        row("工号", "姓名", "部门", "邮箱", "状态"),
        row(1001, "张三", "Finance", "a@example.test", "离职"));
    WorkbookContents contents = files.read(book);

    assertEquals(List.of(person(3, null, "张三", false, EMAIL)), contents.entries());
    assertEquals(List.of("IGNORED_SHEET Read me!null null"), places(contents.warnings()));
    assertEquals(
        List.of(person(2, "ann", "Ann Lee", true, EMAIL)),
        files
            .read(
                "Employee ID;Username;Name;Email;Department;Status\n1001;ann;Ann Lee;a@example.test;Finance;Active")
            .entries());
  }

  @Test
  public void aListOfPeopleIsNeverTakenForGroupsOrRoles() throws IOException {
    for (String header :
        List.of(
            "Employee No,Name,Role ID",
            "Role ID,Name,Staff No.",
            "Employee No,Name,Email,Group ID",
            "ID,Name,Email,Group,Role,Status",
            "工号,名称,角色ID",
            "工号 (Employee ID),姓名/Name")) {
      assertEquals(header, "USER", outcome(header));
    }
    for (String header :
        List.of(
            "Badge,Name,Role ID",
            "ID,Name,Group",
            "ID,Name,Code,Email",
            "ID,Name,Functions,Email",
            "ID,Name,Email,Functions",
            "ID,Name,Functions,Hire Date",
            "User ID,Email,Role ID,Role Name",
            "Email,Group ID,Group Name",
            "ID,Name,Status",
            "Name,Role ID,Mobile",
            "Name,Group ID,Hire Date",
            "学号,名称,角色ID",
            "ID,部门名称,电话",
            "Nr,Wer,Wo")) {
      assertEquals(header, "refused", outcome(header));
    }
  }

  @Test
  public void tablesOfGroupsAndRolesAreStillRead() throws IOException {
    for (String header :
        List.of(
            "Group ID,Group Name,Email,Manager",
            "ID,Name,Parent,Code",
            "ID,Name,Code",
            "ID,Name,Code,Description",
            "Group ID,Name,Phone",
            "序号,组名称,组ID")) {
      assertEquals(header, "GROUP", outcome(header));
    }
    for (String header :
        List.of("Role ID,Name,Notes", "Name,Role ID", "ID,Role Name", "ID,Name,Functions")) {
      assertEquals(header, "ROLE", outcome(header));
    }
  }

  @Test
  public void aTableThatOurOwnHeadersExplainGainsNoColumnsUnasked() throws IOException {
    String text = "User ID,Name,Email,Department,Status\n1001,ann,a@example.test,Finance,Left";
    assertEquals(
        List.of(new UserEntry(2, "1001", "ann", null, null, null, null, null, null, null)),
        files.read(text).entries());
    assertEquals(
        List.of(person(2, "ann", null, false, EMAIL)),
        files.read(text.getBytes(UTF_8), ImportMapping.of(Map.of())).entries());
    assertEquals("ann", users(files.read("工号,姓名\nUser ID,Name\n1001,ann")).get(0).name());

    Workbook book = WorkbookFactory.create(false);
    sheet(book, "Sheet1", row("工号", "姓名"), row(1, "张三"));
    sheet(book, "Roles", row("ID", "Name"), row("r", "r"));
    assertEquals(
        List.of(EntryKind.ROLE), files.read(book).entries().stream().map(Entry::kind).toList());
  }

  @Test
  public void aMappingGoesBeforeWhatIsRecognised() throws IOException {
    ImportMapping mapping =
        new ImportMapping(
            null,
            Map.of(
                "badge", "id", "Wer", "alias", "Kst.", "attributes.costCentre", "Phone", "ignore"),
            List.of("On leave"),
            List.of());
    byte[] file =
        "Badge|Employee ID|Wer|Kst.|Phone|Email|Dept|Status\n1001|7|Ann|0815|1||Finance|on leave"
            .getBytes(UTF_8);

    WorkbookContents contents = files.read(file, mapping);

    assertEquals(
        List.of(
            person(
                2, null, "Ann", true, Attributes.NONE.with("costCentre", "0815").without("email"))),
        contents.entries());
    assertEquals(List.of("IGNORED_COLUMN Staff!B1 Employee ID"), places(contents.warnings()));
  }

  @Test
  public void aMappingThatNoLongerFitsIsRefused() {
    byte[] file = "Employee ID,Full name\n1,Ann".getBytes(UTF_8);
    String message =
        assertThrows(
                UnreadableFile.class,
                () -> files.read(file, ImportMapping.of(Map.of("Wer", "alias"))))
            .getMessage();

    assertTrue(message, message.contains("\"Full name\", but the mapping also names \"Wer\""));
    assertThrows(GatehouseException.class, () -> ImportMapping.of(Map.of("Wer", "nickname")));
  }

  @Test
  public void ofTwoListsTheMappingNamesOne() throws IOException {
    Workbook book = WorkbookFactory.create(false);
    sheet(book, "May", row("工号", "姓名"), row(1, "张三"));
    sheet(book, "June", row("工号", "姓名"), row(2, "李四"));

    assertEquals(List.of("REPEATED_SHEET June!null null"), places(files.read(book).errors()));
    ImportMapping june = new ImportMapping("June", Map.of(), List.of(), List.of());
    assertEquals(
        List.of("2"),
        files.read(Fixtures.bytes(book), june).entries().stream().map(Entry::id).toList());
  }

  @Test
  public void aPreviewShowsSamplesOfAllButPasswords() throws IOException {
    byte[] file =
        "Staff, May;page 1\nNr;Wer;Email;Old pwd\n1;Ann;;secret\n2;Ann;;secret".getBytes(UTF_8);

    assertEquals(
        List.of(
            new SheetPreview(
                null,
                null,
                2,
                List.of(
                    new ColumnPreview("Nr", null, List.of("1", "2")),
                    new ColumnPreview("Wer", null, List.of("Ann")),
                    new ColumnPreview("Email", "attributes.email", List.of()),
                    new ColumnPreview("Old pwd", null, List.of())))),
        SheetPreviewer.of(
            files.mapped(file, null), new ReadBudget(Fixtures.LIMITS, Progress.NONE), null));
  }
}
