package dev.gatehouse.host;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One of the host's settings, as its bundle {@linkplain DeclaresSettings declares} it.
 *
 * @param fallback the default, as the file would hold it; empty if there is none
 * @param expected what a value must be, for the message that refuses another
 * @param parser reads a value, and gives nothing for a malformed one
 */
public record Setting<T>(
    String key, String fallback, String expected, Function<String, Optional<T>> parser) {
  private static final Pattern TIME = Pattern.compile("([1-9]\\d{0,8}) ?(ms|s|m|h|d)");

  public static Setting<String> text(String key, String fallback) {
    return new Setting<>(key, fallback, "text", value -> Optional.of(value.strip()));
  }

  /** Text whose outer spaces count, and which is empty unless it is set. */
  public static Setting<String> verbatim(String key) {
    return new Setting<>(key, "", "text", Optional::of);
  }

  /** One of a few words, in any case. It is read as spelt here. */
  public static Setting<String> choice(String key, String fallback, List<String> words) {
    int last = words.size() - 1;
    return new Setting<>(
        key,
        fallback,
        String.join(", ", words.subList(0, last)) + " or " + words.get(last),
        value -> words.stream().filter(value.strip()::equalsIgnoreCase).findFirst());
  }

  public static Setting<Boolean> flag(String key, boolean fallback) {
    Setting<String> word = choice(key, Boolean.toString(fallback), List.of("true", "false"));
    return new Setting<>(
        key, word.fallback, word.expected, word.parser.andThen(read -> read.map(Boolean::valueOf)));
  }

  public static Setting<Integer> number(String key, int fallback, int min, int max) {
    return new Setting<>(
        key,
        Integer.toString(fallback),
        "a whole number from " + min + " to " + max,
        value ->
            Optional.of(value.strip())
                .filter(digits -> digits.matches("-?\\d{1,18}"))
                .map(Long::valueOf)
                .filter(number -> number >= min && number <= max)
                .map(Long::intValue));
  }

  /** A positive time such as {@code 500ms}, {@code 30s}, {@code 5m}, {@code 8h} or {@code 90d}. */
  public static Setting<Duration> duration(String key, String fallback) {
    return new Setting<>(key, fallback, "a time such as 500ms, 30s, 5m, 8h or 90d", Setting::time);
  }

  /** Items separated by commas; none unless it is set. */
  public static Setting<List<String>> list(String key) {
    return new Setting<>(
        key,
        "",
        "a list",
        value ->
            Optional.of(
                Stream.of(value.split(",")).map(String::strip).filter(s -> !s.isEmpty()).toList()));
  }

  /** The same setting with a default that depends on the machine, which the file leaves blank. */
  public Setting<T> computed() {
    return new Setting<>(
        key, "", expected, value -> parser.apply(value.isEmpty() ? fallback : value));
  }

  /** The variable that overrides a key: {@code GATEHOUSE_DB_URL} for {@code db.url}. */
  public static String variable(String key) {
    return "GATEHOUSE_" + key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  /** Reads a value, or throws an exception that names the key. */
  public T parse(String value) {
    return parser
        .apply(value)
        .orElseThrow(() -> refusal("must be " + expected + ", not \"" + value + "\""));
  }

  /** An exception that says "The setting KEY" and then the fault. */
  public GatehouseException refusal(String fault) {
    return GatehouseException.forField(ErrorCode.INVALID, key, "The setting " + key + " " + fault);
  }

  private static Optional<Duration> time(String value) {
    Matcher parts = TIME.matcher(value.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    long amount = Long.parseLong(parts.group(1));
    return Optional.of(
        switch (parts.group(2)) {
          case "ms" -> Duration.ofMillis(amount);
          case "s" -> Duration.ofSeconds(amount);
          case "m" -> Duration.ofMinutes(amount);
          case "h" -> Duration.ofHours(amount);
          default -> Duration.ofDays(amount);
        });
  }
}
