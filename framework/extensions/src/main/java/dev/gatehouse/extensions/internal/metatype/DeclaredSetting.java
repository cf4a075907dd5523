package dev.gatehouse.extensions.internal.metatype;

import dev.gatehouse.api.sync.SourceSetting;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One setting or test input. It is described as a sync source's is, so that one form draws both.
 *
 * @param min the least value of a number
 * @param max the greatest value of a number
 */
record DeclaredSetting(SourceSetting description, long min, long max) {
  /** What is wrong with a value, completing "The setting KEY ...", or null. It is not quoted. */
  @Nullable String fault(String value) {
    String text = value.strip();
    return switch (description.kind()) {
      case FLAG -> text.matches("(?i)true|false") ? null : "must be true or false";
      case NUMBER -> isInRange(text) ? null : "must be a whole number from " + min + " to " + max;
      case CHOICE ->
          description.choices().stream().anyMatch(text::equalsIgnoreCase)
              ? null
              : "must be " + String.join(" or ", description.choices());
      default -> null;
    };
  }

  /** A flag, number or choice as it is declared; null if it is blank. Any other value as it is. */
  @Nullable String spelling(String value) {
    String text = value.strip();
    return switch (description.kind()) {
      case FLAG -> among(List.of("true", "false"), text);
      case NUMBER -> among(List.of(), text);
      case CHOICE ->
          description.choices().contains(value) ? value : among(description.choices(), text);
      default -> value;
    };
  }

  private static @Nullable String among(List<String> words, String text) {
    return text.isEmpty()
        ? null
        : words.stream().filter(text::equalsIgnoreCase).findFirst().orElse(text);
  }

  private boolean isInRange(String text) {
    return text.matches("-?\\d{1,19}")
        && new BigInteger(text).compareTo(BigInteger.valueOf(min)) >= 0
        && new BigInteger(text).compareTo(BigInteger.valueOf(max)) <= 0;
  }
}
