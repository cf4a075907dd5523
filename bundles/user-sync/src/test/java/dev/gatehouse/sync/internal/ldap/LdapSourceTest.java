package dev.gatehouse.sync.internal.ldap;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchEntry;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchResult;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPResult;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import dev.gatehouse.ldap.LdapEntries;
import dev.gatehouse.sync.internal.Collected;
import dev.gatehouse.users.plan.Ownership;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

public class LdapSourceTest {
  private static final String BASE = "dc=example,dc=com";
  private static final int USERS = 12;

  private final LdapSource source = new LdapSource();
  private final AtomicInteger searches = new AtomicInteger();
  private volatile Consumer<InMemoryInterceptedSearchResult> secondPage = result -> {};
  private volatile int lastRangeStart = Integer.MAX_VALUE;
  private InMemoryDirectoryServer server;
  private Map<String, String> settings;

  /** Hands out {@code member} five values at a time, as Active Directory does with 1,500. */
  private final class Quirks extends InMemoryOperationInterceptor {
    @Override
    public void processSearchRequest(InMemoryInterceptedSearchRequest search) {
      String first = search.getRequest().getAttributeList().get(0);
      search.setProperty(
          "from",
          first.startsWith("member;range=") ? Integer.parseInt(first.replaceAll("\\D", "")) : 0);
      if (first.startsWith("member;range=")) {
        SearchRequest whole = search.getRequest().duplicate();
        whole.setAttributes("member");
        search.setRequest(whole);
      }
    }

    @Override
    public void processSearchEntry(InMemoryInterceptedSearchEntry found) {
      Entry entry = found.getSearchEntry().duplicate();
      List<String> members = LdapEntries.values(entry, "member");
      int from = (Integer) found.getProperty("from");
      if (members.size() > 5) {
        int to = Math.min(members.size(), from + 5);
        entry.removeAttribute("member");
        if (from <= lastRangeStart) {
          entry.addAttribute(
              "member;range=" + from + "-" + (to == members.size() ? "*" : to - 1),
              members.subList(from, to));
        }
        found.setSearchEntry(entry);
      }
    }

    @Override
    public void processSearchResult(InMemoryInterceptedSearchResult result) {
      if (searches.incrementAndGet() == 2) {
        secondPage.accept(result);
      }
    }
  }

  @Before
  public void start() throws Exception {
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
    config.setSchema(null);
    config.setListenerConfigs(
        InMemoryListenerConfig.createLDAPConfig(
            "plain", InetAddress.getLoopbackAddress(), 0, null));
    config.addInMemoryOperationInterceptor(new Quirks());
    server = new InMemoryDirectoryServer(config);
    server.startListening();
    server.add("dn: " + BASE, "objectClass: domain");
    for (int i = 0; i < USERS; i++) {
      server.add("dn: " + user(i), "objectClass: inetOrgPerson", "uid: user" + i, "cn: User " + i);
    }
    settings =
        Map.of(
            "url", "ldap://127.0.0.1:" + server.getListenPort(), "base-dn", BASE, "page-size", "5");
  }

  @After
  public void stop() {
    server.shutDown(true);
  }

  @Test
  public void onePersonIsIncludedOnlyIfAReadWouldEnableThem() throws Exception {
    String id = Collected.from(source, settings).users.get("user3").id();
    assertTrue(source.includes(settings, id, "user3"));
    assertFalse("a namesake", source.includes(settings, id, "user4"));
    for (Map<String, String> narrowing :
        List.of(
            Map.of("user-filter", "(&(uid={0})(!(cn=User 3)))"),
            Map.of("exclude-dn", user(3)),
            Map.of("base-dn", user(4)))) {
      Map<String, String> narrower = new HashMap<>(settings);
      narrower.putAll(narrowing);
      assertFalse(narrowing.toString(), source.includes(narrower, id, "user3"));
    }
    server.modify(user(3), new Modification(ModificationType.ADD, "shadowExpire", "1"));
    assertFalse(source.includes(settings, id, "user3"));
  }

