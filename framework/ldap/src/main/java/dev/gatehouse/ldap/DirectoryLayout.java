package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchResultReference;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.module.PackSettings;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a directory keeps people and groups, and which attributes say what. */
public final class DirectoryLayout {
  public static final String GROUP_FILTER =
      "(|(objectClass=group)(objectClass=groupOfNames)(objectClass=groupOfUniqueNames)(objectClass=posixGroup))";

  /** The attributes that outlast a rename, in Active Directory and in other servers. */
  public static final String STABLE_IDS = "objectGUID, entryUUID";

  public static final String NAMES = "sAMAccountName, uid";
  public static final String ALIASES = "displayName, cn";

  /** The default for login. What it finds is narrowed to people by {@link #includesUser}. */
  public static final String LOGIN_FILTER = "(|(uid={0})(sAMAccountName={0}))";

  private static final int MAX_TEXT = 255;

  /** Active Directory refers every search of a domain's root to these, and they hold no people. */
  private static final Pattern SYSTEM_PARTITION =
      Pattern.compile(
          "(?i)ldaps?://[^/]*/(DC=DomainDnsZones|DC=ForestDnsZones|CN=Configuration),DC=.*");

  private final List<String> bases;
  private final List<String> groupBases;
  private final List<DN> excluded;
  private final boolean excludeBuiltIn;
  private final boolean peopleOnly;
  private final AccountStatus status;
  private final AttributeMapping mapping;
  private final Filter groupFilter;
  private final List<String> ids;
  private final List<String> names;
  private final List<String> aliases;
  private final boolean ignoreReferrals;

  /** Entries are told apart by the default ids, unless {@code id-attribute} names others. */
  public DirectoryLayout(PackSettings settings, String defaultIds) {
    String base = settings.required("base-dn");
    List<DN> userBases = LdapSyntax.dns("base-dn", base);
    bases = outermost(userBases);
    groupBases = outermost(LdapSyntax.dns("group-base-dn", settings.text("group-base-dn", base)));
    excluded = LdapSyntax.dns("exclude-dn", settings.text("exclude-dn", ""));
    for (DN dn : userBases) {
      if (within(dn, excluded)) {
        throw PackSettings.invalid("exclude-dn", "leaves out all of the base " + dn);
      }
    }
    excludeBuiltIn = settings.flag("exclude-built-in", false);
    peopleOnly = settings.text("user-filter", LOGIN_FILTER).equals(LOGIN_FILTER);
    status = new AccountStatus(settings);
    mapping = new AttributeMapping(settings);
    groupFilter = LdapSyntax.filter("group-filter", settings.text("group-filter", GROUP_FILTER));
    ids = PackSettings.split(settings.text("id-attribute", defaultIds));
    names = PackSettings.split(settings.text("name-attribute", NAMES));
    aliases = PackSettings.split(settings.text("alias-attribute", ALIASES));
    ignoreReferrals = settings.choice("referrals", "fail", "ignore").equals("ignore");
  }

  /** Where people are searched. None lies below another, so no entry is found twice. */
  public List<String> bases() {
    return bases;
  }

  /** Where groups are searched, likewise. */
  public List<String> groupBases() {
    return groupBases;
  }

  /** The subtrees that are left out. */
  public List<DN> excluded() {
    return excluded;
  }

  public Filter groupFilter() {
    return groupFilter;
  }

  /** The attributes that {@link #id} and the other readers need, and these. */
  public String[] attributes(String... more) {
    return Stream.of(
            ids,
            names,
            aliases,
            List.of("uid"),
            LdapEntries.ATTRIBUTES,
            PrimaryGroups.ATTRIBUTES,
            status.attributes(),
            mapping.attributes(),
            List.of(more))
        .flatMap(List::stream)
        .filter(name -> !name.equalsIgnoreCase("dn"))
        .distinct()
        .toArray(String[]::new);
  }

  /** The id that stays the same when the entry is renamed or moved. */
  public String id(Entry entry) throws LDAPException {
    for (String attribute : ids) {
      if (attribute.equalsIgnoreCase("dn")) {
        return DN.normalize(entry.getDN());
      }
      byte[] value = entry.getAttributeValueBytes(attribute);
      if (value != null && value.length > 0) {
        return attribute.equalsIgnoreCase("objectGUID") && value.length == 16
            ? LdapEntries.guid(value)
            : textOrHex(value);
      }
    }
    throw new LDAPException(
        ResultCode.NO_SUCH_ATTRIBUTE,
        entry.getDN() + " shows none of " + ids + ": set id-attribute");
  }

