package dev.gatehouse.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A page of the manual, whose examples run as they are printed there. */
public record ManualPage(String name) {
  private static final String MARKER = "<!-- The rest is generated: see CONTRIBUTING.md. -->\n";

  private static final String TABLE_MARKER =
      "<!-- The next table is generated: see CONTRIBUTING.md. -->\n\n";

  /** The code block in this language that holds the text. */
  public String block(String language, String text) throws IOException {
    String page = text();
    List<String> blocks =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains(text))
            .toList();
    assertTrue(name + " has no " + language + " block with " + text, !blocks.isEmpty());
    return blocks.get(0);
  }

  /**
   * Fails unless what follows the page's marker is this text, which the caller has generated from
   * the declarations. With {@code -Dgatehouse.write-reference} it writes the text there first.
   */
  public void assertGenerated(String text) throws IOException {
    assertHolds(upTo(MARKER) + text);
  }

  /** The same for a page of which only the table after a marker is generated. */
  public void assertGeneratedTable(String table) throws IOException {
    String before = upTo(TABLE_MARKER);
    String after = text().substring(before.length()).replaceFirst("^(\\|.*\n)*+", "");
    assertHolds(before + table + after);
  }

  public String text() throws IOException {
    return Files.readString(file());
  }

  private String upTo(String marker) throws IOException {
    String page = text();
    assertTrue(name + " lacks the line " + marker, page.contains(marker));
    return page.substring(0, page.indexOf(marker) + marker.length());
  }

  private void assertHolds(String fresh) throws IOException {
    if (System.getProperty("gatehouse.write-reference") != null) {
      Files.writeString(file(), fresh);
    }
    assertEquals(name + " is stale: run this test with -Dgatehouse.write-reference", fresh, text());
  }

  private Path file() {
    return Distribution.checkout().resolve("docs").resolve(name);
  }
}
