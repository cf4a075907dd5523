package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.store.Account;
import org.jspecify.annotations.Nullable;

/**
 * A temporary password is a hash behind a mark in {@code c_userpwd}. So it comes and goes with the
 * password, whoever writes that, and a reader that does not know the mark finds no usable hash.
 */
final class TemporaryPasswords {
  static final String MARK = "{temporary}";

  private TemporaryPasswords() {}

  /** In any letter case, like the other prefixes, or an import would take it for plain text. */
  static boolean isMarked(@Nullable String stored) {
    return stored != null && stored.regionMatches(true, 0, MARK, 0, MARK.length());
  }

  static boolean isSet(Account account) {
    return isMarked(account.password());
  }

  /** For someone who has shown who they are. No login is opened while the password is temporary. */
  static void requireReplaced(Account account) {
    if (isSet(account)) {
      throw new GatehouseException(
          ErrorCode.PASSWORD_CHANGE_REQUIRED,
          "The password of user "
              + account.user().name()
              + " is temporary. They must first log in with it on Gatehouse's login page, or with"
              + " newPassword, and choose their own");
    }
  }
}
