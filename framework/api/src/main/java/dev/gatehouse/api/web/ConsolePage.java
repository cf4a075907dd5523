package dev.gatehouse.api.web;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A page in the console's menu. Its access decides who sees it; the routes that it calls need their
 * own.
 *
 * @param id its name in the console's address: up to 100 lower-case letters, digits, dots and
 *     hyphens
 * @param titles by language; the one for {@code en} is required, and stands in for missing ones
 * @param script a JavaScript module in UTF-8, of up to 4 MiB, as {@link Class#getResource} of the
 *     extension's class finds it. Its default export draws the page.
 */
public record ConsolePage(String id, Map<String, String> titles, String script, WebAccess access) {
  public ConsolePage {
    titles = Map.copyOf(titles);
    Objects.requireNonNull(script, "script");
    Objects.requireNonNull(access, "access");
    if (!id.matches("[a-z][a-z0-9.-]{0,99}")) {
      throw new IllegalArgumentException(
          "A page's id has 1 to 100 lower-case letters, digits, dots and hyphens, and starts with a letter, unlike "
              + id);
    }
    if (!titles.containsKey("en")
        || titles.values().stream().anyMatch(title -> title.isBlank() || title.length() > 100)) {
      throw new IllegalArgumentException(
          "The page " + id + " needs a title in English, and each title 1 to 100 characters");
    }
  }

  /** A page with an English title. */
  public static ConsolePage of(String id, String title, String script, WebAccess access) {
    return new ConsolePage(id, Map.of("en", title), script, access);
  }

  /** Adds the title in another language of the console, such as {@code zh}. */
  public ConsolePage withTitle(String language, String title) {
    Map<String, String> all = new HashMap<>(titles);
    all.put(language, title);
    return new ConsolePage(id, all, script, access);
  }
}
