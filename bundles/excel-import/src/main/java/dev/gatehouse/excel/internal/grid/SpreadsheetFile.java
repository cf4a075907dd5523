package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.GatehouseException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.poifs.filesystem.FileMagic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file to read. Its kind is told by its content.
 *
 * @param encoding of a CSV file, or null to detect it
 * @param headerScore how much a row looks like a header, which tells a CSV file's separator
 * @param lenient whether to mend a workbook's XML and sort its cells, which is slow
 */
public record SpreadsheetFile(
    Path file,
    @Nullable Charset encoding,
    Path scratch,
    ToIntFunction<SheetRow> headerScore,
    boolean lenient) {
  private static final Logger LOG = LoggerFactory.getLogger(SpreadsheetFile.class);

  /** A web application has printed a byte-order mark or blank lines before the workbook. */
  private static final Pattern PADDED_ZIP = Pattern.compile("[\\s\\xEF\\xBB\\xBF]+PK\\x03\\x04");

  /** The kinds of file that are read. */
  public enum Format {
    XLSX,
    XLS,
    CSV
  }

  /** Reads a file from its start, each time into a sink of its own. */
  public interface Attempt<T> {
    T read(SpreadsheetFile source, ReadBudget budget) throws IOException;
  }

  public SpreadsheetFile(
      Path file, @Nullable Charset encoding, Path scratch, ToIntFunction<SheetRow> headerScore) {
    this(file, encoding, scratch, headerScore, false);
  }

  /** Makes the attempt; and once more, leniently, before it calls a workbook damaged. */
  public <T> T attempt(ReadBudget budget, Attempt<T> attempt) throws IOException {
    ReadBudget unused = budget.copy();
    try {
      return attempt.read(this, budget);
    } catch (UnreadableFile e) {
      if (!e.isDamage()) {
        throw e;
      }
      return attempt.read(new SpreadsheetFile(file, encoding, scratch, headerScore, true), unused);
    }
  }

  /**
   * Streams every sheet to the sink.
   *
   * @throws UnreadableFile with the cause, if this is no readable workbook or table
   */
  public void read(ReadBudget budget, SheetSink sink) throws IOException {
    budget.limits().checkBytes(Files.size(file));
    Format format = format();
    try {
      switch (format) {
        case XLSX -> XlsxReader.read(this, budget, sink);
        case XLS -> XlsReader.read(this, budget, sink);
        case CSV -> CsvTable.read(this, budget, sink);
      }
    } catch (IOException | RuntimeException e) {
      throw explained(e);
    }
  }

  public Format format() throws IOException {
    byte[] start = start(64);
    if (start.length == 0) {
      throw new UnreadableFile("EMPTY_FILE", "The file is empty.");
    }
    FileMagic magic = FileMagic.valueOf(Arrays.copyOf(start, 64));
    return switch (magic) {
      case OOXML -> Format.XLSX;
      case OLE2 -> Format.XLS;
      case BIFF2, BIFF3, BIFF4 -> throw UnreadableFile.otherKind(XlsReader.TOO_OLD);
      case PDF, RTF -> throw UnreadableFile.otherKind("a document in " + magic + " format");
      case JPEG, GIF, PNG, TIFF -> throw UnreadableFile.otherKind("a " + magic + " picture");
      default ->
          PADDED_ZIP.matcher(new String(start, StandardCharsets.ISO_8859_1)).lookingAt()
              ? Format.XLSX
              : Format.CSV;
    };
  }

  /** A fresh copy of an .xlsx file, or null if it unpacks to more than the given size. */
  public byte @Nullable [] repacked(FileLimits limits, long maxUnpacked) throws IOException {
    try (XlsxArchive archive = XlsxArchive.open(file, limits)) {
      return archive.unpackedSize() > maxUnpacked ? null : archive.repack();
    }
  }

  byte[] start(int length) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(length);
    }
  }

  /** Parsers wrap our own refusals, and throw almost anything at a broken file. */
  private static RuntimeException explained(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof GatehouseException || cause instanceof UnreadableFile) {
        return (RuntimeException) cause;
      }
      if (cause instanceof EncryptedDocumentException) {
        return UnreadableFile.encrypted();
      }
      if (cause instanceof OldExcelFormatException) {
        return UnreadableFile.otherKind(XlsReader.TOO_OLD);
      }
    }
    // A parser's message may quote a cell, and so a password.
    LOG.debug(
        "Cannot read a workbook: {} at {}",
        failure.getClass().getName(),
        Arrays.toString(failure.getStackTrace()));
    return UnreadableFile.damaged("it is cut short, or a part of it is malformed");
  }
}