  @Test
  public void everyPageIsReadAndARenameKeepsTheId() throws Exception {
    Collected before = Collected.from(source, settings, "mirror-groups=false");
    assertEquals(USERS, before.users.size());
    assertEquals(3, searches.get());
    assertNull(before.users.get("user3").groupIds());
    server.modifyDN(user(3), "uid=renamed", true);
    assertEquals(
        before.users.get("user3").id(),
        Collected.from(source, settings, "user-filter=(uid={0})").users.get("renamed").id());
  }

  @Test
  public void activeDirectorysDisabledFlagAndGuidAreReadAndItsComputersLeftOut() throws Exception {
    server.add(
        "dn: cn=clerk," + BASE,
        "objectClass: user",
        "objectCategory: person",
        "sAMAccountName: clerk",
        "userAccountControl: 66050",
        "objectGUID:: ABEiM0RVZneImaq7zN3u/w==");
    server.add(
        "dn: cn=desk," + BASE,
        "objectClass: user",
        "objectCategory: computer",
        "sAMAccountName: desk$");
    Collected read = Collected.from(source, settings);
    assertEquals("33221100-5544-7766-8899-aabbccddeeff", read.users.get("clerk").id());
    assertFalse(read.users.get("clerk").enabled());
    assertTrue(read.users.get("user0").enabled());
    assertEquals(USERS + 1, read.users.size());
  }

  @Test
  public void aBigGroupIsReadInRangesOrNotAtAll() throws Exception {
    group(
        "everyone",
        IntStream.range(0, USERS).mapToObj(LdapSourceTest::user).toArray(String[]::new));
    Collected read = Collected.from(source, settings);
    read.users
        .values()
        .forEach(user -> assertEquals(List.of(read.groups.get("everyone").id()), user.groupIds()));
    lastRangeStart = 5;
    Collected.assertFails("break off after 10", source, settings);
  }

  @Test
  public void nestedAndCyclicGroupsGiveMembershipAndMappedRoles() throws Exception {
    group("team", "UID=User1, DC=example, DC=com", "cn=all," + BASE);
    group("all", "cn=team," + BASE);
    Collected read =
        Collected.from(
            source,
            settings,
            "default-roles=staff",
            "role-mapping=cn=all," + BASE + " => viewer\ncn=gone," + BASE + " => x");
    assertEquals(
        List.of(read.groups.get("team").id(), read.groups.get("all").id()),
        read.users.get("user1").groupIds());
    assertEquals(List.of("staff", "viewer"), read.users.get("user1").roleIds());
    assertEquals(List.of("staff"), read.users.get("user2").roleIds());
    assertEquals(
        List.of("The mapped group cn=gone," + BASE + " is not among the groups read"),
        read.warnings);
  }

  @Test
  public void aSizeLimitFailsTheRead() {
    secondPage =
        page -> page.setResult(new LDAPResult(page.getMessageID(), ResultCode.SIZE_LIMIT_EXCEEDED));
    Collected.assertFails("size limit exceeded", source, settings, "mirror-groups=false");
  }

  @Test
  public void aPageWithoutItsControlFailsTheRead() {
    secondPage = page -> page.setResult(new LDAPResult(page.getMessageID(), ResultCode.SUCCESS));
    Collected.assertFails("whether more follow", source, settings, "mirror-groups=false");
  }

  @Test
  public void aLostConnectionFailsTheRead() {
    secondPage = page -> server.closeAllConnections(false);
    Collected.assertFails("The directory cannot be read", source, settings, "mirror-groups=false");
  }

  @Test
  public void aReferralFailsTheReadUnlessItIsOneOfActiveDirectorysOwn() throws Exception {
    server.add(
        "dn: dc=DomainDnsZones," + BASE,
        "objectClass: referral",
        "ref: " + settings.get("url") + "/DC=DomainDnsZones," + BASE);
    assertEquals(USERS, Collected.from(source, settings).users.size());
    server.add(
        "dn: ou=branch," + BASE,
        "objectClass: referral",
        "ref: " + settings.get("url") + "/ou=elsewhere");
    Collected.assertFails("referrals are not followed", source, settings);
    assertEquals(USERS, Collected.from(source, settings, "referrals=ignore").users.size());
  }

  @Test
  public void theReadFailsIfNoUserHasAnIdOrNoneAName() {
    Collected.assertFails("set id-attribute", source, settings, "id-attribute=objectGUID");
    Collected.assertFails("set name-attribute", source, settings, "name-attribute=mail");
  }

