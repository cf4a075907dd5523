package dev.gatehouse.store.internal.history;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes fields, each a list of texts, as one line. A semicolon ends each text and a tab each
 * field, so that no text, an empty text and an empty list all stay apart. The format is stored.
 */
final class FieldLines {
  private static final String SPECIAL = "\\;\t\n";
  private static final String ESCAPED = "\\stn";

  private FieldLines() {}

  static String write(List<List<String>> fields) {
    StringBuilder line = new StringBuilder(128);
    for (List<String> field : fields) {
      for (String text : field) {
        int plain = 0;
        for (int at = 0; at < text.length(); at++) {
          char each = text.charAt(at);
          if (each == '\\' || each == ';' || each == '\t' || each == '\n') {
            line.append(text, plain, at).append('\\').append(ESCAPED.charAt(SPECIAL.indexOf(each)));
            plain = at + 1;
          }
        }
        line.append(text.substring(plain)).append(';');
      }
      line.append('\t');
    }
    return line.toString();
  }

  static List<List<String>> read(String line) {
    List<List<String>> fields = new ArrayList<>();
    List<String> field = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    int at = 0;
    while (at < line.length()) {
      char each = line.charAt(at++);
      switch (each) {
        case '\\' -> text.append(SPECIAL.charAt(ESCAPED.indexOf(line.charAt(at++))));
        case ';' -> {
          field.add(text.toString());
          text.setLength(0);
        }
        case '\t' -> {
          fields.add(List.copyOf(field));
          field.clear();
        }
        default -> text.append(each);
      }
    }
    return fields;
  }

  /** The lines of a text in which a line feed separates them. */
  static List<String> split(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("\n", -1));
  }
}
