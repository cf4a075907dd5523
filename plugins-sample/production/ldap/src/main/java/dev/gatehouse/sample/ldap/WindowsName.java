package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SearchScope;
import dev.gatehouse.ldap.DirectoryLayout;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An account name with its domain.
 *
 * @param principal true for {@code ann@corp.example}, false for {@code CORP\ann}
 */
record WindowsName(String account, String domain, boolean principal) {
  /** A name that cannot be taken for a DN, or for a name with a domain. */
  static final String PLAIN = "[^@\\\\/=,]+";

  private static final Pattern FORMS = Pattern.compile("(" + PLAIN + ")([@\\\\])(" + PLAIN + ")");

  /** Null for a name in neither form. */
  static @Nullable WindowsName parse(String typed) {
    Matcher parts = FORMS.matcher(typed.strip());
    if (!parts.matches()) {
      return null;
    }
    return parts.group(2).equals("@")
        ? new WindowsName(parts.group(1), parts.group(3), true)
        : new WindowsName(parts.group(3), parts.group(1), false);
  }

  /**
   * What is left of a name without all that some directory overlooks: the domain, accents, the
   * width of letters, invisible characters and extra spaces.
   */
  static String stem(String typed) {
    WindowsName name = parse(typed);
    String plain =
        Normalizer.normalize(name == null ? typed : name.account(), Normalizer.Form.NFKD)
            .replaceAll("[\\p{M}\\p{Cf}\\u1806\\uFFFC]", "")
            .replaceAll("[\\p{Z}\\s]+", " ");
    return Normalizer.normalize(plain.strip(), Normalizer.Form.NFC);
  }

  /** Whether the entry lies in this name's domain. */
  boolean isDomainOf(Entry entry, LDAPConnection connection) throws LDAPException {
    String dnsName = dnsName(entry.getParsedDN());
    if (principal || domain.contains(".")) {
      return domain.equalsIgnoreCase(dnsName);
    }
    Entry root = connection.getEntry("", "configurationNamingContext");
    String configuration =
        root == null ? null : root.getAttributeValue("configurationNamingContext");
    if (configuration == null) {
      return domain.equalsIgnoreCase(dnsName.split("\\.", 2)[0]);
    }
    // A domain's short name is chosen freely, and only the forest's list of domains has it.
    Filter named = Filter.createEqualityFilter("nETBIOSName", domain);
    for (Entry partition :
        connection
            .search("CN=Partitions," + configuration, SearchScope.ONE, named, "nCName")
            .getSearchEntries()) {
      String top = partition.getAttributeValue("nCName");
      if (top != null && dnsName.equalsIgnoreCase(dnsName(new DN(top)))) {
        return true;
      }
    }
    return false;
  }

  private static String dnsName(DN dn) {
    return Stream.of(DirectoryLayout.domain(dn).getRDNs())
        .map(rdn -> rdn.getAttributeValues()[0])
        .collect(Collectors.joining("."));
  }
}
