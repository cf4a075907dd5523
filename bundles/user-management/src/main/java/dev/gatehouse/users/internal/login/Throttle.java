package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Names;
import dev.gatehouse.host.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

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
    private final String network;
    private final Guess typed;
    private final List<Limit> limits = new ArrayList<>();
    private @Nullable Guess account;
    private @Nullable GatehouseException refusal;
    private boolean closed;

    private Attempt(String network, Guess typed) {
      this.network = network;
      this.typed = typed;
    }

    /** Counts this attempt under the account's own name too, unless that name is throttled. */
    boolean countFor(String name, String target) {
      Guess guess = guess(name, network, target);
      lock.lock();
      try {
        if (account == null && !closed) {
          account = guess;
          if (!guess.person().equals(typed.person())) {
            boolean known =
                familiar.get(typed.place()) != null || familiar.get(guess.place()) != null;
            hold(known ? List.of(guess.pair()) : List.of(guess.pair(), guess.byName()), PACK_WAIT);
          }
        }
        return refusal == null && !closed;
      } catch (GatehouseException e) {
        refusal = e;
        return false;
      } finally {
        lock.unlock();
      }
    }

    /** Throws if {@link #countFor} said no. That is a failure, as it cost the pack a look-up. */
    void requireAdmitted() {
      locked(
          () -> {
            if (refusal != null) {
              failed();
              throw refusal;
            }
          });
    }

    void failed() {
      locked(() -> limits.forEach(Throttle.this::charge));
    }

    void succeeded() {
      locked(
          () -> {
            forgivenAt.remove(typed.pair().key());
            familiar.put(typed.place(), true);
          });
    }

    /** A pack may count two people under one name, and one must not clear guesses at the other. */
    void succeededAs(String userName) {
      locked(
          () -> {
            succeeded();
            if (account != null && account.person().equals(Names.fold(userName))) {
              forgivenAt.remove(account.pair().key());
            }
          });
    }

    @Override
    public void close() {
      locked(
          () -> {
            limits.forEach(
                limit ->
                    inProgress.computeIfPresent(limit.key(), (key, n) -> n == 1 ? null : n - 1));
            closed = true;
            ended.signalAll();
          });
    }

    /** Takes one of the failures left under each limit. The lock must be held. */
    private void hold(List<Limit> more, long timeoutNanos) {
      try {
        long left = timeoutNanos;
        while (!hasRoom(more)) {
          if (timeoutNanos == NO_LIMIT) {
            ended.await();
          } else if (left > 0) {
            left = ended.awaitNanos(left);
          } else {
            throw throttled(1);
          }
        }
      } catch (InterruptedException e) {
        throw HashingSlots.interrupted(e);
      }
      // A pack that overran its deadline may get here after the attempt has ended.
      if (!closed) {
        more.forEach(limit -> inProgress.merge(limit.key(), 1, Integer::sum));
        limits.addAll(more);
      }
    }
  }

  /** A name as tried from one network, with the limits that go by that name. */
  private record Guess(String person, long place, Limit pair, Limit byName) {}

  /** A limit of its own on something other than guesses. */
  record Rate(String name, int burst, Duration interval) {}

  private record Limit(long key, int burst, long intervalNanos) {}

  /** The most entries in each table; the least recently used goes first. */
  static final int CAPACITY = 50_000;

  /** A pack waits on a thread that the attempts it waits for may need, so not for long. */
  private static final long PACK_WAIT = TimeUnit.SECONDS.toNanos(2);

  private static final long NO_LIMIT = -1;

  private final int burst;
  private final long interval;
  private final LongSupplier nanos;
  private final String salt = TokenSecrets.randomText(16);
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
    String network = network(address);
    Guess guess = guess(name, network, target);
    Limit byAddress = new Limit(key("address " + network), 20 * burst, Math.max(1, interval / 30));
    Attempt attempt = new Attempt(network, guess);
    // Guesses by strangers must not shut someone out of a place they have logged in from.
    locked(
        () ->
            attempt.hold(
                familiar.get(guess.place()) != null
                    ? List.of(guess.pair())
                    : List.of(guess.pair(), guess.byName(), byAddress),
                NO_LIMIT));
    return attempt;
  }

  private Guess guess(String name, String network, String target) {
    String person = Names.fold(name.strip());
    long place = key("place " + network + " " + person);
    long guessed = key(target);
    return new Guess(
        person,
        place,
        new Limit(key("pair " + guessed + " " + place), burst, interval),
        new Limit(key("name " + guessed + " " + person), 4 * burst, interval / 2));
  }

  /** Uses one of the address's turns, or returns false if it has none left. */
  boolean spend(Rate rate, String address) {
    Limit limit = limit(rate, address);
    lock.lock();
    try {
      boolean room = owed(limit) <= (limit.burst() - 1) * limit.intervalNanos();
      if (room) {
        charge(limit);
      }
      return room;
    } finally {
      lock.unlock();
    }
  }

  void refund(Rate rate, String address) {
    Limit limit = limit(rate, address);
    locked(() -> forgivenAt.computeIfPresent(limit.key(), (key, at) -> at - limit.intervalNanos()));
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

  private Limit limit(Rate rate, String address) {
    return new Limit(
        key(rate.name() + " " + network(address)), rate.burst(), rate.interval().toNanos());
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
      throw throttled(TimeUnit.NANOSECONDS.toSeconds(wait - 1) + 1);
    }
    return room;
  }

  private static GatehouseException throttled(long seconds) {
    return GatehouseException.throttled(
        "Too many failed attempts; try again in " + seconds + " s", Duration.ofSeconds(seconds));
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
    return HexFormat.fromHexDigitsToLong(TokenSecrets.hash(salt + text), 0, 16);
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
