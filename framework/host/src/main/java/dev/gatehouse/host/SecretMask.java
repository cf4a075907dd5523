package dev.gatehouse.host;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds secrets inside connection URLs, and keeps known secrets out of messages. */
public final class SecretMask {
  public static final String MASK = "***";

  private static final int MAX_MESSAGE = 2000;
  private static final String KEY =
      "[\\w.-]{0,40}(?:pass|pwd|secret|token|credential|key(?= *=))[\\w.-]{0,40} *=";

  /** In each, the one group that matches is the secret. Drivers differ in what ends a value. */
  private static final List<Pattern> IN_URL =
      Stream.of(
              "[?&]" + KEY + "([^&]+)",
              "[;:]" + KEY + " *(\\{(?:[^}]|}})*+}|(?:\\\\;|[^;])++)",
              "[(,]" + KEY + "([^),]+)",
              "//[^/:@;?\\s]*:([^;?\\s]+)@",
              "^jdbc:oracle:\\w+:[^/@]+/(.+)@")
          .map(regex -> Pattern.compile(regex, Pattern.CASE_INSENSITIVE))
          .toList();

  private static final Pattern URL_START =
      Pattern.compile("jdbc:|[a-z][a-z0-9+.-]{0,30}://", Pattern.CASE_INSENSITIVE);

  private static final Pattern PASSWORD_INSIDE =
      Pattern.compile("(?i)://[^/@:]*:[^/@]*@|(password|pwd)=");

  private final List<String> values;

  /** Knows the secrets given, and those inside any of the settings. */
  public SecretMask(Collection<String> secrets, Collection<String> settings) {
    Set<String> all = new HashSet<>(secrets);
    for (String setting : settings) {
      for (int[] span : spans(setting)) {
        String secret = setting.substring(span[0], span[1]);
        all.add(secret);
        all.add(decoded(secret));
      }
    }
    all.remove("");
    // Longest first, or a secret that contains another would be left half shown.
    values = all.stream().sorted(Comparator.comparing(String::length).reversed()).toList();
  }

  /** The setting as it may be shown. */
  public static String mask(String setting) {
    StringBuilder shown = new StringBuilder();
    int end = 0;
    for (int[] span : spans(setting)) {
      if (span[0] >= end) {
        shown.append(setting, end, span[0]).append(MASK);
      }
      end = Math.max(end, span[1]);
    }
    return shown.append(setting, end, setting.length()).toString();
  }

  /**
   * Whether a password stands anywhere in the setting, for one that is then withheld whole. Unlike
   * {@link #mask}, this needs no URL, and takes no token or key for a password.
   */
  public static boolean holdsPassword(String setting) {
    return PASSWORD_INSIDE.matcher(setting).find();
  }

  /** Whether the setting has the mask where a secret should be. */
  public static boolean masked(String setting) {
    return spans(setting).stream().anyMatch(span -> setting.startsWith(MASK, span[0]));
  }

  /** The text without the secrets. */
  public String hide(String text) {
    String hidden = text;
    for (String value : values) {
      hidden = hidden.replace(value, MASK);
    }
    return hidden;
  }

  /** Another system's message as one line of bounded length, without the secrets. */
  public String scrub(String message) {
    String text = hide(message);
    text = text.length() > MAX_MESSAGE ? text.substring(0, MAX_MESSAGE) + "..." : text;
    return text.replaceAll("[\\p{Cc}\\p{Cs}]+ *", " ").strip();
  }

  private static List<int[]> spans(String setting) {
    List<int[]> spans = new ArrayList<>();
    if (URL_START.matcher(setting).lookingAt()) {
      for (Pattern pattern : IN_URL) {
        pattern
            .matcher(setting)
            .results()
            .forEach(hit -> spans.add(new int[] {hit.start(1), hit.end(1)}));
      }
    }
    spans.sort(Comparator.comparingInt(span -> span[0]));
    return spans;
  }

  private static String decoded(String secret) {
    try {
      return URLDecoder.decode(secret.replaceAll("^\\{|}$", ""), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return secret;
    }
  }
}