  @Test
  public void oneUserWithoutANameIsHandedOnWithItsDn() throws Exception {
    server.add("dn: cn=nameless," + BASE, "objectClass: inetOrgPerson");
    Collected read = Collected.from(source, settings, "user-filter=(objectClass=inetOrgPerson)");
    assertEquals(Set.of("cn=nameless," + BASE), read.unfit);
    assertEquals(USERS, read.users.size());
  }

  @Test
  public void everyTargetOfAMappingIsManagedEvenIfItsGroupIsEmptyOrGone() throws Exception {
    group("admins", "");
    Collected read =
        Collected.from(
            source,
            settings,
            "default-roles=staff",
            "role-mapping=cn=admins," + BASE + " => ADMINS",
            "group-mapping=cn=gone," + BASE + " => team");
    assertEquals(Set.of("GROUP team", "ROLE ADMINS", "ROLE staff"), read.managed);
  }

  @Test
  public void aMemberIsFoundInAnySpellingAndOneThatIsNoDnCostsAWarning() throws Exception {
    server.add(
        new Entry(
            "cn=Jos\u00e9\\, Jr," + BASE,
            new Attribute("objectClass", "inetOrgPerson"),
            new Attribute("uid", "jose")));
    List<String> spellings =
        List.of(
            "CN=JOS\u00c9\\2C  JR , DC=Example,DC=com",
            "cn=Jose\u0301\\, Jr," + BASE,
            "cn=Jos\\C3\\A9\\, Jr," + BASE,
            "cn=\"Jos\u00e9, Jr\"," + BASE);
    for (int i = 0; i < spellings.size(); i++) {
      group("g" + i, spellings.get(i));
    }
    group("stray", "jose", user(1));
    Collected read = Collected.from(source, settings);
    assertEquals(Set.of("g0", "g1", "g2", "g3"), Set.copyOf(read.groupNamesOf("jose")));
    assertEquals(List.of("stray"), read.groupNamesOf("user1"));
    assertEquals(
        List.of("Members that are no DNs are ignored (1), such as jose in cn=stray," + BASE),
        read.warnings);
  }

  @Test
  public void posixGroupsHoldTheirPrimaryMembersAndThoseListedByAnyUid() throws Exception {
    server.add(
        "dn: cn=pat," + BASE,
        "objectClass: inetOrgPerson",
        "uid: pat",
        "uid: patricia",
        "mail: pat@example.com",
        "gidNumber: 500",
        "shadowExpire: 1");
    server.add("dn: cn=own," + BASE, "objectClass: posixGroup", "cn: own", "gidNumber: 500");
    server.add(
        "dn: cn=listed," + BASE,
        "objectClass: posixGroup",
        "cn: listed",
        "gidNumber: 501",
        "memberUid: patricia");
    Collected read = Collected.from(source, settings, "name-attribute=mail, uid");
    assertEquals(List.of("listed", "own"), read.groupNamesOf("pat@example.com"));
    assertFalse(read.users.get("pat@example.com").enabled());

    server.delete("cn=listed," + BASE);
    read = Collected.from(source, settings, "name-attribute=mail, uid");
    assertEquals(
        List.of(Ownership.UNGROUPED, read.groups.get("own").id()),
        read.users.get("pat@example.com").groupIds());
  }

  @Test
  public void aBusyServerIsPassedOverOnlyUntilUsersAreHandedOn() throws Exception {
    secondPage = page -> page.setResult(new LDAPResult(page.getMessageID(), ResultCode.BUSY));
    String twice = "url=" + settings.get("url") + " " + settings.get("url");
    Collected read = Collected.from(source, settings, twice);
    assertEquals(USERS, read.users.size());
    assertTrue(read.warnings.get(0), read.warnings.get(0).contains("passed over"));
    searches.set(0);
    Collected.assertFails("busy", source, settings, twice, "mirror-groups=false");
  }

  private static String user(int number) {
    return "uid=user" + number + "," + BASE;
  }

  private void group(String name, String... members) throws Exception {
    Entry group =
        new Entry("dn: cn=" + name + "," + BASE, "objectClass: groupOfNames", "cn: " + name);
    group.addAttribute("member", members);
    server.add(group);
  }
}
