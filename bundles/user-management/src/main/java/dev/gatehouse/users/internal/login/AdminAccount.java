package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Settings;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.login.AdminRecovery;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Gives the built-in admin its first password, and a new one when the operator asks. */
@Component(immediate = true)
public final class AdminAccount implements AdminRecovery {
  private static final String PASSWORD_KEY = LoginSettings.ADMIN_PASSWORD.key();

  private final Store store;
  private final PasswordHasher passwords;
  private final Runnable forgiveFailures;

  @Activate
  public AdminAccount(
      @Reference Host host,
      @Reference Store store,
      @Reference PasswordHasher passwords,
      @Reference LoginService logins) {
    this(store, passwords, logins::forgiveFailures);
    // Standard output and not a logger: no secret may reach a log.
    ensurePassword(host.settings(), System.out::println);
  }

  AdminAccount(Store store, PasswordHasher passwords, Runnable forgiveFailures) {
    this.store = store;
    this.passwords = passwords;
    this.forgiveFailures = forgiveFailures;
  }

  void ensurePassword(Settings settings, Consumer<String> terminal) {
    if (hasPassword(store.snapshot())) {
      return;
    }
    String configured = settings.find(PASSWORD_KEY);
    String password = configured != null ? configured : passwords.random();
    passwords.requireSettable(PASSWORD_KEY, password.toCharArray());
    String hash = passwords.hash(password.toCharArray());
    // Of nodes that start together, the first to write wins, and only that one shows its password.
    boolean won =
        store.write(
            transaction -> {
              if (hasPassword(transaction.before())) {
                return false;
              }
              Account stored = transaction.before().directory().account(User.ADMIN);
              transaction.putAccount(
                  new Account(stored == null ? restored(null) : stored.user(), hash));
              transaction.audit(
                  Caller.system("start"), "user.password", User.ADMIN, "Set the first password");
              return true;
            });
    if (won && configured == null) {
      terminal.accept("The password of admin, shown only this once: " + password);
    }
  }

  @Override
  public String resetAdminPassword(@Nullable String given) {
    String password = given != null ? given : passwords.random();
    String hash = passwords.hash(password.toCharArray());
    store.run(
        transaction -> {
          Directory directory = transaction.before().directory();
          if (directory.role(Role.ADMINS) == null) {
            transaction.putRole(
                new Role(
                    Role.ADMINS,
                    Role.ADMINS,
                    null,
                    null,
                    Group.ROOT,
                    null,
                    directory.functions().stream().map(FunctionNode::id).toList()));
          }
          transaction.putAccount(new Account(restored(directory.account(User.ADMIN)), hash));
          transaction.endLogins(User.ADMIN);
          transaction.audit(
              Caller.OPERATOR,
              "user.password",
              User.ADMIN,
              "Reset the password, enabled the user and gave it ADMINS");
        });
    forgiveFailures.run();
    return password;
  }

  private boolean hasPassword(Snapshot snapshot) {
    Account admin = snapshot.directory().account(User.ADMIN);
    return admin != null && admin.password() != null && passwords.problem(admin.password()) == null;
  }

  private static User restored(@Nullable Account stored) {
    if (stored == null) {
      return new User(
          User.ADMIN,
          User.ADMIN,
          null,
          null,
          true,
          null,
          List.of(Group.ROOT),
          List.of(Role.ADMINS));
    }
    User user = stored.user();
    return new User(
        user.id(),
        user.name(),
        user.alias(),
        user.description(),
        true,
        user.extended(),
        user.groupIds(),
        Stream.concat(user.roleIds().stream(), Stream.of(Role.ADMINS)).distinct().toList());
  }
}
