package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.module.PackSettings;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers decisions for a moment. The key is the whole question, so a user who loses a role or a
 * resource that moves is asked about afresh.
 */
final class DecisionCache {
  private record Kept(Decision decision, long expiry) {}

  private final Map<String, Kept> entries = new LinkedHashMap<>();
  private final int size;
  private final long lifetime;
  private final LongSupplier nanos;

  DecisionCache(PackSettings settings, LongSupplier nanos) {
    size = settings.number("cache-size", 0, 1_000_000);
    lifetime = settings.duration("cache-time", Duration.ZERO, Duration.ofMinutes(5)).toNanos();
    this.nanos = nanos;
  }

  /** Taken before asking, so that a slow answer is not trusted for longer than a quick one. */
  long expiry() {
    return nanos.getAsLong() + lifetime;
  }

  synchronized @Nullable Decision get(String question) {
    Kept kept = entries.get(question);
    return kept != null && fresh(kept) ? kept.decision() : null;
  }

  synchronized void put(String question, Decision decision, long expiry) {
    entries.remove(question);
    entries.put(question, new Kept(decision, expiry));
    Iterator<Kept> oldestFirst = entries.values().iterator();
    while (oldestFirst.hasNext() && (!fresh(oldestFirst.next()) || entries.size() > size)) {
      oldestFirst.remove();
    }
  }

  private boolean fresh(Kept kept) {
    return kept.expiry() - nanos.getAsLong() > 0;
  }
}
