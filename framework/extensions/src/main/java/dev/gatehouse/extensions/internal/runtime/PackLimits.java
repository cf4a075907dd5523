package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.host.Settings;
import java.time.Duration;

/**
 * How long a pack's code may take, and how many threads it may hold.
 *
 * @param start for each step of starting or stopping a version
 * @param threads for each extension point of each version
 */
public record PackLimits(Duration start, int threads) {
  public static PackLimits of(Settings settings) {
    return new PackLimits(
        settings.get(ExtensionSettings.START_TIMEOUT), settings.get(ExtensionSettings.THREADS));
  }

  static String words(Duration time) {
    return time.toMillis() % 1000 == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }
}
