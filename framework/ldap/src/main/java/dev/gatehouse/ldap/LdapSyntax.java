package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPException;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the settings that are written in LDAP's own syntax. */
public final class LdapSyntax {
  static final String BACKSLASH_ADVICE = "In a properties file, write each backslash twice";

  /** Runs up to a semicolon that is neither escaped nor quoted. */
  private static final Pattern ITEM = Pattern.compile("(?:\\\\.|\"(?:\\\\.|[^\"])*+\"|[^;])++");

  private LdapSyntax() {}

  /** The DNs of a list that is separated by semicolons or line breaks. */
  static List<DN> dns(String key, String text) {
    List<DN> dns = new ArrayList<>();
    for (String line : text.split("\\R")) {
      // In an old notation, semicolons stand in place of all the commas of one DN.
      List<String> items =
          line.contains(",") || line.strip().endsWith(";")
              ? ITEM.matcher(line).results().map(MatchResult::group).toList()
              : List.of(line);
      for (String item : items) {
        try {
          if (!item.isBlank()) {
            dns.add(new DN(item.strip()));
          }
        } catch (LDAPException e) {
          throw notDns(key);
        }
      }
    }
    if (dns.isEmpty() && !text.isBlank()) {
      throw notDns(key);
    }
    return dns;
  }

  /** A name to bind with. A properties file reads {@code CORP\reader} with a carriage return. */
  public static @Nullable String accountName(String key, @Nullable String name) {
    if (name != null && name.chars().anyMatch(Character::isISOControl)) {
      throw PackSettings.invalid(
          key, "holds a control character where a backslash was meant. " + BACKSLASH_ADVICE);
    }
    return name;
  }

  private static GatehouseException notDns(String key) {
    return PackSettings.invalid(
        key,
        "must be a distinguished name such as dc=example,dc=com, or several separated by semicolons. "
            + BACKSLASH_ADVICE);
  }

  public static Filter filter(String key, String text) {
    try {
      return Filter.create(text);
    } catch (LDAPException e) {
      throw PackSettings.invalid(key, "is not an LDAP filter: " + e.getMessage());
    }
  }
}
