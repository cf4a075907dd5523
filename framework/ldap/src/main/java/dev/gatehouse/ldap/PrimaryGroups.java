package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchScope;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A primary group does not list its members: each person names it, by {@code primaryGroupID} in
 * Active Directory and by {@code gidNumber} in POSIX. A person is in the groups with which they
 * share a key. No DN equals a key.
 */
public final class PrimaryGroups {
  static final List<String> ATTRIBUTES = List.of("objectSid", "primaryGroupID", "gidNumber");

  private PrimaryGroups() {}

  public static List<String> keysOfUser(Entry user) {
    return keys(groupSid(user), user.getAttributeValueAsLong("gidNumber"));
  }

  public static List<String> keysOfGroup(Entry group) {
    return keys(
        LdapEntries.sid(group),
        group.hasObjectClass("posixGroup") ? group.getAttributeValueAsLong("gidNumber") : null);
  }

  /** Filters that find the groups which share a key with this person. */
  public static List<Filter> filters(Entry user) {
    List<Filter> filters = new ArrayList<>();
    byte[] sid = groupSid(user);
    if (sid.length > 0) {
      filters.add(Filter.createEqualityFilter("objectSid", sid));
    }
    Long gid = user.getAttributeValueAsLong("gidNumber");
    if (gid != null) {
      filters.add(
          Filter.createANDFilter(
              Filter.createEqualityFilter("objectClass", "posixGroup"),
              Filter.createEqualityFilter("gidNumber", gid.toString())));
    }
    return filters;
  }

  /**
   * A person's primary group in Active Directory, wherever it lies in their domain. Domain Users is
   * often outside the bases, and yet a member of groups within them.
   */
  public static List<? extends Entry> findInDomain(
      LDAPConnection connection, Entry user, String... attributes) throws LDAPException {
    byte[] sid = groupSid(user);
    DN domain = DirectoryLayout.domain(user.getParsedDN());
    if (sid.length == 0 || domain.isNullDN()) {
      return List.of();
    }
    Filter filter = Filter.createEqualityFilter("objectSid", sid);
    try {
      return connection
          .search(domain.toString(), SearchScope.SUB, filter, attributes)
          .getSearchEntries();
    } catch (LDAPException e) {
      // The account may be allowed to see only the bases.
      if (e.getResultCode().equals(ResultCode.NO_SUCH_OBJECT)) {
        return List.of();
      }
      throw e;
    }
  }

  private static List<String> keys(byte[] sid, @Nullable Long gid) {
    List<String> keys = new ArrayList<>(2);
    if (sid.length > 0) {
      keys.add("#sid " + HexFormat.of().formatHex(sid));
    }
    if (gid != null) {
      keys.add("#gid " + gid);
    }
    return keys;
  }

  /** The number alone would also fit a group of another domain. */
  private static byte[] groupSid(Entry user) {
    byte[] sid = LdapEntries.sid(user);
    Long number = user.getAttributeValueAsLong("primaryGroupID");
    if (sid.length == 0 || number == null) {
      return new byte[0];
    }
    LdapEntries.littleEndian(sid).putInt(sid.length - 4, number.intValue());
    return sid;
  }
}
