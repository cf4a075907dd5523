package dev.gatehouse.host;

import java.util.Locale;

/** The one rule for comparing names, applied in Java so that every database agrees. */
public final class Names {
  private Names() {}

  /** A form that is equal for two names exactly when they differ only in letter case. */
  public static String fold(String name) {
    if (isAscii(name)) {
      return name.toLowerCase(Locale.ROOT);
    }
    // The capital sharp s has no round trip through upper case, so it is lowered first.
    return name.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  /** A form in which one text holds another exactly when it does so regardless of letter case. */
  public static String searchable(String text) {
    // Folding makes a final sigma of the one that ends a fragment.
    return fold(text).replace('ς', 'σ');
  }

  private static boolean isAscii(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) > 0x7F) {
        return false;
      }
    }
    return true;
  }
}
