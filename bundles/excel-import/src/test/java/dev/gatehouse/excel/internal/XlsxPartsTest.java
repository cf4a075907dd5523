package dev.gatehouse.excel.internal;

import static dev.gatehouse.excel.internal.Fixtures.inlineRow;
import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.strictParts;
import static dev.gatehouse.excel.internal.Fixtures.users;
import static dev.gatehouse.excel.internal.Fixtures.zip;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.grid.FileLimits;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** The XML that other writers than POI produce, and the limits. */
public class XlsxPartsTest {
  private static final String HEADER = inlineRow("User ID", "User Name", "Description");

  @Rule public final Fixtures files = new Fixtures();

  private static byte[] workbook(String rows, String strings) throws IOException {
    return zip(strictParts(HEADER + rows, strings));
  }

  private void assertTooLarge(byte[] bytes, FileLimits limits, String words) {
    GatehouseException refusal =
        assertThrows(GatehouseException.class, () -> files.read(bytes, limits));
    assertEquals(ErrorCode.TOO_LARGE, refusal.code());
    assertTrue(refusal.getMessage(), refusal.getMessage().contains(words));
  }

  @Test
  public void readsStrictXmlWithRichStringsAndMissingAddresses() throws IOException {
    byte[] bytes =
        workbook(
            "<x:row r='5'><x:c><x:v>1.001E3</x:v></x:c><x:c t='s'><x:v>0</x:v></x:c>"
                + "<x:c t='d'><x:v>2024-02-29T00:00:00</x:v></x:c></x:row>"
                + "<x:row><x:c><x:v>2</x:v></x:c>"
                + "<x:c r='C6' t='str'><x:f>A1</x:f><x:v>a_x000D_b_x005F_x000D_</x:v></x:c></x:row>",
            "<x:si><x:r><x:rPr><x:b/></x:rPr><x:t>分析</x:t></x:r><x:r><x:t>员</x:t></x:r>"
                + "<x:rPh><x:t>fenxi</x:t></x:rPh></x:si>");

    assertEquals(
        List.of(
            new UserEntry(5, "1001", "分析员", null, "2024-02-29", null, null, null, null, null),
            new UserEntry(6, "2", "", null, "a\rb_x000D_", null, null, null, null, null)),
        files.read(bytes).entries());
  }

  @Test
  public void aFormulaWithoutItsResultIsAnErrorAndNotAnEmptyCell() throws IOException {
    byte[] bytes =
        workbook(
            "<x:row><x:c><x:f>1</x:f></x:c><x:c><x:f>1</x:f><x:v/></x:c>"
                + "<x:c><x:f>1</x:f><x:v>0</x:v></x:c></x:row>",
            "");

    assertEquals(
        List.of(
            "UNCALCULATED_FORMULA Users!A2 User ID",
            "UNCALCULATED_FORMULA Users!B2 User Name",
            "UNCALCULATED_FORMULA Users!C2 Description"),
        places(files.read(bytes).errors()));
  }

  @Test
  public void sharedStringsBeyondTheirShareOfTheHeapAreReadFromDisk() throws IOException {
    String strings =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "<x:si><x:t>" + "字".repeat(100) + i + "</x:t></x:si>")
            .collect(Collectors.joining());
    String row = "<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c t='s'><x:v>19999</x:v></x:c></x:row>";

    UserEntry user =
        users(files.read(workbook(row, strings), new FileLimits(1 << 20, 1 << 30, 10, 1 << 20)))
            .get(0);

