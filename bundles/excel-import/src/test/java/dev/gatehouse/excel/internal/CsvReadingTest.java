package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

public class CsvReadingTest {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final String MARK = String.valueOf((char) 0xFEFF);

  @Rule public final Fixtures files = new Fixtures();

  @Test
  public void everyEncodingSeparatorAndLineEndReadsAlike() throws IOException {
    String table =
        "名单\n\n用户ID|用户名称|用户密码|用户角色|用户描述\n007|分析员𠮷| p |\"a;b\"|\"x,\"\"y\"\"\nz\"\n8|b|||\n";
    List<UserEntry> expected =
        List.of(
            new UserEntry(
                4, "007", "分析员𠮷", null, "x,\"y\"\nz", " p ", null, null, null, List.of("a", "b")),
            new UserEntry(5, "8", "b", null, "", null, null, null, null, List.of()));
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "GB18030")) {
      for (String mark : List.of("", MARK)) {
        for (String separator : List.of(",", ";", "\t")) {
          for (String end : List.of("\n", "\r\n")) {
            String text = mark + table.replace("|", separator).replace("\n", end);
            WorkbookContents contents = files.read(text.getBytes(encoding));
            assertEquals(encoding + text, expected, contents.entries());
            assertEquals(List.of("PASSWORD_SPACES 用户!C4 用户密码"), places(contents.warnings()));
          }
        }
      }
    }
  }

  @Test
  public void theHeadersTellTheTable() throws IOException {
    assertEquals(EntryKind.USER, kindOf("Group ID,User ID,Role ID"));
    assertEquals(EntryKind.ROLE, kindOf("Group ID,Role ID,Name"));
    assertEquals(EntryKind.GROUP, kindOf("Group ID,Name,Roles"));
    assertEquals(EntryKind.GROUP, kindOf("sep=,\n父组ID,组ID,组名称"));
    files.assertUnreadable("ID,Name\na,b".getBytes(WESTERN), "NO_HEADER", "which table");
    assertEquals(
        List.of("MISSING_COLUMN Users!null User ID"),
        places(files.read("User Name,Group ID,Enabled\na,b,1").errors()));
  }

  private EntryKind kindOf(String header) throws IOException {
    return files.read(header + "\na,b,c").entries().get(0).kind();
  }

  @Test
  public void whatASpreadsheetMangledIsRefused() throws IOException {
    WorkbookContents contents =
        files.read("User ID,User Name,Alias\n1.38E+10,#N/A,1.38E+10\n=\"0007\",\"1,38E+10\",\n");

    assertEquals(
        List.of(
            "LOST_DIGITS Users!A2 User ID",
            "ERROR_CELL Users!B2 User Name",
            "LOST_DIGITS Users!B3 User Name"),
        places(contents.errors()));
    assertEquals("0007", users(contents).get(1).id());
  }

  @Test
  public void anUnquotedListInASemicolonFileIsAnErrorAndNotCutShort() throws IOException {
    assertEquals(
        List.of("EXTRA_VALUES 用户!C2 C"), places(files.read("用户ID;用户角色\nu;r1;r2\n").errors()));
  }

  @Test
  public void anIdThatLooksFormattedIsKeptWithAWarning() throws IOException {
    WorkbookContents contents = files.read("User ID;Name\n1,001;a\n1001.0;b\n1001;c\n1.2;d");

    assertEquals("1,001", contents.entries().get(0).id());
    assertEquals(
        List.of("FORMATTED_ID Users!A2 User ID", "FORMATTED_ID Users!A3 User ID"),
        places(contents.warnings()));
  }

  @Test
  public void aStrayZeroByteDoesNotMakeAFileUtf16() throws IOException {
    String alias = "a".repeat(50) + "\0";
    assertEquals(alias, users(files.read("User ID,Alias\na," + alias)).get(0).alias());
  }

  @Test
  public void anUnclosedQuoteNamesItsRow() {
    files.assertUnreadable(
        "User ID,Name\na,a\nb,\"b\nc,c\n".getBytes(WESTERN), "MALFORMED_CSV", "Row 3");
  }

  @Test
  public void anotherCodePageIsRefusedUntilItIsNamed() throws IOException {
    byte[] bytes = "User ID,Name\na,a\nb,Prüfer\n".getBytes(WESTERN);
    files.assertUnreadable(bytes, "UNKNOWN_ENCODING", "Line 3");

    ReadBudget budget = new ReadBudget(Fixtures.LIMITS, Progress.NONE);
    assertEquals(
        "Prüfer",
        WorkbookContents.read(files.source(bytes, WESTERN), budget, null).entries().get(1).name());
  }

  @Test
  public void gb18030UnderEnglishHeadersIsReadWithAWarning() throws IOException {
    WorkbookContents contents = files.read("User ID,Name\na,分析员\n".getBytes("GB18030"));

    assertEquals("分析员", contents.entries().get(0).name());
    assertEquals(List.of("ENCODING_GUESSED null!null null"), places(contents.warnings()));
  }
}
