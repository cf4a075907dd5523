package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.BindResult;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SimpleBindRequest;
import com.unboundid.ldap.sdk.controls.PasswordExpiredControl;
import com.unboundid.ldap.sdk.experimental.DraftBeheraLDAPPasswordPolicy10RequestControl;
import com.unboundid.ldap.sdk.experimental.DraftBeheraLDAPPasswordPolicy10ResponseControl;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Why a server would not let one account bind.
 *
 * @param reason for the log, never for the person who tried
 * @param ofAccount whether the server blamed the state of the account, which therefore exists;
 *     otherwise the name or the password may be wrong
 */
public record BindRefusal(String reason, boolean ofAccount) {
  private static final String WRONG = "the password is wrong";
  private static final String LOCKED = "the account is locked";
  private static final String PASSWORD_EXPIRED = "the password has expired";
  private static final String MUST_CHANGE = "the password must be changed";
  private static final String WRONG_TIME = "the account may not log in at this time";
  private static final String WRONG_PLACE = "the account may not log in from this machine";

  /** The results that concern one account. Any other says that the server is of no use. */
  private static final Set<ResultCode> CODES =
      Set.of(
          ResultCode.INVALID_CREDENTIALS,
          ResultCode.INAPPROPRIATE_AUTHENTICATION,
          ResultCode.CONSTRAINT_VIOLATION,
          ResultCode.UNWILLING_TO_PERFORM,
          ResultCode.INSUFFICIENT_ACCESS_RIGHTS,
          ResultCode.AUTHORIZATION_DENIED,
          ResultCode.NO_SUCH_OBJECT,
          ResultCode.INVALID_DN_SYNTAX);

  /** Active Directory's cause, as in "data 52e,", and eDirectory's, as in "(-669)". */
  private static final Pattern VENDOR_CODE =
      Pattern.compile("(?<=\\bdata )\\p{XDigit}+|(?<=\\()-\\d+(?=\\))");

  private static final Set<String> WRONG_CODES = Set.of("52e", "525", "-669", "-601");
  private static final Map<String, String> CAUSES =
      Map.ofEntries(
          Map.entry("52f", "a restriction on the account forbids it"),
          Map.entry("530", WRONG_TIME),
          Map.entry("531", WRONG_PLACE),
          Map.entry("532", PASSWORD_EXPIRED),
          Map.entry("533", "the account is disabled"),
          Map.entry("701", "the account has expired"),
          Map.entry("773", MUST_CHANGE),
          Map.entry("775", LOCKED),
          Map.entry("-197", LOCKED),
          Map.entry("-218", WRONG_TIME),
          Map.entry("-220", "the account is disabled or has expired"),
          Map.entry("-222", PASSWORD_EXPIRED));

  /**
   * Binds, and returns null if the account may be used.
   *
   * @throws LDAPException if the failure is the server's
   */
  public static @Nullable BindRefusal tryBind(
      LDAPConnection connection, String name, byte[] password) throws LDAPException {
    BindResult result;
    try {
      // Without the control, OpenLDAP does not tell a locked account from a wrong password.
      result =
          connection.bind(
              new SimpleBindRequest(
                  name, password, new DraftBeheraLDAPPasswordPolicy10RequestControl()));
    } catch (LDAPException e) {
      if (!CODES.contains(e.getResultCode())) {
        throw e;
      }
      result = new BindResult(e);
    }
    String policy = policyError(result);
    if (policy != null) {
      return new BindRefusal(policy, true);
    }
    return result.getResultCode().equals(ResultCode.SUCCESS) ? null : of(result);
  }

  /** A bind with a password that was reset succeeds, but only so that it can be changed. */
  private static @Nullable String policyError(BindResult result) throws LDAPException {
    var policy = DraftBeheraLDAPPasswordPolicy10ResponseControl.get(result);
    if (policy != null && policy.getErrorType() != null) {
      return switch (policy.getErrorType()) {
        case PASSWORD_EXPIRED -> PASSWORD_EXPIRED;
        case ACCOUNT_LOCKED -> LOCKED;
        case CHANGE_AFTER_RESET -> MUST_CHANGE;
        default -> "the password policy says " + policy.getErrorType().getName();
      };
    }
    // Some servers send this with each of the grace logins that the policy allows.
    boolean grace = policy != null && policy.getWarningType() != null;
    if (grace || !result.hasResponseControl(PasswordExpiredControl.PASSWORD_EXPIRED_OID)) {
      return null;
    }
    return result.getResultCode().equals(ResultCode.SUCCESS) ? MUST_CHANGE : PASSWORD_EXPIRED;
  }

  private static BindRefusal of(BindResult result) {
    String words = DirectoryLayout.display(result.getDiagnosticMessage());
    Matcher vendor = VENDOR_CODE.matcher(words);
    String code = vendor.find() ? vendor.group().toLowerCase(Locale.ROOT) : "";
    String cause = CAUSES.get(code);
    if (cause != null) {
      return new BindRefusal(cause, true);
    }
    boolean wrong = result.getResultCode().equals(ResultCode.INVALID_CREDENTIALS);
    String said = words.isEmpty() || WRONG_CODES.contains(code) ? "" : " (" + words + ")";
    return new BindRefusal(
        (wrong ? WRONG : "the server said " + result.getResultCode().getName()) + said, false);
  }
}