  /** The login name, or null if the entry has none. */
  public @Nullable String name(Entry entry) {
    return first(entry, names);
  }

  /** Finds the entries that have this login name. */
  public Filter named(String name) {
    return Filter.createORFilter(
        names.stream().map(attribute -> Filter.createEqualityFilter(attribute, name)).toList());
  }

  public String alias(Entry entry) {
    return display(first(entry, aliases));
  }

  /** The names by which a POSIX group may list this person. */
  public List<String> posixNames(Entry entry) {
    return Stream.concat(Stream.ofNullable(name(entry)), LdapEntries.values(entry, "uid").stream())
        .distinct()
        .toList();
  }

  /** The mapped attributes, where one that the entry lacks is removed; null if none is mapped. */
  public @Nullable Attributes userAttributes(Entry entry) {
    return mapping.of(entry);
  }

  /** Why the account may not be used, as in "the account has expired (...)"; or null if it may. */
  public @Nullable String barred(Entry entry, Instant now) {
    return status.barred(entry, now);
  }

  /**
   * Whether an entry that the user filter found counts. A group never does, and a computer only
   * under a filter of the administrator's own. No filter can say this for all servers: OpenLDAP
   * matches nothing with the negation of a class that it does not know.
   */
  public boolean includesUser(Entry entry) throws LDAPException {
    return !excludes(entry)
        && !LdapEntries.isGroup(entry)
        && !(peopleOnly && LdapEntries.isMachineOrContact(entry));
  }

  /** Whether the settings leave an entry out. A group that is left out still counts in mappings. */
  public boolean excludes(Entry entry) throws LDAPException {
    return (excludeBuiltIn && LdapEntries.isBuiltIn(entry))
        || (!excluded.isEmpty() && within(entry.getParsedDN(), excluded));
  }

  /** Throws if part of a search's answer lies on another server, unless the settings allow it. */
  public void requireComplete(List<SearchResultReference> references) throws LDAPException {
    for (SearchResultReference reference : references) {
      for (String url : reference.getReferralURLs()) {
        if (!ignoreReferrals && !SYSTEM_PARTITION.matcher(url).matches() && !leadsToExcluded(url)) {
          throw new LDAPException(
              ResultCode.REFERRAL,
              "part of the answer is at "
                  + url
                  + ", and referrals are not followed: narrow the base, or set referrals to ignore");
        }
      }
    }
  }

  /** The {@code dc} parts at the end of a DN, which name its domain. */
  public static DN domain(DN dn) {
    return new DN(Stream.of(dn.getRDNs()).dropWhile(rdn -> !rdn.hasAttribute("dc")).toList());
  }

  /** A search's failure, which names the base if that is what the server misses. */
  public static LDAPException failureBelow(String base, LDAPException failure) {
    return failure.getResultCode().equals(ResultCode.NO_SUCH_OBJECT)
        ? new LDAPException(ResultCode.NO_SUCH_OBJECT, base + " is not there, or may not be read")
        : failure;
  }

  /** Text that is only for display, cut to fit its column; empty for null. */
  public static String display(@Nullable String value) {
    String text = value == null ? "" : value.replaceAll("\\p{Cc}", " ").strip();
    if (text.length() <= MAX_TEXT) {
      return text;
    }
    return text.substring(
            0, Character.isHighSurrogate(text.charAt(MAX_TEXT - 1)) ? MAX_TEXT - 1 : MAX_TEXT)
        .strip();
  }

  /** Values have no order in LDAP, so of several the least is taken. */
  private static @Nullable String first(Entry entry, List<String> attributes) {
    for (String attribute : attributes) {
      String[] values = entry.getAttributeValues(attribute);
      if (values != null && values.length > 0) {
        return Collections.min(List.of(values)).strip();
      }
    }
    return null;
  }

  private boolean leadsToExcluded(String url) {
    try {
      return within(new LDAPURL(url).getBaseDN(), excluded);
    } catch (LDAPException e) {
      return false;
    }
  }

  private static boolean within(DN dn, List<DN> subtrees) {
    return subtrees.stream().anyMatch(top -> dn.isDescendantOf(top, true));
  }

  private static List<String> outermost(List<DN> dns) {
    return dns.stream()
        .distinct()
        .filter(dn -> dns.stream().noneMatch(top -> dn.isDescendantOf(top, false)))
        .map(DN::toString)
        .toList();
  }

  /** Decoding a binary id as text could make two ids one. */
  private static String textOrHex(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.matches("[^\\p{Cc}\\x{FFFD}]+") ? text : HexFormat.of().formatHex(bytes);
  }
}
