package dev.gatehouse.sample.ldap;

import static dev.gatehouse.sample.ldap.TestDirectory.ANALYST;
import static dev.gatehouse.sample.ldap.TestDirectory.BASE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.RDN;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

public class LdapAuthenticationTest {
  private static final AuthenticationResult REJECT = AuthenticationResult.reject();
  private static final AuthenticationResult ABSTAIN = AuthenticationResult.abstain();

  private TestDirectory directory;

  @Before
  public void start() throws Exception {
    directory = new TestDirectory();
    directory.configure();
  }

  @After
  public void stop() {
    directory.close();
  }

  @Test
  public void theRightPasswordGivesTheDirectorysSpellingAndStableId() throws Exception {
    ExternalUser user = directory.logIn("ANALYST", "right").profile();
    assertEquals(
        List.of(
            "ldap",
            directory.server.getEntry(ANALYST, "entryUUID").getAttributeValue("entryUUID"),
            "analyst",
            "Data Analyst"),
        List.of(user.source(), user.externalId(), user.name(), user.alias()));
    assertNull("roles are left alone unless a setting speaks of them", user.roleIds());
    assertNull(user.groupIds());

    directory.server.modifyDN(ANALYST, "uid=lead", true);
    assertEquals(user.externalId(), directory.logIn("lead", "right").profile().externalId());
  }

  @Test
  public void anEntryWithoutAStableIdIsKnownByItsDn() throws Exception {
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
    config.setGenerateOperationalAttributes(false);
    try (TestDirectory plain = new TestDirectory(config)) {
      plain.configure();
      assertEquals(ANALYST, plain.logIn("Analyst", "right").profile().externalId());
      plain.configure("id-attribute=entryUUID");
      assertTrue(plain.unavailable().contains("set id-attribute"));
    }
  }

  @Test
  public void theServicePasswordKeepsItsOuterSpaces() throws Exception {
    directory.server.add("dn: cn=spaced," + BASE, "objectClass: person", "userPassword:: IHB3IA==");
    directory.configure("bind-dn=cn=spaced," + BASE, "bind-password= pw ");
    assertEquals("analyst", directory.analyst().name());
  }

  @Test
  public void theDirectoryHasTheLastWordOnNamesItKnows() throws Exception {
    assertEquals(REJECT, directory.logIn("analyst", "wrong"));
    assertEquals(ABSTAIN, directory.logIn("auditor", "any"));
    directory.configure("local-fallback=false");
    assertEquals(REJECT, directory.logIn("auditor", "any"));
  }

  @Test
  public void anEmptyPasswordIsRefusedBeforeAnyBind() throws Exception {
    assertEquals(REJECT, directory.logIn("analyst", ""));
    assertEquals(List.of(), directory.binds);
  }

  @Test
  public void filterSyntaxInANameMatchesNobody() throws Exception {
    for (String name :
        List.of(
            "*", "ana*", "analyst)(uid=*", "x)(|(uid=analyst", "\\61nalyst", "{0}", "analyst\0")) {
      assertEquals(name, ABSTAIN, directory.logIn(name, "right"));
    }
  }

  @Test
  public void anyNameReachesItsOwnEntryBySearchAndByDn() throws Exception {
    Random random = new Random(6);
    String alphabet = "ab*()\\,+=<>#;\"$用é";
    for (int i = 0; i < 40; i++) {
      StringBuilder name = new StringBuilder();
      random.ints(5, 0, alphabet.length()).forEach(at -> name.append(alphabet.charAt(at)));
      name.append(i);
      directory.server.add(
          new Entry(
              new DN(new RDN("uid", name.toString()), new DN(BASE)),
              new Attribute("objectClass", "person"),
              new Attribute("uid", name.toString()),
              new Attribute("userPassword", "密码" + i)));
      directory.configure(i % 2 == 0 ? "user-bind=" : "user-bind=uid={0}," + BASE);
      assertEquals(name.toString(), directory.logIn(name.toString(), "密码" + i).profile().name());
    }
  }

  @Test
  public void twoEntriesWithOneNameLetNeitherIn() throws Exception {
    directory.server.add(
        "dn: cn=twin," + BASE, "objectClass: person", "uid: analyst", "userPassword: right");
    assertEquals(REJECT, directory.logIn("analyst", "right"));
  }

  @Test
  public void nestedAndCyclicGroupsGiveTheirMappedRolesAndGroups() throws Exception {
    directory.server.add(
        "dn: cn=team," + BASE,
        "objectClass: groupOfNames",
        "member: " + ANALYST,
        "member: cn=all," + BASE);
    directory.server.add(
        "dn: cn=all," + BASE, "objectClass: groupOfUniqueNames", "uniqueMember: cn=team," + BASE);
    directory.server.add("dn: cn=shell," + BASE, "objectClass: posixGroup", "memberUid: analyst");
    directory.configure(
        "default-roles=staff",
        "role-mapping=CN=All, DC=example, DC=com => viewer, editor; cn=board,"
            + BASE
            + " => ADMINS",
        "group-mapping=cn=shell," + BASE + " => ops");
    ExternalUser user = directory.analyst();
    assertEquals(List.of("staff", "viewer", "editor"), user.roleIds());
    assertEquals(List.of("ops"), user.groupIds());
    assertEquals(List.of("staff", "viewer", "editor", "ADMINS"), user.managedRoleIds());

    directory.configure("default-roles=staff", "keep-unmapped=false");
    assertNull(directory.analyst().managedRoleIds());
  }

