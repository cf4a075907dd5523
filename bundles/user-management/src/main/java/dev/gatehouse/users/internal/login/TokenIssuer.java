package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.users.EscalationGuard;
import dev.gatehouse.users.login.ServiceTokens;
import dev.gatehouse.users.login.Tickets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Hands out service tokens and tickets, never for a user who holds more than the caller. */
@Component
public final class TokenIssuer implements ServiceTokens, Tickets {
  private static final Duration TICKET_LIFETIME = Duration.ofSeconds(60);
  private static final Instant LATEST_EXPIRY = Instant.parse("9999-01-01T00:00:00Z");

  private final Store store;
  private final TokenStore tokens;
  private final EscalationGuard escalation;
  private final AuditLog audit;
  private final Clock clock;

  @Activate
  public TokenIssuer(
      @Reference Store store,
      @Reference TokenStore tokens,
      @Reference EscalationGuard escalation,
      @Reference AuditLog audit) {
    this(store, tokens, escalation, audit, Clock.systemUTC());
  }

  TokenIssuer(
      Store store, TokenStore tokens, EscalationGuard escalation, AuditLog audit, Clock clock) {
    this.store = store;
    this.tokens = tokens;
    this.escalation = escalation;
    this.audit = audit;
    this.clock = clock;
  }

  @Override
  public Created create(Caller caller, String userId, String label, @Nullable Instant expires) {
    if (label.length() > 255) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG, "label", "label is longer than the limit of 255 characters");
    }
    if (label.isBlank() || !label.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "label", "label must say on one line what the token is for");
    }
    Instant now = clock.instant();
    if (expires != null && (!expires.isAfter(now) || expires.isAfter(LATEST_EXPIRY))) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "expires", "expires must lie in the future, before the year 9999");
    }
    store.catchUp();
    Snapshot snapshot = store.snapshot();
    TokenSecrets.Minted minted =
        TokenSecrets.mint(
            Token.Kind.SERVICE, actedFor(snapshot, caller, userId), label, now, expires);
    caller.confirm();
    // Recorded first: a failure between the two leaves a record without a token, not the reverse.
    audit.record(caller, "token.create", minted.token().id(), "For user " + userId + ": " + label);
    tokens.add(minted.token());
    return new Created(describe(snapshot.directory(), minted.token()), minted.secret());
  }

  @Override
  public Page<ServiceToken> list(@Nullable String userId, PageRequest page) {
    String cursor = page.cursor();
    if (cursor != null && !cursor.matches("\\d{19}_.+")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "cursor", "cursor must be the next value of the page before");
    }
    Instant now = clock.instant();
    List<Token> all =
        tokens.list(Token.Kind.SERVICE).stream()
            .filter(
                token ->
                    !TokenSecrets.expired(token, now)
                        && (userId == null || token.userId().equals(userId)))
            .sorted(Comparator.comparing(Token::created).thenComparing(Token::id))
            .toList();
    List<Token> rest =
        all.stream()
            .filter(token -> cursor == null || position(token).compareTo(cursor) > 0)
            .toList();
    Directory directory = store.snapshot().directory();
    return new Page<>(
        rest.stream().limit(page.limit()).map(token -> describe(directory, token)).toList(),
        all.size(),
        rest.size() > page.limit() ? position(rest.get(page.limit() - 1)) : null);
  }

  @Override
  public void revoke(Caller caller, String id) {
    Token token =
        tokens.list(Token.Kind.SERVICE).stream()
            .filter(stored -> stored.id().equals(id))
            .findFirst()
            .orElse(null);
    if (token == null || !tokens.remove(id)) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND, "id", "There is no service token " + id);
    }
    audit.record(caller, "token.revoke", id, "Of user " + token.userId() + ": " + token.label());
  }

  @Override
  public Ticket issue(Caller caller, String userId) {
    return ticket(caller, directory -> userId);
  }

  @Override
  public Ticket issueByName(Caller caller, String userName) {
    return ticket(
        caller,
        directory -> {
          Set<String> ids = directory.idsNamed(EntryKind.USER, userName);
          if (ids.size() != 1) {
            throw GatehouseException.forField(
                ids.isEmpty() ? ErrorCode.NOT_FOUND : ErrorCode.CONFLICT,
                "userName",
                (ids.isEmpty() ? "No user is named " : "Several users are named ") + userName);
          }
          return ids.iterator().next();
        });
  }

  private Ticket ticket(Caller caller, Function<Directory, String> user) {
    if (caller.kind() != Caller.Kind.SERVICE_TOKEN) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN,
          "Only a service token gets tickets; create one for the portal's user");
    }
    store.catchUp();
    Snapshot snapshot = store.snapshot();
    String userId = user.apply(snapshot.directory());
    Account account = actedFor(snapshot, caller, userId);
    try {
      if (userId.equals(User.ADMIN)) {
        throw new LoginRefusedException("admin logs in only with its password");
      }
      LoginRefusedException.unlessActive(snapshot.directory(), userId);
    } catch (LoginRefusedException e) {
      throw new GatehouseException(ErrorCode.FORBIDDEN, "No ticket was issued: " + e.getMessage());
    }
    TemporaryPasswords.requireReplaced(account);
    Instant now = clock.instant();
    TokenSecrets.Minted minted =
        TokenSecrets.mint(Token.Kind.TICKET, account, null, now, now.plus(TICKET_LIFETIME));
    caller.confirm();
    audit.record(caller, "ticket.issue", userId, "With a token of user " + caller.userId());
    tokens.add(minted.token());
    return new Ticket(minted.secret(), userId, Objects.requireNonNull(minted.token().expires()));
  }

  private Account actedFor(Snapshot snapshot, Caller caller, String userId) {
    Account account = snapshot.directory().account(userId);
    if (account == null) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND, "userId", "There is no user with the id " + userId);
    }
    escalation.requireNotStronger(snapshot, caller, userId);
    return account;
  }

  private static String position(Token token) {
    return String.format(Locale.ROOT, "%019d_%s", token.created().toEpochMilli(), token.id());
  }

  private static ServiceToken describe(Directory directory, Token token) {
    Account account = directory.account(token.userId());
    return new ServiceToken(
        token.id(),
        Objects.requireNonNullElse(token.label(), ""),
        token.userId(),
        account == null ? null : account.user().name(),
        token.created(),
        token.expires());
  }
}
