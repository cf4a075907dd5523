package dev.gatehouse.host;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The host's settings, read at start. A key such as {@code db.url} is taken from the command line,
 * else the variable {@code GATEHOUSE_DB_URL}, else {@code conf/gatehouse.properties}. A malformed
 * value throws an exception that names the key, which stops the start.
 */
@FunctionalInterface
public interface Settings {
  /** The value, or null if it is unset or empty. */
  @Nullable String find(String key);

  /** The value, or else the declared default. */
  default <T> T get(Setting<T> setting) {
    return setting.parse(Objects.requireNonNullElse(find(setting.key()), setting.fallback()));
  }
}
