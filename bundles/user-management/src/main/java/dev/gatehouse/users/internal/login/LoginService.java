package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LoginRecord;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.users.login.Logins;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs users in and out, and says whose a token is. */
@Component(service = {Logins.class, LoginService.class})
public final class LoginService implements Logins {
  /** Far above a password's limit, since a pack may take a signed token as the password. */
  private static final int MAX_SECRET_LENGTH = 32 * 1024;

  private static final int MAX_NAME_LENGTH = 255;

  private static final Logger LOG = LoggerFactory.getLogger(LoginService.class);

  private final Store store;
  private final TokenStore tokens;
  private final AuditLog audit;
  private final Clock clock;
  private final Authenticator authenticator;
  private final Throttle throttle;
  private final Duration lifetime;
  private final Duration idleLimit;
  private final Duration failureDelay;
  private final LoginCounts passwordCounts;
  private final LoginCounts ticketCounts;
  private final TokenValidator validator;

  @Activate
  public LoginService(
      @Reference Host host,
      @Reference Store store,
      @Reference TokenStore tokens,
      @Reference AuditLog audit,
      @Reference Strategies strategies,
      @Reference PasswordHasher passwords,
      @Reference ReenablingRules suspensions,
      @Reference Metrics metrics) {
    this(
        host.settings(),
        store,
        tokens,
        audit,
        new Authenticator(store, strategies, passwords, suspensions),
        metrics,
        Clock.systemUTC());
  }

  LoginService(
      Settings settings,
      Store store,
      TokenStore tokens,
      AuditLog audit,
      Authenticator authenticator,
      Metrics metrics,
      Clock clock) {
    this.store = store;
    this.tokens = tokens;
    this.audit = audit;
    this.clock = clock;
    this.authenticator = authenticator;
    throttle = new Throttle(settings, System::nanoTime);
    lifetime = settings.get(LoginSettings.LIFETIME);
    idleLimit = settings.get(LoginSettings.IDLE_TIMEOUT);
    failureDelay = settings.get(LoginSettings.FAILURE_DELAY);
    passwordCounts = new LoginCounts(metrics, "password");
    ticketCounts = new LoginCounts(metrics, "ticket");
    validator = new TokenValidator(store, tokens, clock);
  }

  @Deactivate
  void stop() {
    validator.close();
  }

  @Override
  public Login logIn(String userName, char[] password, String address, @Nullable Caller relay) {
    return byPassword(userName, password, null, address, relay);
  }

  @Override
  public Login replaceTemporaryPassword(
      String userName,
      char[] password,
      char[] newPassword,
      String address,
      @Nullable Caller relay) {
    authenticator.requireSettable("newPassword", newPassword);
    return byPassword(userName, password, newPassword, address, relay);
  }

  private Login byPassword(
      String userName,
      char[] password,
      char @Nullable [] newPassword,
      String address,
      @Nullable Caller relay) {
    String origin =
        LoginRefusedException.printable(address)
            + (relay == null ? "" : " through " + relay.name());
    requireAtMost("userName", userName.length(), MAX_NAME_LENGTH);
    requireAtMost("password", password.length, MAX_SECRET_LENGTH);
    return passwordCounts.count(
        () -> {
          try (Throttle.Attempt attempt =
              throttle.begin(userName, address, authenticator.target(userName))) {
            long started = System.nanoTime();
            try {
              store.catchUp();
              Account account = authenticator.authenticate(userName, password, address, attempt);
              if (newPassword != null) {
                account = authenticator.replaceTemporary(account, password, newPassword);
              }
              Login login = open(account, "password", address, "From " + origin);
              attempt.succeededAs(account.user().name());
              return login;
            } catch (LoginRefusedException e) {
              attempt.failed();
              LOG.info("A login from {} was refused: {}", origin, e.getMessage());
              evenOut(started);
              throw new GatehouseException(
                  ErrorCode.LOGIN_FAILED,
                  e.answerOr("The name or the password is wrong, or this user may not log in"));
            }
          }
        });
  }

  @Override
  public Login redeem(String ticket, @Nullable String address) {
    return ticketCounts.count(
        () -> {
          try {
            Token token = ticket(ticket);
            Account account = token == null ? null : validator.holder(token);
            if (token == null || account == null || !tokens.remove(token.id())) {
              throw new LoginRefusedException("it is unknown, used or ended");
            }
            return open(account, "ticket", address, "");
          } catch (LoginRefusedException e) {
            throw badTicket();
          }
        });
  }

  @Override
  public User holderOfTicket(String ticket) {
    Token token = ticket(ticket);
    Account account = token == null ? null : validator.holder(token);
    if (account == null) {
      throw badTicket();
    }
    return account.user();
  }

