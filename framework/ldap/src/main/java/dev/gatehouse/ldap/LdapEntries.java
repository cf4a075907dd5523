package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.Entry;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Reads an entry's values, and tells what kind of thing it stands for. */
public final class LdapEntries {
  /** What the kinds are told by. */
  static final List<String> ATTRIBUTES =
      List.of(
          "objectClass",
          "userAccountControl",
          "sambaAcctFlags",
          "isCriticalSystemObject",
          "objectSid");

  /** The accounts of trusted domains, workstations and domain controllers. */
  private static final int MACHINE_FLAGS = 0x800 | 0x1000 | 0x2000;

  private static final int FIRST_ORDINARY_RID = 1000;

  private LdapEntries() {}

  /** All values of an attribute; none if the entry lacks it. */
  public static List<String> values(Entry entry, String attribute) {
    String[] values = entry.getAttributeValues(attribute);
    return values == null ? List.of() : List.of(values);
  }

  /** A person's entry may be their private POSIX group as well. */
  static boolean isGroup(Entry entry) {
    return hasClass(entry, "group", "groupOfNames", "groupOfUniqueNames", "posixGroup")
        && !hasClass(entry, "person", "inetOrgPerson", "user", "account", "posixAccount");
  }

  /** Computers and contacts, which Active Directory counts among the class {@code person}. */
  static boolean isMachineOrContact(Entry entry) {
    Long flags = entry.getAttributeValueAsLong("userAccountControl");
    return hasClass(entry, "computer", "contact", "ipaHost", "ipaService")
        || (flags != null && (flags & MACHINE_FLAGS) != 0)
        || values(entry, "sambaAcctFlags").stream().anyMatch(text -> text.matches(".*[WSI].*"));
  }

  /** The accounts and groups that Active Directory makes with each domain. */
  static boolean isBuiltIn(Entry entry) {
    byte[] sid = sid(entry);
    return entry.hasAttributeValue("isCriticalSystemObject", "TRUE")
        || (sid.length > 0
            && Integer.toUnsignedLong(littleEndian(sid).getInt(sid.length - 4))
                < FIRST_ORDINARY_RID);
  }

  /** The Windows security id, whose last four bytes number it within its domain; or no bytes. */
  static byte[] sid(Entry entry) {
    byte[] sid = entry.getAttributeValueBytes("objectSid");
    return sid != null && sid.length >= 12 && sid.length == 8 + 4 * sid[1]
        ? sid.clone()
        : new byte[0];
  }

  /** As Windows prints it: the first three fields are stored little-endian. */
  static String guid(byte[] bytes) {
    ByteBuffer buffer = littleEndian(bytes);
    long high =
        (long) buffer.getInt() << 32
            | (buffer.getShort() & 0xFFFFL) << 16
            | (buffer.getShort() & 0xFFFFL);
    return new UUID(high, buffer.order(ByteOrder.BIG_ENDIAN).getLong()).toString();
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static boolean hasClass(Entry entry, String... names) {
    return Stream.of(names).anyMatch(entry::hasObjectClass);
  }
}
