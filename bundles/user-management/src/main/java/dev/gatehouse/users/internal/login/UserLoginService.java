package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LoginRecord;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.users.EscalationGuard;
import dev.gatehouse.users.login.UserLogins;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Shows and ends a user's logins. Ending them never waits for a write to the directory. */
@Component
public final class UserLoginService implements UserLogins {
  private final Store store;
  private final TokenStore tokens;
  private final LoginService logins;
  private final PasswordHasher passwords;
  private final EscalationGuard guard;
  private final AuditLog audit;

  @Activate
  public UserLoginService(
      @Reference Store store,
      @Reference TokenStore tokens,
      @Reference LoginService logins,
      @Reference PasswordHasher passwords,
      @Reference EscalationGuard guard,
      @Reference AuditLog audit) {
    this.store = store;
    this.tokens = tokens;
    this.logins = logins;
    this.passwords = passwords;
    this.guard = guard;
    this.audit = audit;
  }

  @Override
  public LoginStatus status(String userId) {
    Account account = account(store.snapshot(), userId);
    return new LoginStatus(tokens.lastLogin(account.user()), TemporaryPasswords.isSet(account));
  }

  @Override
  public Page<OpenLogin> list(String userId, String token, PageRequest page) {
    String cursor = page.cursor();
    if (cursor != null && !cursor.matches("\\d{19}_.+")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "cursor", "cursor must be the next value of the page before");
    }
    store.catchUp();
    List<Token> all = open(account(store.snapshot(), userId));
    List<Token> rest =
        all.stream()
            .filter(login -> cursor == null || position(login).compareTo(cursor) < 0)
            .toList();
    Map<String, LoginRecord> records = tokens.loginRecords(userId);
    String own = TokenSecrets.hash(token);
    return new Page<>(
        rest.stream()
            .limit(page.limit())
            .map(login -> describe(login, records.get(login.id()), login.hash().equals(own)))
            .toList(),
        all.size(),
        rest.size() > page.limit() ? position(rest.get(page.limit() - 1)) : null);
  }

  @Override
  public void end(Caller caller, String userId, String loginId) {
    Token login =
        open(actedOn(caller, userId)).stream()
            .filter(token -> token.id().equals(loginId))
            .findFirst()
            .orElse(null);
    if (login == null || !tokens.remove(loginId)) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND, "loginId", "This user has no open login with the id " + loginId);
    }
    audit.record(caller, "logout.one", userId, "Ended the login of " + login.created());
  }

  @Override
  public void endAll(Caller caller, String userId) {
    int count = open(actedOn(caller, userId)).size();
    tokens.endLogins(userId);
    audit.record(caller, "logout.all", userId, "Ended all logins: " + count);
  }

  @Override
  public String setTemporaryPassword(Caller caller, String userId, @Nullable String given) {
    String password = given != null ? given : passwords.random();
    String stored = TemporaryPasswords.MARK + passwords.hash(password.toCharArray());
    store.run(
        transaction -> {
          Account account = account(transaction.before(), userId);
          guard.requireNotStronger(transaction.before(), caller, userId);
          caller.confirm();
          transaction.putAccount(new Account(account.user(), stored));
          transaction.endLogins(userId);
          transaction.audit(caller, "user.password", userId, "Set a temporary password");
        });
    return password;
  }

  private Account actedOn(Caller caller, String userId) {
    store.catchUp();
    Snapshot snapshot = store.snapshot();
    Account account = account(snapshot, userId);
    guard.requireNotStronger(snapshot, caller, userId);
    caller.confirm();
    return account;
  }

  private List<Token> open(Account account) {
    return tokens.list(Token.Kind.LOGIN, account.user().id()).stream()
        .filter(token -> logins.validator().isOpen(token, account))
        .sorted(Comparator.comparing(UserLoginService::position).reversed())
        .toList();
  }

  private static Account account(Snapshot snapshot, String userId) {
    Account account = snapshot.directory().account(userId);
    if (account == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND, "There is no user with the id '" + userId + "'");
    }
    return account;
  }

  private static OpenLogin describe(Token login, @Nullable LoginRecord made, boolean current) {
    return new OpenLogin(
        login.id(),
        login.created(),
        IdleTimeout.endOf(login),
        made == null ? null : made.method(),
        made == null ? null : made.address(),
        current);
  }

  private static String position(Token token) {
    return String.format(Locale.ROOT, "%019d_%s", token.created().toEpochMilli(), token.id());
  }
}
