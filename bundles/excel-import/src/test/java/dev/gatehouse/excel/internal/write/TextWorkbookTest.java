package dev.gatehouse.excel.internal.write;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.excel.TextSheet;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Sheet;
import org.junit.Test;

public class TextWorkbookTest {
  @Test
  public void rowsThatDoNotFitGoOnUnderTheSameHeadings() throws IOException {
    // The older format's sheets are full after 65,536 rows, which is quicker to reach.
    try (WorkbookWriter book = new WorkbookWriter(new HSSFWorkbook())) {
      new TextWorkbook(List.of(table(65_536)), Progress.NONE).fill(book);

      assertEquals(65_535, book.workbook().getSheet("Users").getLastRowNum());
      Sheet rest = book.workbook().getSheet("Users 2");
      assertEquals(1, rest.getLastRowNum());
      assertEquals("Name", rest.getRow(0).getCell(0).getStringCellValue());
      assertEquals("65535", rest.getRow(1).getCell(0).getStringCellValue());
      assertEquals(40 * 256, rest.getColumnWidth(0));
    }
  }

  @Test
  public void itCanBeCancelledWhileWritingAndWhileSaving() {
    for (String stopAt : List.of("writing", "saving")) {
      Progress cancelling =
          (phase, done, total) -> {
            if (phase.equals(stopAt)) {
              throw new GatehouseException(ErrorCode.CANCELLED, phase);
            }
          };
      TextWorkbook workbook = new TextWorkbook(List.of(table(3)), cancelling);

      GatehouseException stopped =
          assertThrows(
              GatehouseException.class, () -> workbook.write(OutputStream.nullOutputStream()));
      assertEquals(stopAt, stopped.getMessage());
    }
  }

  private static TextSheet table(int rows) {
    return new TextSheet(
        "Users",
        List.of(new TextSheet.Heading("Name", 40)),
        rows,
        IntStream.range(0, rows).mapToObj(i -> List.of(String.valueOf(i))));
  }
}
