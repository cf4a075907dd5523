package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.Progress;
import dev.gatehouse.excel.TextSheet;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.Workbook;

/** Writes other bundles' tables as an .xlsx, with progress. */
public final class TextWorkbook {
  private final List<TextSheet> tables;
  private final Progress progress;
  private final long total;
  private long done;

  public TextWorkbook(List<TextSheet> tables, Progress progress) {
    this.tables = tables;
    this.progress = progress;
    total = tables.stream().mapToLong(TextSheet::size).sum();
  }

  public void write(OutputStream out) throws IOException {
    try (WorkbookWriter book = WorkbookWriter.streamed()) {
      fill(book);
      save(book, out);
    }
  }

  /** Packing a long list takes seconds, so it too can be cancelled. */
  private void save(WorkbookWriter book, OutputStream out) throws IOException {
    try {
      book.writeTo(
          new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              progress.report("saving", 0, 0);
              out.write(bytes, offset, length);
            }
          });
    } catch (IOException e) {
      // POI hides a cancellation behind its failure to close the archive.
      progress.report("saving", 0, 0);
      throw e;
    }
  }

  void fill(WorkbookWriter book) {
    tables.forEach(table -> add(book, table));
  }

  private void add(WorkbookWriter book, TextSheet table) {
    Workbook workbook = book.workbook();
    int first = workbook.getNumberOfSheets();
    book.list(
        table.name(),
        table.headings().stream().map(TextSheet.Heading::text).toList(),
        table.rows().map(this::counted));
    for (int index = first; index < workbook.getNumberOfSheets(); index++) {
      Sheet sheet = workbook.getSheetAt(index);
      for (int column = 0; column < table.headings().size(); column++) {
        sheet.setColumnWidth(column, table.headings().get(column).width() * 256);
      }
    }
  }

  private List<String> counted(List<String> row) {
    progress.report("writing", done++, total);
    return row;
  }
}
