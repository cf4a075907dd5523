package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.CoalescingTask;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends logins that nobody uses. Such a login is stored with a near expiry, which use moves on, and
 * with its terms as its label, so that every node treats it alike whatever its own settings are.
 *
 * <p>The expiry is set a little further than is due. Use within that slack writes nothing, and no
 * request waits for a write.
 */
final class IdleTimeout implements AutoCloseable {
  /** How long a login may lie unused, and when it ends in any case, both in milliseconds. */
  record Terms(long idle, long end) {
    private static final long MOST_SLACK = Duration.ofMinutes(1).toMillis();

    /** Null unless this is a login with an idle timeout. */
    static @Nullable Terms of(Token token) {
      String label = token.label();
      if (token.kind() != Token.Kind.LOGIN || label == null) {
        return null;
      }
      String[] parts = label.split(" ", 2);
      return new Terms(Long.parseLong(parts[0]), Long.parseLong(parts[1]));
    }

    String label() {
      return idle + " " + end;
    }

    /** The expiry to store after use at this time. */
    Instant expiryAfter(Instant use) {
      return cappedAfter(use, idle + Math.min(idle / 10, MOST_SLACK));
    }

    private Instant cappedAfter(Instant use, long millis) {
      return Instant.ofEpochMilli(Math.min(end, use.toEpochMilli() + millis));
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(IdleTimeout.class);

  private final TokenStore tokens;
  private final Clock clock;

  /** Expiries that the database has yet to get, by the login's hash. */
  private final Map<String, Instant> unsaved = new ConcurrentHashMap<>();

  private final CoalescingTask saving = new CoalescingTask("gatehouse-idle-timeout", this::save);

  IdleTimeout(TokenStore tokens, Clock clock) {
    this.tokens = tokens;
    this.clock = clock;
  }

  /** When a login ends however much it is used. */
  static Instant endOf(Token login) {
    Terms terms = Terms.of(login);
    return terms == null
        ? Objects.requireNonNull(login.expires())
        : Instant.ofEpochMilli(terms.end());
  }

  /** Whether a token of any kind has expired, counting its use on other nodes. */
  boolean expired(Token token, Instant now) {
    Terms terms = Terms.of(token);
    if (terms == null || now.toEpochMilli() >= terms.end()) {
      return TokenSecrets.expired(token, now);
    }
    if (now.isBefore(knownExpiry(token))) {
      return false;
    }
    Token stored = tokens.reload(token.hash());
    return stored == null || TokenSecrets.expired(stored, now);
  }

  /** Notes the use of a token that has just been accepted. */
  void used(Token token, Instant now) {
    Terms terms = Terms.of(token);
    if (terms != null && knownExpiry(token).isBefore(terms.cappedAfter(now, terms.idle()))) {
      unsaved.merge(token.hash(), terms.expiryAfter(now), IdleTimeout::later);
      saving.runIn(0);
    }
  }

  @Override
  public void close() {
    saving.close();
  }

  private Instant knownExpiry(Token login) {
    return later(
        Objects.requireNonNull(login.expires()), unsaved.getOrDefault(login.hash(), Instant.MIN));
  }

  private void save() {
    Instant now = clock.instant();
    unsaved.values().removeIf(expiry -> expiry.isBefore(now));
    try {
      unsaved.forEach(
          (hash, expiry) -> {
            tokens.prolong(hash, expiry);
            unsaved.remove(hash, expiry);
          });
    } catch (RuntimeException e) {
      LOG.debug("The use of logins could not be stored yet; it counts on this node meanwhile", e);
      saving.runIn(1000);
    }
  }

  private static Instant later(Instant one, Instant other) {
    return one.isAfter(other) ? one : other;
  }
}