  @Override
  public Caller identify(String secret) {
    Token token =
        TokenSecrets.looksLike(Token.Kind.LOGIN, secret)
                || TokenSecrets.looksLike(Token.Kind.SERVICE, secret)
            ? tokens.find(TokenSecrets.hash(secret))
            : null;
    Account account = token == null ? null : validator.holder(token);
    if (token == null || account == null) {
      throw new GatehouseException(
          ErrorCode.UNAUTHENTICATED,
          "The token is unknown, expired or revoked, or its user is disabled or has no role; log in again");
    }
    User user = account.user();
    return token.kind() == Token.Kind.LOGIN
        ? Caller.login(user.id(), user.name())
        : new Caller(Caller.Kind.SERVICE_TOKEN, user.id(), "token:" + token.id());
  }

  @Override
  public void logOut(String secret) {
    Token token =
        TokenSecrets.looksLike(Token.Kind.LOGIN, secret)
            ? tokens.find(TokenSecrets.hash(secret))
            : null;
    if (token != null && tokens.remove(token.id())) {
      LOG.info("User {} has logged out", LoginRefusedException.printable(token.userId()));
    }
  }

  @Override
  public void changeOwnPassword(Caller caller, char[] oldPassword, char[] newPassword) {
    String userId = caller.userId();
    Account account = userId == null ? null : store.snapshot().directory().account(userId);
    if (caller.kind() != Caller.Kind.LOGIN || account == null) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN, "Only a user who has logged in can change their own password");
    }
    requireAtMost("oldPassword", oldPassword.length, MAX_SECRET_LENGTH);
    authenticator.requireSettable("newPassword", newPassword);
    // Counted apart from logins, so that a stranger's guesses cannot stop the change.
    try (Throttle.Attempt attempt = throttle.begin("\0" + userId, "user " + userId, "")) {
      try {
        authenticator.changePassword(caller, account, oldPassword, newPassword);
        attempt.succeeded();
      } catch (LoginRefusedException e) {
        attempt.failed();
        LOG.info("A password change was refused: {}", e.getMessage());
        // Not LOGIN_FAILED: a client would take its 401 to mean that the login has ended.
        throw GatehouseException.forField(
            ErrorCode.FORBIDDEN,
            "oldPassword",
            e.answerOr(
                "oldPassword is wrong, or the system that keeps it does not allow the change"));
      }
    }
  }

  /** Forgets the failed attempts on this node. */
  void forgiveFailures() {
    throttle.forgiveAll();
  }

  TokenValidator validator() {
    return validator;
  }

  Clock clock() {
    return clock;
  }

  /** Every way in ends here. */
  Login open(Account account, String method, @Nullable String address, String detail)
      throws LoginRefusedException {
    TemporaryPasswords.requireReplaced(account);
    Instant now = clock.instant();
    Instant end = now.plus(lifetime);
    IdleTimeout.Terms terms = new IdleTimeout.Terms(idleLimit.toMillis(), end.toEpochMilli());
    TokenSecrets.Minted minted =
        idleLimit.isZero()
            ? TokenSecrets.mint(Token.Kind.LOGIN, account, null, now, end)
            : TokenSecrets.mint(
                Token.Kind.LOGIN, account, terms.label(), now, terms.expiryAfter(now));
    Token token = minted.token();
    tokens.add(token);
    // A change made while the password was being checked could not end a token not yet stored.
    if (validator.fitting(token) == null) {
      tokens.remove(token.id());
      throw new LoginRefusedException(
          "user " + account.user().name() + " was changed during the login");
    }
    audit.record(
        Caller.login(token.userId(), account.user().name()),
        "login." + method,
        token.userId(),
        detail);
    try {
      tokens.recordLogin(
          token.id(), account.user(), new LoginRecord(token.created(), method, address));
    } catch (GatehouseException e) {
      LOG.warn("A login was not stored as its user's last: {}", e.getMessage());
    }
    return new Login(minted.secret(), IdleTimeout.endOf(token), token.userId());
  }

  private @Nullable Token ticket(String secret) {
    return TokenSecrets.looksLike(Token.Kind.TICKET, secret)
        ? tokens.find(TokenSecrets.hash(secret))
        : null;
  }

  private static GatehouseException badTicket() {
    return new GatehouseException(
        ErrorCode.LOGIN_FAILED, "The ticket is unknown, expired or already used; get a new one");
  }

  /** Stored forms and directories differ in speed, which would tell who exists. */
  private void evenOut(long startedNanos) {
    try {
      Thread.sleep(
          Math.max(0, failureDelay.minusNanos(System.nanoTime() - startedNanos).toMillis()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void requireAtMost(String field, int length, int limit) {
    if (length > limit) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          field,
          field + " is longer than the limit of " + limit + " characters");
    }
  }
}
