package dev.gatehouse.excel.internal.grid;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.StringArrayHandler;
import dev.gatehouse.api.GatehouseException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Streams a CSV or TSV file. Rows are numbered as a spreadsheet would show them. */
final class CsvTable {
  private static final int SAMPLE_BYTES = 1 << 16;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  /** Excel's way of naming the separator, on a first line that it does not show. */
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([^\"\\r\\n])\"?(\\r\\n?|\\n)");

  private static final Pattern MARKUP =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|!--|html|head|meta|table|body|style|div)|MIME-V)");
  private static final Pattern JSON = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"");

  private CsvTable() {}

  static void read(SpreadsheetFile source, ReadBudget budget, SheetSink sink) throws IOException {
    byte[] start = source.start(SAMPLE_BYTES);
    requireText(start);
    CsvEncoding encoding = CsvEncoding.of(source, start);
    String sample = withoutMark(new String(start, encoding.charset()));
    Matcher declared = SEPARATOR_LINE.matcher(sample);
    boolean isDeclared = declared.lookingAt();
    char separator = isDeclared ? declared.group(1).charAt(0) : separator(sample, source);
    budget.expect(Files.size(source.file()));
    try (BufferedReader text =
        new BufferedReader(
            new InputStreamReader(
                budget.metered(Files.newInputStream(source.file())), encoding.charset()))) {
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK) {
        text.reset();
      }
      if (isDeclared) {
        text.readLine();
      }
      SheetSink.Rows rows =
          sink.table(
              new CsvDialect(
                  encoding.charset(),
                  encoding.guessed(),
                  encoding.rival(),
                  separator,
                  endsInLineBreak(source.file())));
      parse(text, separator, true, rows);
      rows.end();
    }
  }

  /** In UTF-16 and UTF-32, zeros may follow it. */
  private static boolean endsInLineBreak(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - 4));
      String end = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).replace("\0", "");
      return end.endsWith("\n") || end.endsWith("\r");
    }
  }

  private static void requireText(byte[] start) {
    String text = withoutMark(new String(start, CsvEncoding.unicode(start)));
    if (MARKUP.matcher(text).lookingAt()) {
      boolean spreadsheet = text.contains("urn:schemas-microsoft-com:office:spreadsheet");
      boolean xml = text.strip().startsWith("<?xml") && !text.contains("<html");
      throw UnreadableFile.otherKind(
          !xml ? "a web page (HTML)" : spreadsheet ? "an XML Spreadsheet 2003" : "an XML document");
    }
    if (JSON.matcher(text).lookingAt()) {
      throw UnreadableFile.otherKind("JSON");
    }
    if (start.length > 1 && start[0] == 0x1F && start[1] == (byte) 0x8B) {
      throw UnreadableFile.otherKind("a gzip archive");
    }
    // Every byte value turns up in binary data, whichever way it is decoded.
    long controls = IntStream.range(0, start.length).filter(i -> isControl(start[i])).count();
    boolean decodes = text.indexOf(0xFFFD) < 0 && text.chars().noneMatch(c -> c < 9);
    if (controls * 50 > start.length && !decodes && !hasMark(start)) {
      throw UnreadableFile.otherKind("binary data of an unknown kind, perhaps encrypted");
    }
  }

  private static boolean isControl(byte value) {
    return value >= 0 && value < ' ' && value != '\t' && value != '\n' && value != '\r';
  }

  private static boolean hasMark(byte[] start) {
    return start.length > 1 && start[0] + start[1] == -3;
  }

  private static String withoutMark(String text) {
    return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
  }

  /** Counting separators would be misled by lists, so the one that yields the header wins. */
  private static char separator(String sample, SpreadsheetFile source) throws IOException {
    char best = ',';
    int bestScore = 0;
    for (char candidate : new char[] {',', '\t', ';', '|'}) {
      AtomicInteger score = new AtomicInteger();
      parse(
          new StringReader(sample),
          candidate,
          false,
          row -> {
            score.accumulateAndGet(source.headerScore().applyAsInt(row), Math::max);
            return row.number() < 200;
          });
      if (score.get() > bestScore) {
        best = candidate;
        bestScore = score.get();
      }
    }
    return best;
  }

  private static void parse(Reader text, char separator, boolean strict, SheetSink.Rows rows)
      throws IOException {
    int number = 0;
    try (CsvReader<String[]> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(false)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(!strict)
            .trimWhitespacesAroundQuotes(separator != '\t')
            .maxBufferSize(4 << 20)
            .build(StringArrayHandler.of(limit -> limit.maxRecordSize(16 << 20)), text)) {
      for (String[] fields : records) {
        SheetRow row = row(++number, fields);
        if (!row.cells().isEmpty() && !rows.row(row)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof GatehouseException cancelled) {
          throw cancelled;
        }
      }
      if (strict) {
        throw new UnreadableFile(
            "MALFORMED_CSV",
            number + 1,
            "Row "
                + (number + 1)
                + " has a quote that is not closed where its value ends, or is longer than 4 MiB."
                + " Write a quote inside a quoted value twice.");
      }
    }
  }

  private static SheetRow row(int number, String[] fields) {
    List<Cell> cells = new ArrayList<>(fields.length);
    for (int column = 0; column < fields.length; column++) {
      String text = fields[column];
      // Programs write ="007" so that a spreadsheet keeps the zeros.
      if (text.length() > 2
          && text.startsWith("=\"")
          && text.indexOf('"', 2) == text.length() - 1) {
        text = text.substring(2, text.length() - 1);
      }
      if (!text.isEmpty()) {
        cells.add(Cell.of(column, text.replace("\r\n", "\n")));
      }
    }
    return new SheetRow(number, false, cells, fields.length);
  }
}
