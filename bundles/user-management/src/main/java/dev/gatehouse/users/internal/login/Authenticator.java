package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.AuthenticationResult.Kind;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.LoginThrottle;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whose a name and a password are: by the strategy in force, or by the stored password. */
final class Authenticator {
  private static final Logger LOG = LoggerFactory.getLogger(Authenticator.class);

  private final Store store;
  private final Strategies strategies;
  private final PasswordHasher passwords;
  private final Provisioner provisioner;
  private final ReenablingRules suspensions;

  Authenticator(
      Store store, Strategies strategies, PasswordHasher passwords, ReenablingRules suspensions) {
    this.suspensions = suspensions;
    this.store = store;
    this.strategies = strategies;
    this.passwords = passwords;
    provisioner = new Provisioner(store);
  }

  /** The active account that the credentials open, with the password it had when they did. */
  Account authenticate(String name, char[] password, String address, Throttle.Attempt attempt)
      throws LoginRefusedException {
    if (name.isBlank() || password.length == 0) {
      throw new LoginRefusedException("the name or the password is empty");
    }
    if (isAdminName(name)) {
      return byStoredPassword(name, password);
    }
    char[] copy = password.clone();
    LoginThrottle throttle = account -> attempt.countFor(account, target(account));
    AuthenticationResult result =
        ask(pack -> pack.authenticate(name, copy, address, throttle), copy);
    attempt.requireAdmitted();
    String reason = result.reason();
    if (result.kind() == Kind.ABSTAIN) {
      try {
        return byStoredPassword(name, password);
      } catch (LoginRefusedException e) {
        throw reason == null
            ? e
            : new LoginRefusedException(reason + "; among stored passwords: " + e.getMessage());
      }
    }
    if (result.kind() == Kind.REJECT) {
      throw new LoginRefusedException(
          Objects.requireNonNullElse(reason, "the authenticator in force rejected it"));
    }
    ExternalUser profile = result.profile();
    String id =
        profile == null
            ? idNamed(store.snapshot().directory(), name)
            : provisioner.provision(profile, suspensions.isOver(profile));
    if (id == null) {
      throw new LoginRefusedException(
          "the authenticator accepted " + name + ", but not exactly one user has that name");
    }
    if (id.equals(User.ADMIN)) {
      throw new LoginRefusedException("no pack may log anyone in as admin");
    }
    return LoginRefusedException.unlessActive(store.snapshot().directory(), id);
  }

  /**
   * Stands for all that decides a login under this name. It changes with the authenticator, with
   * the stored password and when the user is let in or shut out, and not with the name's spelling.
   */
  String target(String name) {
    Directory directory = store.snapshot().directory();
    String id = idNamed(directory, name.strip());
    Account account = id == null ? null : directory.account(id);
    Principal user = id == null ? null : directory.principal(id);
    return (User.ADMIN.equals(id) ? 0 : strategies.identity(LoginPoints.AUTHENTICATION))
        + " "
        + (user != null && user.active())
        + " "
        + (account == null ? null : account.password());
  }

  /** Refuses a password that may not be set, naming the field it came in. */
  void requireSettable(String field, char[] password) {
    passwords.requireSettable(field, password);
  }

