package dev.gatehouse.host.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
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

  /** Whether the text starts and ends as this template does, and holds its other words. */
  boolean frames(String text) {
    if (!text.startsWith(words.get(0)) || !text.endsWith(words.get(kinds.size()))) {
      return false;
    }
    for (int i = 1; i < kinds.size(); i++) {
      if (!text.contains(words.get(i))) {
        return false;
      }
    }
    return true;
  }

  /**
   * The Chinese with the values put in. A template sets a space beside a value that may be Latin;
   * beside a translated value, it is left out if it would stand between Chinese characters.
   */
  String fill(List<TemplateMatcher.Match> values) {
    StringBuilder out = new StringBuilder();
    NavigableSet<Integer> besideTranslations = new TreeSet<>();
    Matcher place = VALUE.matcher(chinese);
    int from = 0;
    for (; place.find(); from = place.end()) {
      TemplateMatcher.Match value = values.get(Integer.parseInt(place.group(1)));
      int start = out.append(chinese, from, place.start()).length();
      out.append(value.text());
      if (value.score() > 0 && chinese.startsWith(" ", place.start() - 1)) {
        besideTranslations.add(start - 1);
      }
      if (value.score() > 0 && chinese.startsWith(" ", place.end())) {
        besideTranslations.add(out.length());
      }
    }
    out.append(chinese, from, chinese.length());
    for (int at :
        besideTranslations.subSet(1, true, Math.max(1, out.length() - 1), false).descendingSet()) {
      if (isWide(out.charAt(at - 1)) && isWide(out.charAt(at + 1))) {
        out.deleteCharAt(at);
      }
    }
    return out.toString();
  }

  /** Chinese characters and punctuation, from the curly quotes on. */
  private static boolean isWide(char c) {
    return c >= '“';
  }
}
