package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays out rows in columns. */
final class TextTable {
  private TextTable() {}

  static List<String> lines(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    List<List<String>> plain =
        rows.stream().map(row -> row.stream().map(PlainText::of).toList()).toList();
    for (List<String> row : plain) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], width(row.get(i)));
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : plain) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - width(row.get(i)) + 2));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  /** A value as a person reads it: text without quotes, null as nothing, an array with commas. */
  static String text(@Nullable Object value) {
    if (!(value instanceof JsonNode node)) {
      return Objects.toString(value, "");
    }
    if (node.isArray()) {
      return node.valueStream().map(TextTable::text).collect(Collectors.joining(", "));
    }
    return node.isObject() ? node.toString() : node.asText("");
  }

  /** The terminal cells that a text fills. */
  static int width(String text) {
    return text.codePoints().map(TextTable::width).sum();
  }

  private static int width(int c) {
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        Character.isIdeographic(c)
            || (c >= 0x2E80 && c <= 0xA4CF)
            || (c >= 0xAC00 && c <= 0xD7A3)
            || (c >= 0xFF01 && c <= 0xFF60)
            || (c >= 0x1F300 && c <= 0x1FAFF);
    return wide ? 2 : 1;
  }
}
