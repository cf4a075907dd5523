package dev.gatehouse.host.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the translations, which are gettext PO files with each string on one line. */
final class CatalogFile {
  /**
   * @param context where the entry applies; empty for a whole sentence
   * @param pieces the texts in the source that a joined entry is made of
   */
  record Entry(String file, String context, String english, String chinese, List<String> pieces) {}

  static final List<String> NAMES =
      List.of("common", "catalog", "import", "users", "store", "sync", "web", "packs", "samples");

  private static final Pattern LINE = Pattern.compile("(#\\. from|msgctxt|msgid|msgstr) \"(.*)\"");

  private CatalogFile() {}

  static List<Entry> readAll() {
    List<Entry> entries = new ArrayList<>();
    for (String name : NAMES) {
      String file = "zh/" + name + ".po";
      try (InputStream in =
          Objects.requireNonNull(CatalogFile.class.getResourceAsStream(file), file)) {
        entries.addAll(parse(file, new String(in.readAllBytes(), StandardCharsets.UTF_8)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return entries;
  }

  static List<Entry> parse(String file, String content) {
    List<Entry> entries = new ArrayList<>();
    List<String> pieces = new ArrayList<>();
    String context = "";
    String english = "";
    for (String line : content.lines().toList()) {
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        if (line.isBlank() || line.startsWith("#")) {
          continue;
        }
        throw new IllegalStateException(file + " has a line that is no entry: " + line);
      }
      String text = parts.group(2).translateEscapes();
      switch (parts.group(1)) {
        case "msgctxt" -> context = text;
        case "msgid" -> english = text;
        case "msgstr" -> {
          // The entry without English is the file's header.
          if (!english.isEmpty()) {
            entries.add(new Entry(file, context, english, text, List.copyOf(pieces)));
          }
          pieces.clear();
          context = "";
          english = "";
        }
        default -> pieces.add(text);
      }
    }
    return entries;
  }
}