  @Test
  public void aPrincipalNameBindsWithoutAServiceAccount() throws Exception {
    addWindowsUser("clerk", "clerk@example.com", 512);
    directory.configure("bind-dn=", "bind-password=", "user-bind={0}@example.com");
    ExternalUser user = directory.logIn("clerk", "pw-clerk").profile();
    assertEquals("33221100-5544-7766-8899-aabbccddeeff", user.externalId());
    assertEquals(user, directory.logIn("clerk@EXAMPLE.com", "pw-clerk").profile());
    assertEquals(Set.of("clerk@example.com"), Set.copyOf(directory.binds));

    assertEquals(ABSTAIN, directory.logIn("clerk", "wrong"));
    assertEquals(ABSTAIN, directory.logIn("clerk@other.example", "pw-clerk"));
    directory.binds.clear();
    for (String name : List.of("cn=clerk," + BASE, "clerk@a@example.com", "clerk\0x")) {
      assertEquals(ABSTAIN, directory.logIn(name, "pw-clerk"));
    }
    assertEquals(List.of(), directory.binds);
  }

  @Test
  public void aBindAsOnePersonNeverLogsInAnother() throws Exception {
    addWindowsUser("chief", "c.executive@example.com", 512);
    addWindowsUser("intern", "chief@example.com", 512);
    directory.configure("user-bind={0}@example.com");
    assertEquals(REJECT, directory.logIn("chief", "pw-intern"));

    assertEquals("intern", directory.logIn("chief@example.com", "pw-intern").profile().name());

    directory.principals.put("intern@example.com", "cn=intern," + BASE);
    assertEquals("intern", directory.logIn("intern", "pw-intern").profile().name());
  }

  @Test
  public void anAccountDisabledInActiveDirectoryIsRefused() throws Exception {
    addWindowsUser("clerk", "clerk@example.com", 514);
    assertEquals(REJECT, directory.logIn("clerk", "pw-clerk"));
  }

  @Test
  public void aDirectoryThatIsDownIsUnavailableExceptForListedLocalUsers() throws Exception {
    directory.configure("local-users=auditor");
    directory.analyst();
    directory.server.shutDown(true);
    assertTrue(directory.unavailable().contains("connect error"));
    assertThrows(IOException.class, () -> directory.logIn("unlisted", "any"));
    assertEquals(ABSTAIN, directory.logIn("Auditor", "any"));
  }

  @Test
  public void aWrongServicePasswordIsNotTheUsersFault() {
    directory.configure("bind-password=stale-secret");
    String why = directory.unavailable();
    assertTrue(why, why.contains("bind-dn") && !why.contains("stale-secret"));
  }

  @Test
  public void aSilentServerTimesOutAlsoDuringTls() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      for (String mode : List.of("ldap false", "ldap true", "ldaps false")) {
        String[] parts = mode.split(" ");
        directory.configure(
            "url=" + parts[0] + "://127.0.0.1:" + silent.getLocalPort(),
            "start-tls=" + parts[1],
            "read-timeout=200ms",
            "connect-timeout=200ms");
        CompletableFuture.supplyAsync(directory::unavailable).get(20, TimeUnit.SECONDS);
      }
    }
  }

  @Test
  public void theSecondServerTakesOver() throws Exception {
    try (TestDirectory first = new TestDirectory()) {
      directory.configure("url=" + first.url() + " " + directory.url());
      directory.analyst();
      assertEquals(List.of(), directory.binds);
      first.server.shutDown(true);
      directory.analyst();
      assertEquals(List.of("cn=reader", ANALYST), directory.binds);
    }
  }

  @Test
  public void connectionsAreReusedAndReplacedWhenTheServerHangsUp() throws Exception {
    for (int i = 0; i < 5; i++) {
      directory.analyst();
      directory.logIn("analyst", "wrong");
    }
    assertEquals(2, directory.connections.size());
    directory.server.closeAllConnections(false);
    assertEquals("analyst", directory.analyst().name());
    directory.server.closeAllConnections(true);
    assertEquals("analyst", directory.analyst().name());
  }

  @Test
  public void aReferralIsNeverTakenForAnUnknownName() throws Exception {
    directory.server.add(
        "dn: ou=branch," + BASE,
        "objectClass: referral",
        "ref: " + directory.url() + "/ou=elsewhere");
    assertEquals("analyst", directory.analyst().name());
    assertThrows(IOException.class, () -> directory.logIn("auditor", "any"));
    directory.configure("referrals=ignore");
    assertEquals(ABSTAIN, directory.logIn("auditor", "any"));
  }

  @Test
  public void badSettingsAreRefusedWithTheirKey() {
    for (String pair :
        List.of(
            "url=http://127.0.0.1",
            "url=",
            "base-dn=example.com",
            "user-filter=(uid=x)",
            "user-filter=(uid={0}",
            "bind-password=",
            "start-tls=ture",
            "role-mapping=admins => ADMINS",
            "pool-size=0",
            "starttls=true",
            "ca-file=ca.pem",
            "bind-dn=CORP\reader",
            "user-bind=fixed")) {
      String why =
          assertThrows(pair, GatehouseException.class, () -> directory.configure(pair))
              .getMessage();
      assertTrue(why, why.contains("The setting " + pair.split("=")[0]));
    }
  }

  private void addWindowsUser(String account, String principal, int control) throws Exception {
    Entry entry =
        new Entry(
            "dn: cn=" + account + "," + BASE,
            "objectClass: user",
            "sAMAccountName: " + account,
            "userPrincipalName: " + principal,
            "userAccountControl: " + control,
            "userPassword: pw-" + account);
    entry.addAttribute("objectGUID", HexFormat.of().parseHex("00112233445566778899aabbccddeeff"));
    directory.server.add(entry);
    directory.principals.put(principal, entry.getDN());
  }
}
