package dev.gatehouse.excel.internal.table;

import dev.gatehouse.excel.internal.grid.Cell;
import dev.gatehouse.excel.internal.grid.CsvDialect;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a CSV file that reads as well in another encoding, once a value depends on which it is.
 */
final class AmbiguousEncodingCheck {
  private final Charset encoding;
  private final Charset rival;

  private AmbiguousEncodingCheck(Charset encoding, Charset rival) {
    this.encoding = encoding;
    this.rival = rival;
  }

  /** Null if there is no doubt. A known header that is not ASCII proves its encoding. */
  static @Nullable AmbiguousEncodingCheck of(@Nullable CsvDialect csv, @Nullable Header header) {
    boolean proven =
        header != null && header.slots().stream().anyMatch(slot -> isForeign(slot.label()));
    return csv == null || csv.rival() == null || proven
        ? null
        : new AmbiguousEncodingCheck(csv.encoding(), csv.rival());
  }

  void check(int row, @Nullable Cell cell, boolean secret) {
    if (cell == null || !isForeign(cell.text())) {
      return;
    }
    String other = new String(cell.text().getBytes(encoding), rival);
    if (!other.equals(cell.text())) {
      throw new UnreadableFile(
          "AMBIGUOUS_ENCODING",
          "The file's encoding is in doubt: row %d reads %s as %s, and %s as %s. Name the right encoding, as with --encoding %s, or save the file as .xlsx."
              .formatted(
                  row,
                  secret ? "one password" : '"' + LabelMatcher.brief(cell.text()) + '"',
                  encoding,
                  secret ? "another" : '"' + LabelMatcher.brief(other) + '"',
                  rival,
                  rival));
    }
  }

  private static boolean isForeign(String text) {
    return text.chars().anyMatch(c -> c > 0x7F);
  }
}
