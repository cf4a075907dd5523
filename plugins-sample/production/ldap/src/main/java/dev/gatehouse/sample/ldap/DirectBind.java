package dev.gatehouse.sample.ldap;

import static dev.gatehouse.sample.ldap.UserLookup.NAME;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.RDN;
import com.unboundid.ldap.sdk.extensions.WhoAmIExtendedRequest;
import com.unboundid.ldap.sdk.extensions.WhoAmIExtendedResult;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.ldap.BindRefusal;
import dev.gatehouse.ldap.LdapSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The setting {@code user-bind}: people bind under a name made from theirs, without a search. */
final class DirectBind {
  private final String pattern;

  private DirectBind(String pattern) {
    this.pattern = pattern;
  }

  /** Null if the setting is not set. */
  static @Nullable DirectBind of(PackSettings settings) {
    String pattern = LdapSyntax.accountName("user-bind", settings.find("user-bind"));
    if (pattern != null && !pattern.contains(NAME)) {
      throw PackSettings.invalid(
          "user-bind", "must hold {0} where the name goes, as in {0}@example.com");
    }
    return pattern == null ? null : new DirectBind(pattern);
  }

  /** The names to bind with, in turn. At most one of them is any given account's. */
  List<String> bindNames(String typed) {
    List<String> names = new ArrayList<>();
    if (pattern.contains("=")) {
      names.add(pattern.replace(NAME, new RDN("x", typed).toString().substring("x=".length())));
    } else if (typed.matches(WindowsName.PLAIN)) {
      names.add(pattern.replace(NAME, typed));
    }
    WindowsName name = WindowsName.parse(typed);
    if (name != null) {
      names.add(isSpelledOut(typed) ? pattern.replace(NAME, name.account()) : typed.strip());
    }
    return names;
  }

  /** Whether the name was typed with the pattern's own domain, and so is surely no password. */
  boolean isSpelledOut(String typed) {
    WindowsName name = WindowsName.parse(typed);
    return name != null && pattern.replace(NAME, name.account()).equalsIgnoreCase(typed);
  }

  /** The names under which to search for whoever bound under this one. */
  List<String> searchNames(String typed, String bindName) {
    String suffix = pattern.startsWith(NAME + "@") ? pattern.substring(NAME.length()) : "";
    int end = typed.length() - suffix.length();
    String bare =
        end > 0 && typed.regionMatches(true, end, suffix, 0, suffix.length())
            ? typed.substring(0, end)
            : typed;
    return Stream.of(typed, bindName.contains("=") ? typed : bindName, bare).distinct().toList();
  }

  /**
   * Whether the entry that was found is the one whose password was checked. In Active Directory one
   * person's principal name can be another's account name plus the domain.
   */
  static boolean boundAs(LDAPConnection connection, Entry entry, String bindName, byte[] password)
      throws LDAPException {
    if (bindName.contains("=")) {
      return DN.equals(entry.getDN(), bindName);
    }
    if (bindName.equalsIgnoreCase(entry.getAttributeValue(UserLookup.PRINCIPAL))) {
      return true;
    }
    String identity =
        ((WhoAmIExtendedResult) connection.processExtendedOperation(new WhoAmIExtendedRequest()))
            .getAuthorizationID();
    if (identity != null && identity.startsWith("dn:")) {
      return DN.equals(entry.getDN(), identity.substring("dn:".length()));
    }
    WindowsName bound =
        identity == null ? null : WindowsName.parse(identity.replaceFirst("^u:", ""));
    if (bound != null && !bound.principal()) {
      return bound.account().equalsIgnoreCase(entry.getAttributeValue(UserLookup.ACCOUNT))
          && bound.isDomainOf(entry, connection);
    }
    // Samba does not say who is bound, so the password must open this very entry.
    return BindRefusal.tryBind(connection, entry.getDN(), password) == null;
  }
}
