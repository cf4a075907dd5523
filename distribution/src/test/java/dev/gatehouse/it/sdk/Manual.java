package dev.gatehouse.it.sdk;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The examples of the SDKs' page, which run as they are printed there. */
final class Manual {
  private Manual() {}

  /** The first code block in this language. */
  static String block(String language) throws IOException {
    String page = Files.readString(Distribution.checkout().resolve("docs/reference/sdk.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page);
    assertTrue("docs/reference/sdk.md has no " + language + " block", block.find());
    return block.group(1);
  }

  /** Runs an example, and compares what it prints with the page. */
  static void runs(ProcessBuilder example, HostRule host) throws IOException {
    example
        .environment()
        .putAll(
            Map.of(
                "GATEHOUSE_URL",
                host.url().toString(),
                "GATEHOUSE_ADMIN_PASSWORD",
                HostRule.ADMIN_PASSWORD));
    assertEquals(block("text"), Run.start(example).finish().expect(0).out());
  }
}
