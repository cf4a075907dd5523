package dev.gatehouse.users.login;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Turns credentials into tokens, and tokens into callers. */
@ProviderType
public interface Logins {
  /** A new login. The token is shown this once. */
  record Login(String token, Instant expires, String userId) {
    /** Leaves the token out. */
    @Override
    public String toString() {
      return "Login[" + userId + "]";
    }
  }

  /**
   * Logs in.
   *
   * @param address where the attempt came from, for throttling and for the authenticator
   * @param relay the trusted service that passed the address on, if one did
   * @throws GatehouseException {@code LOGIN_FAILED}, {@code PASSWORD_CHANGE_REQUIRED}, {@code
   *     THROTTLED} or {@code UNAVAILABLE}
   */
  Login logIn(String userName, char[] password, String address, @Nullable Caller relay);

  /** Logs in someone who asks the host directly. */
  default Login logIn(String userName, char[] password, String address) {
    return logIn(userName, password, address, null);
  }

  /** {@link #logIn} with a temporary password, which the new one replaces. */
  Login replaceTemporaryPassword(
      String userName, char[] password, char[] newPassword, String address, @Nullable Caller relay);

  /** Exchanges a single-sign-on ticket, once. The address is where it was shown from, if known. */
  Login redeem(String ticket, @Nullable String address);

  /** {@link #redeem(String, String)} from an unknown address. */
  default Login redeem(String ticket) {
    return redeem(ticket, null);
  }

  /** Whom a ticket would log in. It is refused as by {@link #redeem}, but not used up. */
  User holderOfTicket(String ticket);

  /**
   * The caller behind a login or service token; from memory after its first use.
   *
   * @throws GatehouseException {@code UNAUTHENTICATED}
   */
  Caller identify(String token);

  void logOut(String token);

  /** Changes the caller's own password and ends their logins. Wrong guesses are throttled. */
  void changeOwnPassword(Caller caller, char[] oldPassword, char[] newPassword);
}
