package dev.gatehouse.users.internal.login;

import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Decides whether a stored token still works, and for whom. */
final class TokenValidator implements AutoCloseable {
  /** Longer than a change takes to reach every node. */
  private static final Duration LAG = Duration.ofSeconds(10);

  private final Store store;
  private final Clock clock;
  private final TokenRevoker revoker;
  private final IdleTimeout idleTimeout;

  TokenValidator(Store store, TokenStore tokens, Clock clock) {
    this.store = store;
    this.clock = clock;
    revoker = new TokenRevoker(store, tokens, clock);
    idleTimeout = new IdleTimeout(tokens, clock);
  }

  /** The account that a token opens now, or null. Asking counts as use of the token. */
  @Nullable Account holder(Token token) {
    Instant now = clock.instant();
    if (idleTimeout.expired(token, now)) {
      return null;
    }
    Account account = fitting(token);
    if (account == null && token.created().isAfter(now.minus(LAG))) {
      // It may come from a node that knows of a user or a password that this one does not yet.
      store.catchUp();
      account = fitting(token);
    }
    if (account == null || revoker.ended(token)) {
      return null;
    }
    idleTimeout.used(token, now);
    return account;
  }

  /** Whether a login would work if its user had a role. Asking is no use of it. */
  boolean isOpen(Token login, Account account) {
    return !idleTimeout.expired(login, clock.instant())
        && TokenSecrets.fitsPassword(login, account)
        && !revoker.ended(login);
  }

  /** The token's account, if that is active and still has the password of the token. */
  @Nullable Account fitting(Token token) {
    Directory directory = store.snapshot().directory();
    Account account = directory.account(token.userId());
    Principal principal = directory.principal(token.userId());
    return account != null
            && principal != null
            && principal.active()
            && TokenSecrets.fitsPassword(token, account)
        ? account
        : null;
  }

  @Override
  public void close() {
    revoker.close();
    idleTimeout.close();
  }
}
