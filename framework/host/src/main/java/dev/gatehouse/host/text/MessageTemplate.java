package dev.gatehouse.host.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An English template and its Chinese.
 *
 * @param words the English before, between and after the values
 * @param kinds for each value, what the Chinese says it is, as in <code>{0:text}</code>
 */
record MessageTemplate(List<String> words, List<String> kinds, String chinese) {
  static final Pattern VALUE = Pattern.compile("\\{(\\d+)(?::([a-z]+))?}");

  static MessageTemplate of(String english, String chinese) {
    List<String> words = List.of(VALUE.split(english, -1));
    List<String> kinds = new ArrayList<>(Collections.nCopies(words.size() - 1, ""));
    VALUE
        .matcher(chinese)
        .results()
        .filter(value -> value.group(2) != null)
        .forEach(value -> kinds.set(Integer.parseInt(value.group(1)), value.group(2)));
    return new MessageTemplate(words, List.copyOf(kinds), chinese);
  }

  /** Whether it is only punctuation between its values. Then none of them may be empty. */
  boolean onlyJoins() {
    return words.stream().flatMapToInt(String::chars).noneMatch(Character::isLetter);
  }

  /** Whether the text starts and ends as this template does. */
  boolean frames(String text) {
    return text.startsWith(words.get(0)) && text.endsWith(words.get(kinds.size()));
  }

  /**
   * The Chinese with the values put in. A template sets a space beside a value that may be Latin;
   * it is left out where a translated value has Chinese on that side.
   */
  String fill(List<TemplateMatcher.Match> values) {
    StringBuilder out = new StringBuilder();
    Matcher place = VALUE.matcher(chinese);
    int from = 0;
    while (place.find()) {
      TemplateMatcher.Match value = values.get(Integer.parseInt(place.group(1)));
      String text = value.text();
      boolean translated = value.score() > 0 && !text.isEmpty();
      int end = place.start();
      if (translated && end > from && chinese.charAt(end - 1) == ' ' && isWide(text.charAt(0))) {
        end -= end > 1 && isWide(chinese.charAt(end - 2)) ? 1 : 0;
      }
      out.append(chinese, from, end).append(text);
      from = place.end();
      if (translated && isWide(text.charAt(text.length() - 1)) && chinese.startsWith(" ", from)) {
        from += from + 1 < chinese.length() && isWide(chinese.charAt(from + 1)) ? 1 : 0;
      }
    }
    return out.append(chinese, from, chinese.length()).toString();
  }

  /** Chinese characters and punctuation, from the curly quotes on. */
  private static boolean isWide(char c) {
    return c >= '“';
  }
}