  /** Replaces the temporary password of an account that has just been authenticated. */
  Account replaceTemporary(Account account, char[] password, char[] newPassword)
      throws LoginRefusedException {
    if (!TemporaryPasswords.isSet(account)) {
      throw GatehouseException.forField(
          ErrorCode.CONFLICT,
          "newPassword",
          "The password is not temporary; log in without newPassword, and change it then");
    }
    // A pack may have accepted something else, which is no licence to choose a local password.
    if (!passwords.matches(password, account.password())) {
      throw GatehouseException.forField(
          ErrorCode.PASSWORD_CHANGE_REQUIRED,
          "password",
          "password must be the temporary one that an administrator has set. If that one is refused"
              + " because another system checks your password, ask them to cancel it");
    }
    if (Arrays.equals(password, newPassword)) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "newPassword", "newPassword must differ from the temporary password");
    }
    User user = account.user();
    return changePassword(Caller.login(user.id(), user.name()), account, password, newPassword);
  }

  /** Changes a password wherever it is kept, ends the user's logins, and returns the account. */
  Account changePassword(Caller caller, Account account, char[] oldPassword, char[] newPassword)
      throws LoginRefusedException {
    User user = account.user();
    if (oldPassword.length == 0) {
      throw new LoginRefusedException("the old password is empty");
    }
    char[] oldCopy = oldPassword.clone();
    char[] newCopy = newPassword.clone();
    Kind answer =
        user.id().equals(User.ADMIN) || isAdminName(user.name())
            ? Kind.ABSTAIN
            : ask(pack -> pack.changePassword(user.name(), oldCopy, newCopy), oldCopy, newCopy)
                .kind();
    if (answer == Kind.REJECT) {
      throw new LoginRefusedException("the authenticator in force rejected it");
    }
    String hash =
        answer == Kind.ABSTAIN || TemporaryPasswords.isSet(account)
            ? replacement(account, oldPassword, newPassword)
            : null;
    store.run(
        transaction -> {
          if (hash != null && !replace(transaction, account, hash)) {
            throw new GatehouseException(
                ErrorCode.CONFLICT, "Someone else changed the password meanwhile");
          }
          transaction.endLogins(user.id());
          transaction.audit(caller, "user.password", user.id(), "Changed their own password");
        });
    return hash == null ? account : new Account(user, hash);
  }

  private String replacement(Account account, char[] oldPassword, char[] newPassword)
      throws LoginRefusedException {
    if (account.password() == null || account.password().isEmpty()) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "Gatehouse keeps no password for you; change it in the system that you log in with");
    }
    if (!passwords.matches(oldPassword, account.password())) {
      throw new LoginRefusedException("wrong password for user " + account.user().name());
    }
    return passwords.hash(newPassword);
  }

  private Account byStoredPassword(String name, char[] password) throws LoginRefusedException {
    // Parallel first logins race to replace a weak hash; the losers check the winner's instead.
    for (int round = 0; round < 3; round++) {
      Directory directory = store.snapshot().directory();
      String id = idNamed(directory, name);
      Account account = id == null ? null : directory.account(id);
      String confirmed = passwords.confirm(password, account == null ? null : account.password());
      if (account == null) {
        // The name is left out: it is sometimes a password typed into the wrong field.
        throw new LoginRefusedException("no user has that name, or several do");
      }
      if (confirmed == null) {
        String problem = passwords.problem(Objects.requireNonNullElse(account.password(), ""));
        throw new LoginRefusedException(
            problem == null
                ? "wrong password for user " + account.user().name()
                : "the stored password of user "
                    + account.user().name()
                    + " never matches: "
                    + problem);
      }
      LoginRefusedException.unlessActive(directory, account.user().id());
      if (confirmed.equals(account.password())) {
        return account;
      }
      if (store.write(transaction -> replace(transaction, account, confirmed))) {
        return new Account(account.user(), confirmed);
      }
    }
    throw new LoginRefusedException("the stored password kept changing");
  }

  /** Stores a hash, unless the password is no longer the one that was checked. */
  private static boolean replace(Transaction transaction, Account checked, String hash) {
    Account now = transaction.before().directory().account(checked.user().id());
    if (now == null || !Objects.equals(now.password(), checked.password())) {
      return false;
    }
    transaction.putAccount(new Account(now.user(), hash));
    return true;
  }

  /** Puts a question to the strategy in force, and then wipes the secrets that were lent to it. */
  private AuthenticationResult ask(
      ExtensionCall<IAuthentication, AuthenticationResult> question, char[]... lent)
      throws LoginRefusedException {
    Outcome<Optional<AuthenticationResult>> outcome =
        strategies.call(
            LoginPoints.AUTHENTICATION,
            pack -> {
              try {
                AuthenticationResult result = question.apply(pack);
                return result == null ? null : Optional.of(result);
              } catch (IOException e) {
                // The detail may name inner addresses, and whoever asks here is anonymous.
                LOG.warn(
                    "{} is unavailable: {}",
                    pack.getClass().getName(),
                    LoginRefusedException.printable(e.toString()));
                return Optional.empty();
              }
            });
    for (char[] secret : lent) {
      Arrays.fill(secret, '\0');
    }
    if (outcome instanceof Outcome.Failed<Optional<AuthenticationResult>> failed) {
      // A refusal like any other, or a pack that throws at wrong passwords would allow endless
      // guesses.
      throw new LoginRefusedException(
          failed.className() + " gave no answer",
          "The password could not be checked: " + failed.cause());
    }
    if (outcome instanceof Outcome.Answered<Optional<AuthenticationResult>> answered) {
      return answered
          .value()
          .orElseThrow(
              () ->
                  new GatehouseException(
                      ErrorCode.UNAVAILABLE,
                      "The password could not be checked: "
                          + answered.className()
                          + " is unavailable; try again later. The host's log has the cause"));
    }
    return AuthenticationResult.abstain();
  }

  private boolean isAdminName(String name) {
    return Names.fold(name.strip()).equals(User.ADMIN)
        || User.ADMIN.equals(idNamed(store.snapshot().directory(), name));
  }

  /**
   * The one user with this name. The built-in admin is the way back in, so neither a namesake nor a
   * rename by an outside writer shuts it out.
   */
  private static @Nullable String idNamed(Directory directory, String name) {
    Set<String> ids = directory.idsNamed(EntryKind.USER, name);
    if (ids.contains(User.ADMIN) || (ids.isEmpty() && Names.fold(name).equals(User.ADMIN))) {
      return User.ADMIN;
    }
    return ids.size() == 1 ? ids.iterator().next() : null;
  }
}
