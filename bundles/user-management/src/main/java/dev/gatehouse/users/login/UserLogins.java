package dev.gatehouse.users.login;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.LoginRecord;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Looks after the logins of one user. Every method throws {@code NOT_FOUND} for an unknown user,
 * and every change {@code ESCALATION} for one who holds more than the caller.
 */
@ProviderType
public interface UserLogins {
  /**
   * How a user stands with logging in.
   *
   * @param lastLogin null if none is recorded
   * @param temporaryPassword whether the user must replace their password before they get in
   */
  record LoginStatus(@Nullable LoginRecord lastLogin, boolean temporaryPassword) {}

  /**
   * A login that has not ended.
   *
   * @param id a handle that opens nothing
   * @param expires when it ends however much it is used
   * @param method as in {@link LoginRecord}; null if it is not known
   * @param current whether the list was asked for with this login
   */
  record OpenLogin(
      String id,
      Instant created,
      Instant expires,
      @Nullable String method,
      @Nullable String address,
      boolean current) {}

  LoginStatus status(String userId);

  /** Newest first. The token is the asker's own. */
  Page<OpenLogin> list(String userId, String token, PageRequest page);

  /** Ends one login, and with it its passes. */
  void end(Caller caller, String userId, String loginId);

  /** Ends the user's logins, passes and tickets, but not their service tokens. */
  void endAll(Caller caller, String userId);

  /**
   * Sets a password that is good only for choosing another, and ends the user's logins.
   *
   * @param password null for a random one
   * @return the password
   */
  String setTemporaryPassword(Caller caller, String userId, @Nullable String password);
}
