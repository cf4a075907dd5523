package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Names;
import dev.gatehouse.host.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Limits wrong guesses on this node: for a name from an address, for a name, and for an address.
 *
 * <p>Each limit allows a burst of failures and forgives one at a fixed interval, so nobody is
 * locked out for longer than that interval once the guessing stops. An attempt in progress might
 * yet fail, so it holds one of the failures left; when all are held the next attempt waits. That is
 * how parallel guesses gain nothing while parallel correct logins all succeed.
 */
final class Throttle {
  /** One attempt, which must be closed. Unless told how it ended, it counts for nothing. */
  final class Attempt implements AutoCloseable {
    private final List<Limit> limits;
    private final Limit pair;
    private final long place;

    private Attempt(List<Limit> limits, Limit pair, long place) {
      this.limits = limits;
      this.pair = pair;
      this.place = place;
    }

    void failed() {
      locked(() -> limits.forEach(Throttle.this::charge));
    }

    void succeeded() {
      locked(
          () -> {
            forgivenAt.remove(pair.key());
            familiar.put(place, true);
          });
    }

    @Override
    public void close() {
      locked(
          () -> {
            limits.forEach(
                limit ->
                    inProgress.computeIfPresent(limit.key(), (key, n) -> n == 1 ? null : n - 1));
            ended.signalAll();
          });
    }
  }

  private record Limit(long key, int burst, long intervalNanos) {}

  /** The most entries in each table; the least recently used goes first. */
  static final int CAPACITY = 50_000;

  private final int burst;
  private final long interval;
  private final LongSupplier nanos;
  private final String salt = Secrets.randomText(16);
  private final ReentrantLock lock = new ReentrantLock(true);
  private final Condition ended = lock.newCondition();
  private final Map<Long, Long> forgivenAt = bounded();
  private final Map<Long, Boolean> familiar = bounded();
  private final Map<Long, Integer> inProgress = new HashMap<>();

  Throttle(Settings settings, LongSupplier nanos) {
    burst = settings.get(LoginSettings.THROTTLE_FAILURES);
    Duration configured = settings.get(LoginSettings.THROTTLE_INTERVAL);
    interval = (configured.toDays() > 0 ? Duration.ofDays(1) : configured).toNanos();
    this.nanos = nanos;
  }

  /**
   * Starts an attempt, waiting for others if need be; or throws {@code THROTTLED}.
   *
   * @param target stands for what is being guessed; failures at an earlier one do not count against
   *     the name
   */
  Attempt begin(String name, String address, String target) {
    String person = Names.fold(name.strip());
    String network = network(address);
    long place = key("place " + network + " " + person);
    long guessed = key(target);
    Limit pair = new Limit(key("pair " + guessed + " " + place), burst, interval);
    Limit byName = new Limit(key("name " + guessed + " " + person), 4 * burst, interval / 2);
    Limit byAddress = new Limit(key("address " + network), 20 * burst, Math.max(1, interval / 30));
    lock.lock();
    try {
      // Guesses by strangers must not shut someone out of a place they have logged in from.
      List<Limit> limits =
          familiar.get(place) != null ? List.of(pair) : List.of(pair, byName, byAddress);
      while (!hasRoom(limits)) {
        ended.await();
      }
      limits.forEach(limit -> inProgress.merge(limit.key(), 1, Integer::sum));
      return new Attempt(limits, pair, place);
    } catch (InterruptedException e) {
      throw HashingSlots.interrupted(e);
    } finally {
      lock.unlock();
    }
  }

  void forgiveAll() {
    locked(forgivenAt::clear);
  }

  int size() {
    lock.lock();
    try {
      return forgivenAt.size() + inProgress.size();
    } finally {
      lock.unlock();
    }
  }

  private boolean hasRoom(List<Limit> limits) {
    boolean room = true;
    long wait = 0;
    for (Limit limit : limits) {
      long owed = owed(limit);
      long left = (limit.burst() * limit.intervalNanos() - owed) / limit.intervalNanos();
      wait = Math.max(wait, owed - (limit.burst() - 1) * limit.intervalNanos());
      room &= inProgress.getOrDefault(limit.key(), 0) < left;
    }
    if (wait > 0) {
      throw new GatehouseException(
          ErrorCode.THROTTLED,
          "Too many failed attempts; try again in "
              + (TimeUnit.NANOSECONDS.toSeconds(wait - 1) + 1)
              + " s");
    }
    return room;
  }

  private void charge(Limit limit) {
    forgivenAt.put(limit.key(), nanos.getAsLong() + owed(limit) + limit.intervalNanos());
  }

  /** The time until all failures under this limit are forgiven. */
  private long owed(Limit limit) {
    Long at = forgivenAt.get(limit.key());
    return at == null ? 0 : Math.max(0, at - nanos.getAsLong());
  }

  /** A digest, so that an entry's size is fixed and a password typed as a name is not kept. */
  private long key(String text) {
    return HexFormat.fromHexDigitsToLong(Secrets.hash(salt + text), 0, 16);
  }

  /** One IPv6 client usually has a whole /64 to choose from. */
  private static String network(String address) {
    String literal = address.replaceAll("^\\[|%.*$|]$", "");
    if (!literal.contains(":")) {
      return address;
    }
    try {
      // In brackets it is only ever parsed, never looked up.
      byte[] bytes = InetAddress.getByName("[" + literal + "]").getAddress();
      return HexFormat.of().formatHex(bytes, 0, Math.min(8, bytes.length));
    } catch (UnknownHostException e) {
      return address;
    }
  }

  private void locked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }

  private static <V> Map<Long, V> bounded() {
    return new LinkedHashMap<>(16, 0.75f, true) {
      @Override
      protected boolean removeEldestEntry(Map.Entry<Long, V> eldest) {
        return size() > CAPACITY;
      }
    };
  }
}
