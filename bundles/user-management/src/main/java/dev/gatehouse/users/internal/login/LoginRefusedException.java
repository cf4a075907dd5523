package dev.gatehouse.users.internal.login;

import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import org.jspecify.annotations.Nullable;

/** A login that fails. Its message is for the log, and must not tell the caller who exists. */
final class LoginRefusedException extends Exception {
  private static final long serialVersionUID = 1L;

  private final @Nullable String answer;

  LoginRefusedException(String reason) {
    this(reason, null);
  }

  /** With an answer that the caller may see. */
  LoginRefusedException(String reason, @Nullable String answer) {
    // Reasons quote names that came from outside, which must not forge lines in a log.
    super(printable(reason), null, false, false);
    this.answer = answer;
  }

  /** What to tell the caller: the usual words, unless this refusal has its own. */
  String answerOr(String usual) {
    return answer == null ? usual : answer;
  }

  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }

  /** The account, if it is enabled and has an effective role. */
  static Account unlessActive(Directory directory, String userId) throws LoginRefusedException {
    Account account = directory.account(userId);
    Principal principal = directory.principal(userId);
    if (account == null || principal == null) {
      throw new LoginRefusedException("there is no user " + userId);
    }
    if (!principal.active()) {
      throw new LoginRefusedException(
          "user " + principal.name() + (principal.enabled() ? " has no role" : " is disabled"));
    }
    return account;
  }
}
