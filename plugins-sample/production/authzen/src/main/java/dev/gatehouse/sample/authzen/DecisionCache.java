package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.module.PackSettings;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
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

  @Nullable Decision get(String question) {
    String key = digest(question);
    Kept kept;
    synchronized (this) {
      kept = entries.get(key);
    }
    return kept != null && fresh(kept) ? kept.decision() : null;
  }

  void put(String question, Decision decision, long expiry) {
    keep(digest(question), new Kept(decision, expiry));
  }

  private synchronized void keep(String key, Kept kept) {
    entries.remove(key);
    entries.put(key, kept);
    Iterator<Kept> oldestFirst = entries.values().iterator();
    while (oldestFirst.hasNext() && (!fresh(oldestFirst.next()) || entries.size() > size)) {
      oldestFirst.remove();
    }
  }

  private boolean fresh(Kept kept) {
    return kept.expiry() - nanos.getAsLong() > 0;
  }

  /** Askers choose the context, and attributes can be long, so the question itself is not kept. */
  private static String digest(String question) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * question.length());
    bytes.asCharBuffer().put(question);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.array()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
