package dev.gatehouse.embed.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a host is to start.
 *
 * @param distribution the unpacked distribution, or null to look for the bundles
 * @param services the application's objects, by the type under which packs get them
 * @param shared types whose packages packs may import
 */
public record LaunchOptions(
    Path home,
    @Nullable Path distribution,
    boolean http,
    boolean demo,
    Map<String, String> settings,
    Map<String, String> frameworkProperties,
    Map<Class<?>, Object> services,
    List<Class<?>> shared) {

  /** For a command that needs the bundles, but serves nobody. */
  public static LaunchOptions offline(Path home, Path distribution) {
    return new LaunchOptions(
        home, distribution, false, false, Map.of(), Map.of(), Map.of(), List.of());
  }

  /** Leaves out the settings, which hold passwords. */
  @Override
  public String toString() {
    return "Launch[" + home + "]";
  }
}
