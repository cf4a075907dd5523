package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceRights;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.users.login.Passwords;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** What every bound service shares: the store, the rules, and the one way to write. */
@Component(service = {UserManagers.class, DirectoryServices.class})
public final class DirectoryServices implements UserManagers {
  static final String KEPT_DISABLED = "kept disabled, whatever the source says";

  private final Store store;
  private final DirectoryRules rules;
  private final Passwords passwords;
  private final Logins logins;

  @Activate
  public DirectoryServices(
      @Reference Store store,
      @Reference ResourceRights rights,
      @Reference Passwords passwords,
      @Reference Logins logins) {
    this.store = store;
    this.rules = new DirectoryRules(rights);
    this.passwords = passwords;
    this.logins = logins;
  }

  @Override
  public UserManagerService as(Caller caller) {
    return new BoundUserManager(this, caller, function -> caller);
  }

  @Override
  public Page<User> searchInNaturalOrder(UserQuery query, PageRequest page) {
    return new DirectoryQueries(directory()).usersInNaturalOrder(query, page);
  }

  Directory directory() {
    return store.snapshot().directory();
  }

  Store store() {
    return store;
  }

  DirectoryRules rules() {
    return rules;
  }

  Logins logins() {
    return logins;
  }

  /** Hashes before the transaction starts, so that other writers do not wait for it. */
  @Nullable String hash(@Nullable String password) {
    if (password == null || password.isEmpty()) {
      return null;
    }
    if (password.length() > Passwords.MAX_LENGTH) {
      throw GatehouseException.forField(
          ErrorCode.TOO_LONG,
          "password",
          "password may have " + Passwords.MAX_LENGTH + " characters at most");
    }
    return passwords.hash(password.toCharArray());
  }

  /** Drafts, checks, writes and audits an operation as one transaction, so no rule can be raced. */
  <T> T write(Caller caller, String action, String target, Function<DraftOperations, T> operation) {
    return store.write(
        transaction -> {
          DirectoryDraft draft = new DirectoryDraft(transaction.before());
          T result = operation.apply(new DraftOperations(draft));
          rules.check(
              draft,
              caller,
              violation -> {
                throw refusal(violation, action, target);
              });
          caller.confirm();
          draft.writeTo(transaction);
          // The store describes changed fields itself, and none shows DraftOperations.keepDisabled.
          String detail = draft.origins().isEmpty() ? "" : KEPT_DISABLED;
          transaction.audit(caller, action, target, detail);
          return result;
        });
  }

  private static GatehouseException refusal(Violation violation, String action, String target) {
    if (action.endsWith(".create")) {
      return violation.refusalToCreate();
    }
    return action.endsWith(".delete") && violation.id().equals(target)
        ? violation.refusalToDelete()
        : violation.refusal();
  }
}
