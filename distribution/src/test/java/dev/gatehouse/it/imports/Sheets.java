package dev.gatehouse.it.imports;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.xssf.streaming.SXSSFWorkbook;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;

/** Writes and reads workbooks as lines whose cells are separated by {@code |}. */
public final class Sheets {
  private final SXSSFWorkbook book = new SXSSFWorkbook(new XSSFWorkbook(), 10, false, true);

  Sheets with(String name, String... lines) {
    return with(name, Stream.of(lines));
  }

  public Sheets with(String name, Stream<String> lines) {
    Sheet sheet = book.createSheet(name);
    lines.forEachOrdered(
        line -> {
          Row row = sheet.createRow(sheet.getLastRowNum() + 1);
          String[] cells = line.split("\\|");
          for (int i = 0; i < cells.length; i++) {
            row.createCell(i).setCellValue(cells[i]);
          }
        });
    return this;
  }

  public Path writeTo(Path file) throws IOException {
    try (book;
        OutputStream out = Files.newOutputStream(file)) {
      book.write(out);
    }
    return file;
  }

  public static List<String> read(byte[] bytes, String name) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Workbook workbook = WorkbookFactory.create(new ByteArrayInputStream(bytes))) {
      for (Row row : workbook.getSheet(name)) {
        lines.add(
            IntStream.range(0, row.getLastCellNum())
                .mapToObj(i -> row.getCell(i, Row.MissingCellPolicy.CREATE_NULL_AS_BLANK))
                .map(Cell::toString)
                .collect(Collectors.joining("|")));
      }
    }
    return lines;
  }
}
