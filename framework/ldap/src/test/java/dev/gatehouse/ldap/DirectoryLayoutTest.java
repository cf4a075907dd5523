package dev.gatehouse.ldap;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SearchResultReference;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.module.PackSettings;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class DirectoryLayoutTest {
  @Test
  public void basesAreSeparatedBySemicolonsOrLinesAndNeverOverlap() {
    assertEquals(
        List.of("ou=a,dc=x", "ou=b\\;c,dc=x", "ou=\"d;e\",dc=x", "o=f"),
        layout("base-dn=ou=in,ou=a,dc=x; ou=a,dc=x;OU=A,dc=x; ou=b\\;c,dc=x;ou=\"d;e\",dc=x\no=f")
            .groupBases());
    assertEquals(List.of("ou=a;dc=x"), layout("base-dn=ou=a;dc=x").bases());
  }

  @Test
  public void onlyPeopleCountUnlessTheFilterIsTheAdministratorsOwn() throws Exception {
    DirectoryLayout own = layout("user-filter=(sAMAccountName={0})");
    for (String line :
        List.of("objectClass: computer", "userAccountControl: 2080", "sambaAcctFlags: [W ]")) {
      Entry machine = new Entry("dn: cn=pc,dc=x", "objectClass: user", line);
      assertFalse(line, layout().includesUser(machine));
      assertTrue(line, own.includesUser(machine));
    }
    assertFalse(own.includesUser(new Entry("dn: cn=g,dc=x", "objectClass: Group")));
    assertTrue(
        layout()
            .includesUser(
                new Entry(
                    "dn: cn=a,dc=x", "objectClass: posixAccount", "objectClass: posixGroup")));
  }

  @Test
  public void excludedSubtreesAndBuiltInEntriesAreLeftOut() throws Exception {
    DirectoryLayout layout = layout("exclude-dn=OU=Old, DC=x", "exclude-built-in=true");
    assertTrue(layout.excludes(new Entry("cn=a,ou=deep,ou=old,dc=x")));
    assertFalse(layout.excludes(new Entry("cn=a\\,ou=old,dc=x")));
    assertTrue(layout.excludes(withSid("01", "f4010000")));
    assertFalse(layout.excludes(withSid("01", "4f040000")));
    assertFalse(layout().excludes(withSid("01", "f4010000")));
    layout.requireComplete(referral("ldap://127.0.0.1/ou=old,dc=x"));
    assertThrows(
        LDAPException.class, () -> layout.requireComplete(referral("ldap://127.0.0.1/ou=b,dc=x")));
  }

  @Test
  public void aPrimaryGroupIsOfThePersonsOwnDomain() throws Exception {
    Entry user = withSid("01", "4f040000");
    user.addAttribute("primaryGroupID", "513");
    List<String> keys = PrimaryGroups.keysOfUser(user);
    assertEquals(1, keys.size());
    assertEquals(keys, PrimaryGroups.keysOfGroup(withSid("01", "01020000")));
    assertFalse(keys.containsAll(PrimaryGroups.keysOfGroup(withSid("02", "01020000"))));
  }

  @Test
  public void attributesAreTextsOrSortedListsAndMissingOnesAreRemoved() throws Exception {
    Entry entry =
        new Entry("dn: cn=a,dc=x", "mail: z@x", "mail: a@x", "telephoneNumber: 1", "key:: AAE=");
    assertEquals(
        Attributes.NONE
            .with("email", List.of("a@x", "z@x"))
            .with("phone", "1")
            .with("key", "AAE=")
            .with("place", "cn=a,dc=x")
            .without("title"),
        layout(
                "attribute-mapping=MAIL => email; mobile, telephoneNumber => phone\n"
                    + "key => key; dn => place; title => title")
            .userAttributes(entry));
    assertNull(layout().userAttributes(entry));
  }

  @Test
  public void badSettingsAreRefusedWithTheirKey() {
    for (String pair :
        List.of(
            "base-dn=;",
            "base-dn=ou=a,dc=x; example.com",
            "exclude-dn=dc=x",
            "attribute-mapping=mail",
            "attribute-mapping=* => all",
            "attribute-mapping=userPassword => p",
            "attribute-mapping=a => x; b => x")) {
      String why = assertThrows(pair, GatehouseException.class, () -> layout(pair)).getMessage();
      assertTrue(why, why.startsWith("The setting " + pair.split("=")[0]));
    }
  }

  private static List<SearchResultReference> referral(String url) {
    return List.of(new SearchResultReference(new String[] {url}, null));
  }

  private static Entry withSid(String domain, String number) {
    Entry entry = new Entry("cn=a,dc=x");
    entry.addAttribute(
        "objectSid",
        HexFormat.of().parseHex("010500000000000515000000" + domain.repeat(12) + number));
    return entry;
  }

  private static DirectoryLayout layout(String... pairs) {
    Map<String, String> settings = new HashMap<>(Map.of("base-dn", "dc=x"));
    for (String pair : pairs) {
      settings.put(pair.split("=")[0], pair.split("=", 2)[1]);
    }
    return new DirectoryLayout(new PackSettings(settings), DirectoryLayout.STABLE_IDS);
  }
}
