package dev.gatehouse.excel.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.imports.ImportMapping;
import dev.gatehouse.api.imports.ImportProblem;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.excel.internal.grid.FileLimits;
import dev.gatehouse.excel.internal.grid.ReadBudget;
import dev.gatehouse.excel.internal.grid.SpreadsheetFile;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.excel.internal.table.CellProblem;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;
import org.junit.rules.TemporaryFolder;

/** Builds files, and reads them as an import does. */
public final class Fixtures extends TemporaryFolder {
  public static final FileLimits LIMITS = new FileLimits(256 << 20, 1 << 30, 2_000_000, 512 << 20);

  /** A numeric cell with a format. */
  public record Formatted(double value, String format) {}

  /** Adds a sheet. A null row or cell stays blank. */
  public static Sheet sheet(Workbook workbook, String name, Object[]... rows) {
    Sheet sheet = workbook.createSheet(name);
    for (int r = 0; r < rows.length; r++) {
      Row row = sheet.createRow(r);
      for (int c = 0; c < rows[r].length; c++) {
        fill(row.createCell(c), rows[r][c]);
      }
    }
    return sheet;
  }

  public static Object[] row(Object... cells) {
    return cells;
  }

  private static void fill(Cell cell, Object value) {
    Workbook workbook = cell.getSheet().getWorkbook();
    if (value instanceof Formatted number) {
      cell.setCellValue(number.value());
      cell.setCellStyle(workbook.createCellStyle());
      cell.getCellStyle().setDataFormat(workbook.createDataFormat().getFormat(number.format()));
    } else if (value instanceof Number number) {
      cell.setCellValue(number.doubleValue());
    } else if (value instanceof Boolean flag) {
      cell.setCellValue(flag);
    } else if (value instanceof FormulaError error) {
      cell.setCellErrorValue(error.getCode());
    } else if (value != null) {
      cell.setCellValue((String) value);
    }
  }

  public static byte[] bytes(Workbook workbook) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    workbook.write(out);
    return out.toByteArray();
  }

  public static byte[] zip(Map<String, String> parts) throws IOException {
    return zip(parts, StandardCharsets.UTF_8);
  }

  public static byte[] zip(Map<String, String> parts, Charset charset) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        out.putNextEntry(new ZipEntry(part.getKey()));
        out.write(part.getValue().getBytes(charset));
      }
    }
    return bytes.toByteArray();
  }

  /** The parts of a strict, prefixed workbook with one sheet of users, the sheet first. */
  public static Map<String, String> strictParts(String rows, String strings) {
    String main = "xmlns:x='http://purl.oclc.org/ooxml/spreadsheetml/main'";
    String types = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    String relations =
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>%s"
            + "</Relationships>";
    String relation = "<Relationship Id='%s' Type='" + types + "/%s' Target='%s'/>";
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put(
        "xl/users.xml",
        "<x:worksheet %s><x:sheetData>%s</x:sheetData></x:worksheet>".formatted(main, rows));
    parts.put("xl/strings.xml", "<x:sst %s>%s</x:sst>".formatted(main, strings));
    parts.put(
        "[Content_Types].xml",
        "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>"
            + "<Default Extension='xml' ContentType='application/xml'/><Default Extension='rels'"
            + " ContentType='application/vnd.openxmlformats-package.relationships+xml'/></Types>");
    parts.put(
        "_rels/.rels",
        relations.formatted(relation.formatted("a", "officeDocument", "xl/workbook.xml")));
    parts.put(
        "xl/workbook.xml",
        ("<x:workbook %s xmlns:r='%s'><x:sheets><x:sheet name='Users' sheetId='1' r:id='s'/>"
                + "</x:sheets><x:calcPr fullCalcOnLoad='1'/></x:workbook>")
            .formatted(main, types));
    parts.put(
        "xl/_rels/workbook.xml.rels",
        relations.formatted(
            relation.formatted("s", "worksheet", "/xl/users.xml")
                + relation.formatted("t", "sharedStrings", "strings.xml")));
    parts.put("__MACOSX/.DS_Store", "stray");
    return parts;
  }

  /** A row of inline strings, without addresses. */
  public static String inlineRow(String... cells) {
    return Stream.of(cells)
        .map(text -> "<x:c t='inlineStr'><x:is><x:t>" + text + "</x:t></x:is></x:c>")
        .collect(Collectors.joining("", "<x:row>", "</x:row>"));
  }

  public SpreadsheetFile source(byte[] bytes, Charset encoding) throws IOException {
    Path file = Files.write(newFile().toPath(), bytes);
    return new SpreadsheetFile(
        file, encoding, getRoot().toPath(), WorkbookContents.headerScore(null));
  }

  public WorkbookContents read(byte[] bytes, FileLimits limits) throws IOException {
    return WorkbookContents.read(source(bytes, null), new ReadBudget(limits, Progress.NONE), null);
  }

  public WorkbookContents read(byte[] bytes) throws IOException {
    return read(bytes, LIMITS);
  }

  public WorkbookContents read(byte[] bytes, ImportMapping mapping) throws IOException {
    return WorkbookContents.read(
        mapped(bytes, mapping), new ReadBudget(LIMITS, Progress.NONE), mapping);
  }

  public SpreadsheetFile mapped(byte[] bytes, ImportMapping mapping) throws IOException {
    Path file = Files.write(newFile().toPath(), bytes);
    return new SpreadsheetFile(
        file, null, getRoot().toPath(), WorkbookContents.headerScore(mapping));
  }

  public WorkbookContents read(Workbook workbook) throws IOException {
    return read(bytes(workbook));
  }

  public WorkbookContents read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Asserts that the file is refused whole, with the code and words that name the cause. */
  public void assertUnreadable(byte[] bytes, String code, String words) {
    ImportProblem problem = assertThrows(UnreadableFile.class, () -> read(bytes)).problem();
    assertEquals(problem.message(), code, problem.code());
    assertTrue(problem.message(), problem.message().contains(words));
  }

  public static List<UserEntry> users(WorkbookContents contents) {
    return contents.entries().stream()
        .filter(UserEntry.class::isInstance)
        .map(UserEntry.class::cast)
        .toList();
  }

  /** Each note as its code, sheet, cell and header. */
  public static List<String> places(List<CellProblem> notes) {
    return notes.stream()
        .sorted(CellProblem.FILE_ORDER)
        .map(CellProblem::problem)
        .map(p -> p.code() + " " + p.sheet() + "!" + p.cell() + " " + p.column())
        .toList();
  }
}
