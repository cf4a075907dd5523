package dev.gatehouse.it;

import static org.junit.Assert.assertTrue;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pack of docs/reference/routes.md, as it is printed there. */
public final class DesksExample {
  private DesksExample() {}

  public static PackJar pack() {
    return PackJar.named("com.acme.desks").source(block("java")).resource("desks.js", block("js"));
  }

  private static String block(String language) {
    String page = Run.read(Distribution.checkout().resolve("docs/reference/routes.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```").matcher(page);
    assertTrue("docs/reference/routes.md has no " + language + " block", block.find());
    return block.group(1);
  }
}
