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

  /** The code block in this language that holds the text. */
  public String block(String language, String text) throws IOException {
    String page = Files.readString(file());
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
    String page = Files.readString(file());
    assertTrue(name + " lacks the line " + MARKER, page.contains(MARKER));
    String fresh = page.substring(0, page.indexOf(MARKER)) + MARKER + text;
    if (System.getProperty("gatehouse.write-reference") != null) {
      Files.writeString(file(), fresh);
    }
    assertEquals(
        name + " is stale: run this test with -Dgatehouse.write-reference",
        fresh,
        Files.readString(file()));
  }

  private Path file() {
    return Distribution.checkout().resolve("docs").resolve(name);
  }
}
