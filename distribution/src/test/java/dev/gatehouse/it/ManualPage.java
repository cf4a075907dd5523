package dev.gatehouse.it;

import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** A page of the manual, whose examples run as they are printed there. */
public record ManualPage(String name) {
  /** The code block in this language that holds the text. */
  public String block(String language, String text) throws IOException {
    String page = Files.readString(Distribution.checkout().resolve("docs").resolve(name));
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
}
