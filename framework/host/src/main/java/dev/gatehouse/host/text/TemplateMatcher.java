package dev.gatehouse.host.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Translates one text. Where several templates fit, or one fits in several ways, the reading wins
 * that explains most of the text by the catalogue's own words.
 */
final class TemplateMatcher {
  /** The kinds of value that are not the name of a context. */
  static final Set<String> KINDS = Set.of("word", "number", "quoted", "text", "sentence");

  /** Limits that keep a caller's own words, repeated in a refusal, from costing much. */
  private static final int MAX_LENGTH = 4000;

  private static final int MAX_STEPS = 50_000;
  private static final int MAX_DEPTH = 40;
  private static final Pattern QUOTED = Pattern.compile("(?s)(['\"]).*\\1");

  /**
   * @param score how many of the English characters a template accounts for
   */
  record Match(String text, int score) {}

  private record Question(String context, String text) {}

  private final MessageCatalog catalog;
  private final Map<Question, Optional<Match>> answers = new HashMap<>();
  private int steps;
  private int depth;

  TemplateMatcher(MessageCatalog catalog) {
    this.catalog = catalog;
  }

  /** The Chinese; or the text itself if it is unknown or past the limits. */
  String translate(String text) {
    if (text.length() > MAX_LENGTH) {
      return text;
    }
    Match match = best("", text);
    // An import makes a sentence of a rule's clause, with a capital and a full stop.
    if (text.endsWith(".") && Character.isUpperCase(text.charAt(0))) {
      Match clause =
          best("", Character.toLowerCase(text.charAt(0)) + text.substring(1, text.length() - 1));
      if (clause != null && (match == null || clause.score() > match.score())) {
        match = new Match(clause.text() + "。", clause.score());
      }
    }
    return match == null || steps > MAX_STEPS ? text : match.text();
  }

  private @Nullable Match best(String context, String text) {
    List<MessageTemplate> candidates = catalog.candidates(context, text);
    if (candidates.isEmpty() || text.isEmpty() || depth == MAX_DEPTH) {
      return null;
    }
    Question question = new Question(context, text);
    // Noted first, so that a template of nothing but values does not ask the same again for ever.
    Optional<Match> known = answers.putIfAbsent(question, Optional.empty());
    if (known != null) {
      return known.orElse(null);
    }
    depth++;
    Match best = null;
    for (MessageTemplate template : candidates) {
      List<Match> values = values(template, 0, text, template.words().get(0).length());
      if (values != null) {
        int score = score(values) + String.join("", template.words()).length();
        if (best == null || score > best.score()) {
          best = new Match(template.fill(values), score);
        }
      }
    }
    depth--;
    answers.put(question, Optional.ofNullable(best));
    return best;
  }

  /** The best reading of the values from this one on, which starts at {@code from}. */
  private @Nullable List<Match> values(MessageTemplate template, int index, String text, int from) {
    if (index == template.kinds().size()) {
      return from == text.length() ? List.of() : null;
    }
    String kind = template.kinds().get(index);
    String next = template.words().get(index + 1);
    boolean last = index + 1 == template.kinds().size();
    List<Match> best = null;
    int end = last ? text.length() - next.length() : find(text, next, from);
    for (; end >= from && ++steps <= MAX_STEPS; end = last ? -1 : find(text, next, end + 1)) {
      String value = text.substring(from, end);
      if (!hasShape(kind, value) || (value.isEmpty() && template.onlyJoins())) {
        continue;
      }
      List<Match> rest = values(template, index + 1, text, end + next.length());
      Match own = rest == null ? null : value(kind, value);
      if (own != null
          && rest != null
          && (best == null || own.score() + score(rest) > score(best))) {
        best = new ArrayList<>(rest);
        best.add(0, own);
      }
    }
    return best;
  }

  /** Where the words occur next. Two values with none between them meet where a word ends. */
  private static int find(String text, String words, int from) {
    if (!words.isEmpty()) {
      return text.indexOf(words, from);
    }
    int at = from;
    while (at < text.length() && Character.isLetterOrDigit(text.charAt(at))) {
      at++;
    }
    return at > text.length() ? -1 : at;
  }

  private static boolean hasShape(String kind, String value) {
    return switch (kind) {
      case "word" -> !value.isEmpty() && value.indexOf(' ') < 0;
      case "number" -> !value.isEmpty() && value.chars().allMatch(Character::isDigit);
      case "quoted" -> QUOTED.matcher(value).matches();
      default -> true;
    };
  }

  private @Nullable Match value(String kind, String value) {
    Match untouched = new Match(value, 0);
    return switch (kind) {
      case "", "word", "number", "quoted" -> untouched;
      case "text" -> Optional.ofNullable(best("", value)).orElse(untouched);
      case "sentence" -> best("", value);
      default -> value.isEmpty() ? untouched : best(kind, value);
    };
  }

  private static int score(List<Match> values) {
    int sum = 0;
    for (Match value : values) {
      sum += value.score();
    }
    return sum;
  }
}
