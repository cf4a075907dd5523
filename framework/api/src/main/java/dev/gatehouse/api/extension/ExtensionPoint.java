package dev.gatehouse.api.extension;

import java.time.Duration;
import java.util.Objects;

/**
 * A question that packs may answer, by offering a service of its interface. It takes effect when
 * its owner passes it to {@link ExtensionRegistry#register}.
 *
 * @param id its name in routes and on the command line: up to 100 lower-case letters, digits, dots
 *     and hyphens. A pack should put a dot in it, since the host's own ids never have one.
 * @param type the interface that an implementation is registered under
 * @param deadline how long one call to one implementation may take, from 1 ms to a day
 */
public record ExtensionPoint<S>(String id, Class<S> type, Mode mode, Duration deadline) {
  private static final Duration DEFAULT_DEADLINE = Duration.ofSeconds(3);

  /** Which implementations answer. */
  public enum Mode {
    /** The one that the operator, a module or the XML file has chosen. */
    ONE,
    /** Every one that a serving pack offers. */
    ALL
  }

  public ExtensionPoint {
    Objects.requireNonNull(mode, "mode");
    if (!isId(id)) {
      throw new IllegalArgumentException(
          "An extension point's id has 1 to 100 lower-case letters, digits, dots and hyphens, and"
              + " starts with a letter, unlike "
              + id);
    }
    if (!type.isInterface()) {
      throw new IllegalArgumentException(
          "The extension point " + id + " needs an interface, and " + type.getName() + " is none");
    }
    if (deadline.compareTo(Duration.ofMillis(1)) < 0
        || deadline.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException(
          "The deadline of the extension point " + id + " must be from 1 ms to a day");
    }
  }

  /** A point that one chosen implementation answers, within 3 seconds. */
  public static <S> ExtensionPoint<S> one(String id, Class<S> type) {
    return new ExtensionPoint<>(id, type, Mode.ONE, DEFAULT_DEADLINE);
  }

  /** A point in which all implementations take part, each within 3 seconds. */
  public static <S> ExtensionPoint<S> all(String id, Class<S> type) {
    return new ExtensionPoint<>(id, type, Mode.ALL, DEFAULT_DEADLINE);
  }

  public ExtensionPoint<S> withDeadline(Duration limit) {
    return new ExtensionPoint<>(id, type, mode, limit);
  }

  private static boolean isId(String id) {
    return id.matches("[a-z][a-z0-9.-]{0,99}");
  }
}
