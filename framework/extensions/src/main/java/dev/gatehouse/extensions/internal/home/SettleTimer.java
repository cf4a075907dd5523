package dev.gatehouse.extensions.internal.home;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Measures for how long things have stayed as they are. */
final class SettleTimer<K> {
  /** For how long a file may be gone before that counts as a removal and not as an update. */
  static final Duration REMOVAL = Duration.ofSeconds(2);

  private record Seen(@Nullable Object state, long since) {}

  private final Map<K, Seen> seen = new HashMap<>();

  /** Whether each look over at least this time has found the thing in this state. */
  boolean hasLasted(K thing, @Nullable Object state, Duration time) {
    Seen last = seen.get(thing);
    if (last == null || !Objects.equals(last.state(), state)) {
      last = new Seen(state, System.nanoTime());
      seen.put(thing, last);
    }
    return System.nanoTime() - last.since() >= time.toNanos();
  }

  void keepOnly(Collection<K> things) {
    seen.keySet().retainAll(things);
  }
}
