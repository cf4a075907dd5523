package dev.gatehouse.excel;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sheet's columns, for whoever maps them.
 *
 * @param sheet null for a CSV file
 * @param table {@code users}, {@code groups}, {@code roles} or {@code functions}; null if an import
 *     would not read it
 * @param row the number of the header's row
 */
public record SheetPreview(
    @Nullable String sheet, @Nullable String table, int row, List<ColumnPreview> columns) {
  /**
   * A column that has a header.
   *
   * @param field what it is read as, or null if it is ignored
   * @param samples its first few different values; none for a password
   */
  public record ColumnPreview(String header, @Nullable String field, List<String> samples) {}
}
