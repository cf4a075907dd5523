package dev.gatehouse.excel;

import java.util.List;
import java.util.stream.Stream;

/**
 * A table of text for a workbook. Rows that do not fit one sheet go on to further, numbered ones.
 *
 * @param size how many rows there are, for the progress
 * @param rows read once, as they are written
 */
public record TextSheet(String name, List<Heading> headings, long size, Stream<List<String>> rows) {
  /** A column's heading, and its width in characters. */
  public record Heading(String text, int width) {}
}
