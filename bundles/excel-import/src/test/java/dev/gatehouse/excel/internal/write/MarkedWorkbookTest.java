package dev.gatehouse.excel.internal.write;

import static dev.gatehouse.excel.internal.Fixtures.inlineRow;
import static dev.gatehouse.excel.internal.Fixtures.places;
import static dev.gatehouse.excel.internal.Fixtures.row;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.excel.internal.Fixtures;
import dev.gatehouse.excel.internal.Fixtures.Formatted;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.FillPatternType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.junit.Rule;
import org.junit.Test;

public class MarkedWorkbookTest {
  @Rule public final Fixtures files = new Fixtures();

  /** Also asserts that marking hides no error from the next import. */
  private Workbook marked(byte[] bytes, String extension) throws IOException {
    WorkbookContents contents = files.read(bytes);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    MarkedWorkbook marked =
        new MarkedWorkbook(
            files.source(bytes, null),
            contents.tableName(),
            Fixtures.LIMITS,
            contents.errors(),
            contents.warnings());
    assertEquals(extension, marked.write(out));
    assertEquals(places(contents.errors()), places(files.read(out.toByteArray()).errors()));
    return WorkbookFactory.create(new ByteArrayInputStream(out.toByteArray()));
  }

  private static List<String> coloured(Sheet sheet) {
    List<String> addresses = new ArrayList<>();
    sheet.forEach(
        row ->
            row.forEach(
                cell -> {
                  if (cell.getCellStyle().getFillPattern() == FillPatternType.SOLID_FOREGROUND) {
                    addresses.add(cell.getAddress().formatAsString());
                  }
                }));
    return addresses;
  }

  private static Workbook faulty(boolean xlsx) throws IOException {
    Workbook book = WorkbookFactory.create(xlsx);
    Fixtures.sheet(book, "Notes", row("mine"));
    Fixtures.sheet(
        book,
        "Users",
        row("User ID", "Enabled", "Name"),
        row(new Formatted(7, "0000"), "maybe", new Formatted(0.5, "h:mm")),
        row(1e17, FormulaError.DIV0, new Formatted(45000, "m/d/yy")));
    return book;
  }

  @Test
  public void aSmallWorkbookComesBackAsItWasWithColoursAndComments() throws IOException {
    for (String extension : List.of("xlsx", "xls")) {
      Workbook book = marked(Fixtures.bytes(faulty(extension.equals("xlsx"))), extension);

      Sheet users = book.getSheet("Users");
      assertEquals(List.of("B2", "C2", "A3", "B3", "C3"), coloured(users));
      Cell flag = users.getRow(1).getCell(1);
      assertTrue(flag.getCellComment().getString().getString().contains("\"maybe\" is not"));
      assertEquals("0000", users.getRow(1).getCell(0).getCellStyle().getDataFormatString());
      assertEquals("mine", book.getSheet("Notes").getRow(0).getCell(0).getStringCellValue());
      assertEquals(6, book.getSheet("Problems").getLastRowNum());
    }
  }

  @Test
  public void aLargeWorkbookComesBackAsItsValues() throws IOException {
    Workbook large = faulty(true);
    large.addPicture(new byte[5 << 20], Workbook.PICTURE_TYPE_PNG);

    Workbook book = marked(Fixtures.bytes(large), "xlsx");

    assertEquals(List.of(), book.getAllPictures());
    assertEquals(List.of("B2", "C2", "A3", "B3", "C3"), coloured(book.getSheet("Users")));
    assertEquals("0007", book.getSheet("Users").getRow(1).getCell(0).getStringCellValue());
    assertEquals("mine", book.getSheet("Notes").getRow(0).getCell(0).getStringCellValue());
  }

  @Test
  public void aRowCutShortIsStillRefusedInTheMarkedCopy() throws IOException {
    byte[] bytes = "工号,姓名,部门\n1,张".getBytes(StandardCharsets.UTF_8);
    WorkbookContents contents = files.read(bytes);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new MarkedWorkbook(
            files.source(bytes, null),
            contents.tableName(),
            Fixtures.LIMITS,
            contents.errors(),
            List.of())
        .write(out);

    assertEquals(List.of("ERROR_CELL 员工!C2 部门"), places(files.read(out.toByteArray()).errors()));
  }

  @Test
  public void aCsvOrAStrictWorkbookComesBackAsAnXlsx() throws IOException {
    String rows = inlineRow("User ID", "Enabled") + inlineRow("=1+1", "maybe");
    for (byte[] bytes :
        List.of(
            "User ID,Enabled\n=1+1,maybe".getBytes(StandardCharsets.UTF_8),
            Fixtures.zip(Fixtures.strictParts(rows, "")))) {
      Sheet users = marked(bytes, "xlsx").getSheet("Users");

      assertEquals(List.of("B2"), coloured(users));
      assertEquals("=1+1", users.getRow(1).getCell(0).getStringCellValue());
    }
  }
}
