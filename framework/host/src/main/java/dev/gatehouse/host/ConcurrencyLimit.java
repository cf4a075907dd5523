package dev.gatehouse.host;

import dev.gatehouse.api.GatehouseException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Admits so many pieces of work at once, and tells the rest when a place is likely to be free. */
public final class ConcurrencyLimit {
  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_GUESS = Duration.ofSeconds(30);

  private final int places;
  private final String refusal;
  private final LongSupplier nanos;

  /** When each piece of running work began, the oldest first. */
  private final List<Long> starts = new ArrayList<>();

  private long lastTook;

  /** The refusal is the message for those who find no place. */
  public ConcurrencyLimit(int places, String refusal) {
    this(places, refusal, System::nanoTime);
  }

  ConcurrencyLimit(int places, String refusal, LongSupplier nanos) {
    this.places = places;
    this.refusal = refusal;
    this.nanos = nanos;
  }

  /**
   * Takes a place, and returns the ticket with which to {@link #leave} it.
   *
   * @throws GatehouseException {@code THROTTLED} if none is free
   */
  public synchronized long enter() {
    long now = nanos.getAsLong();
    if (starts.size() == places) {
      throw GatehouseException.throttled(refusal, expectedWait(now - starts.get(0)));
    }
    starts.add(now);
    return now;
  }

  public synchronized void leave(long ticket) {
    starts.remove(Long.valueOf(ticket));
    lastTook = nanos.getAsLong() - ticket;
  }

  /** The oldest work should take as long as the last did; one that is overdue, as long again. */
  private Duration expectedWait(long oldestAge) {
    long wait =
        lastTook > oldestAge
            ? lastTook - oldestAge
            : Math.min(oldestAge - lastTook, LONGEST_GUESS.toNanos());
    return Duration.ofNanos(Math.max(wait, SHORTEST_WAIT.toNanos()));
  }
}