    assertEquals("字".repeat(100) + 0, user.id());
    assertEquals("字".repeat(100) + 19_999, user.name());
    assertEquals("only the upload is left", 1, files.getRoot().list().length);
  }

  @Test
  public void anHonestWorkbookPassesHoweverWellItCompresses() throws IOException {
    String rows = inlineRow("u", "u", "x".repeat(5000)).repeat(2000);
    byte[] bytes = workbook(rows, "");

    assertTrue(rows.length() / bytes.length > 200);
    assertEquals(2000, files.read(bytes).entries().size());
  }

  @Test
  public void eachLimitIsNamedWhenItIsPassed() throws IOException {
    byte[] bytes = workbook(inlineRow("u", "u").repeat(1000), "");
    long big = 1L << 30;

    assertTooLarge(bytes, new FileLimits(100, big, 1000, big), "import.max-mib");
    assertTooLarge(bytes, new FileLimits(big, 50_000, 1000, big), "import.max-unpacked-mib");
    assertTooLarge(bytes, new FileLimits(big, big, 999, big), "import.max-rows");
    assertTooLarge(bytes, new FileLimits(big, big, 1000, 1 << 20), "-Xmx");
    assertEquals(1000, files.read(bytes, new FileLimits(big, big, 1000, big)).entries().size());
  }

  @Test
  public void paddingAndGiantCellsAreRefusedLongBeforeTheUnpackedLimit() throws IOException {
    assertTooLarge(workbook(" ".repeat(5 << 20), ""), Fixtures.LIMITS, "4 MiB");
    assertTooLarge(workbook(inlineRow("x".repeat(5 << 20)), ""), Fixtures.LIMITS, "4 MiB");
  }

  @Test
  public void endlessNamesAreRefusedWhereverTheyStand() throws IOException {
    for (String shape :
        List.of(
            "<n%d/>",
            "<a n%d=''/>",
            "<a xmlns:n%d='u'/>",
            "<?n%d?>",
            "<x:row><x:c><x:v>1<?n%d?></x:v></x:c></x:row>")) {
      String rows =
          IntStream.range(0, 20_000).mapToObj(shape::formatted).collect(Collectors.joining());
      assertTooLarge(workbook(rows, ""), Fixtures.LIMITS, "XML names");
    }
  }

  @Test
  public void endlessElementsAreRefusedUnlessValuesStandBetweenThem() throws IOException {
    assertTooLarge(workbook("<a/>".repeat(4_100_000), ""), Fixtures.LIMITS, "without a value");
    String rows = ("<a/>".repeat(100) + inlineRow("u", "u")).repeat(41_000);
    assertEquals(41_000, files.read(workbook(rows, "")).entries().size());
  }

  @Test
  public void aValueInSeveralPiecesIsReadWhole() throws IOException {
    byte[] bytes = workbook(inlineRow("u", "a<!-- no -->&amp;<![CDATA[<b>]]><?no?>c"), "");
    assertEquals("a&<b>c", users(files.read(bytes)).get(0).name());
  }

  @Test
  public void aPartThatOutgrowsItsDeclaredSizeIsRefused() throws IOException {
    byte[] bytes = workbook(inlineRow("u", "u").repeat(1000), "");
    ByteBuffer zip = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int firstDirectoryEntry = zip.getInt(bytes.length - 6);
    zip.putInt(firstDirectoryEntry + 24, 1000);

    files.assertUnreadable(bytes, "DAMAGED_FILE", "declared size");
  }

  @Test
  public void entitiesAreNeverExpanded() throws IOException {
    Map<String, String> parts = strictParts(HEADER + inlineRow("u", "&name;"), "");
    parts.compute("xl/users.xml", (name, xml) -> "<!DOCTYPE x [<!ENTITY name 'n'>]>" + xml);

    files.assertUnreadable(zip(parts), "DAMAGED_FILE", "DOCTYPE");
  }

  @Test
  public void cancellingEndsTheRead() throws IOException {
    for (byte[] bytes :
        List.of(
            workbook(inlineRow("u", "u").repeat(1000), ""),
            ("User ID,Name\n" + "u,u\n".repeat(50_000)).getBytes(StandardCharsets.UTF_8))) {
      SpreadsheetFile source = files.source(bytes, null);
      Progress cancelling =
          (phase, done, total) -> {
            if (done > total / 2) {
              throw new GatehouseException(ErrorCode.CANCELLED, "cancelled");
            }
          };
      ReadBudget budget = new ReadBudget(Fixtures.LIMITS, cancelling);

      assertEquals(
          ErrorCode.CANCELLED,
          assertThrows(GatehouseException.class, () -> WorkbookContents.read(source, budget, null))
              .code());
    }
  }
}
