package dev.gatehouse.excel.internal.grid;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.Record;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** Streams the records of an .xls. */
final class XlsReader {
  static final String TOO_OLD = "a workbook of Excel 95 or older";

  private static final int BIFF8 = 0x600;

  /** POI holds the string table as objects, several times its size in the file. */
  private static final int HEAP_PER_BYTE = 4;

  private final RecordFactoryInputStream records;
  private final ReadBudget budget;
  private final CellFormatter numbers;
  private final List<BoundSheetRecord> sheets = new ArrayList<>();
  private SSTRecord strings = new SSTRecord();

  private XlsReader(InputStream in, ReadBudget budget) {
    records = new RecordFactoryInputStream(in, false);
    this.budget = budget;
    numbers = new CellFormatter(budget);
  }

  static void read(SpreadsheetFile source, ReadBudget budget, SheetSink sink) throws IOException {
    try (POIFSFileSystem container = new POIFSFileSystem(source.file().toFile(), true);
        InputStream in = container.createDocumentInputStream(streamName(container.getRoot()))) {
      budget.expect(in.available());
      budget.keep((long) HEAP_PER_BYTE * in.available());
      new XlsReader(new BufferedInputStream(budget.metered(in), 1 << 16), budget)
          .read(sink, source.lenient());
    }
  }

  private static String streamName(DirectoryNode root) {
    for (String name : root.getEntryNames()) {
      if (name.equalsIgnoreCase("Workbook") || name.equals("BOOK")) {
        return name;
      }
    }
    if (root.hasEntry("EncryptedPackage")) {
      throw UnreadableFile.encrypted();
    }
    if (root.hasEntry("Book")) {
      throw UnreadableFile.otherKind(TOO_OLD);
    }
    throw UnreadableFile.otherKind(
        root.hasEntry("WordDocument") ? "a Word document" : "an Office file but not a workbook");
  }

  private void read(SheetSink sink, boolean lenient) {
    if (!(next() instanceof BOFRecord start) || start.getVersion() < BIFF8) {
      throw UnreadableFile.otherKind(TOO_OLD);
    }
    readPart(this::global);
    sink.sheets(sheets.stream().map(BoundSheetRecord::getSheetname).toList());
    for (BoundSheetRecord sheet : BoundSheetRecord.orderByBofPosition(sheets)) {
      if (!(next() instanceof BOFRecord)) {
        throw UnreadableFile.damaged("a sheet does not start where it should");
      }
      SheetSink.Rows rows =
          sink.sheet(sheet.getSheetname(), sheet.isHidden() || sheet.isVeryHidden());
      XlsSheet cells =
          new XlsSheet(strings, numbers, lenient ? SortedRows.around(rows, budget) : rows, lenient);
      readPart(cells::accept);
      cells.end();
    }
  }

  /** Reads to the end of the present part, past the charts that are nested in it. */
  private void readPart(Consumer<Record> reader) {
    int depth = 1;
    while (depth > 0) {
      Record record = next();
      if (record instanceof BOFRecord) {
        depth++;
      } else if (record instanceof EOFRecord) {
        depth--;
      } else if (depth == 1) {
        reader.accept(record);
      }
    }
  }

  private void global(Record record) {
    if (record instanceof BoundSheetRecord sheet) {
      sheets.add(sheet);
    } else if (record instanceof SSTRecord table) {
      strings = table;
    } else if (record instanceof FormatRecord format) {
      numbers.addFormat(format.getIndexCode(), format.getFormatString());
    } else if (record instanceof ExtendedFormatRecord style) {
      numbers.addStyle(Short.toUnsignedInt(style.getFormatIndex()));
    } else if (record instanceof DateWindow1904Record window) {
      numbers.countDaysFrom1904(window.getWindowing() == 1);
    }
  }

  private Record next() {
    Record record = records.nextRecord();
    if (record == null) {
      throw UnreadableFile.damaged("it is cut short");
    }
    return record;
  }
}
