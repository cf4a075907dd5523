package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.CoalescingTask;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends tokens for good when their user is disabled or given another password, whoever did it.
 * Without this, undoing the change by SQL would bring the tokens back to life.
 *
 * <p>A node hears of a change late, so it ends only the tokens that the change itself broke: a
 * login made meanwhile with the new password must survive.
 *
 * <p>The tokens of a missing user are the store's to keep or delete. They are judged here when the
 * user returns.
 */
final class TokenRevoker implements Store.Listener, AutoCloseable {
  /**
   * A state that tokens made until then must fit.
   *
   * @param userIds the changed users; null means everyone, as found at start
   * @param before those of them who existed, as they were
   */
  private record Change(
      Instant seen,
      Directory directory,
      @Nullable Set<String> userIds,
      Map<String, Account> before) {
    boolean concerns(String userId) {
      return userIds == null || userIds.contains(userId);
    }

    boolean ends(Token token) {
      if (token.created().isAfter(seen) || !concerns(token.userId())) {
        return false;
      }
      Account account = directory.account(token.userId());
      if (account == null) {
        return false;
      }
      Account was = before.get(token.userId());
      // A token that fits neither password was made under a later one, still to be heard of.
      boolean broken =
          !TokenSecrets.fitsPassword(token, account)
              && (was == null || TokenSecrets.fitsPassword(token, was));
      return token.kind() != Token.Kind.SERVICE && (!account.user().enabled() || broken);
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(TokenRevoker.class);

  private final Store store;
  private final TokenStore tokens;
  private final Clock clock;
  private final Queue<Change> pending = new ConcurrentLinkedQueue<>();

  /** The missing users who had tokens at the last sweep. */
  private volatile Set<String> missing = Set.of();

  /** A sweep reads every token, so changes that come close together share one. */
  private final CoalescingTask sweeps = new CoalescingTask("gatehouse-revoker", this::sweep);

  TokenRevoker(Store store, TokenStore tokens, Clock clock) {
    this.store = store;
    this.tokens = tokens;
    this.clock = clock;
    store.listen(this);
    pending.add(new Change(clock.instant(), store.snapshot().directory(), null, Map.of()));
    // Later, to stay out of the way of the start. Until then the change is applied from memory.
    sweeps.runIn(2000);
  }

  /** Whether a change that has not reached the stored tokens yet ended this one. */
  boolean ended(Token token) {
    for (Change change : pending) {
      if (change.ends(token)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void changed(Snapshot before, Snapshot after, Set<String> userIds) {
    Set<String> affected = new HashSet<>();
    Map<String, Account> earlier = new HashMap<>();
    for (String id : userIds) {
      Account was = before.directory().account(id);
      Account is = after.directory().account(id);
      if (was != null
          && (is == null
              || (was.user().enabled() && !is.user().enabled())
              || !Objects.equals(was.password(), is.password()))) {
        affected.add(id);
        earlier.put(id, was);
      } else if (was == null && is != null && mayHaveTokens(id)) {
        affected.add(id);
      }
    }
    if (!affected.isEmpty() && !sweeps.isClosed()) {
      pending.add(new Change(clock.instant(), after.directory(), affected, earlier));
      sweeps.runIn(250);
    }
  }

  /** In this order, since a sweep notes the missing before it drops its changes. */
  private boolean mayHaveTokens(String userId) {
    return pending.stream().anyMatch(change -> change.concerns(userId)) || missing.contains(userId);
  }

  @Override
  public void close() {
    sweeps.close();
  }

  private void sweep() {
    List<Change> changes = List.copyOf(pending);
    if (changes.isEmpty() || sweeps.isClosed()) {
      return;
    }
    try {
      Directory directory = store.snapshot().directory();
      Set<String> absent = new HashSet<>();
      // Passes and their codes end with their login.
      for (Token.Kind kind : List.of(Token.Kind.LOGIN, Token.Kind.SERVICE, Token.Kind.TICKET)) {
        for (Token token : tokens.list(kind)) {
          if (changes.stream().anyMatch(change -> change.ends(token))) {
            tokens.remove(token.id());
          } else if (directory.account(token.userId()) == null) {
            absent.add(token.userId());
          }
        }
      }
      missing = absent;
      changes.forEach(done -> pending.remove());
    } catch (RuntimeException e) {
      LOG.debug("Ended tokens could not be deleted yet; they are refused meanwhile", e);
      sweeps.runIn(1000);
    }
  }
}
