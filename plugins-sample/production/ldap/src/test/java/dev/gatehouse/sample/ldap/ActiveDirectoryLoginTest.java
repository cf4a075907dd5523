package dev.gatehouse.sample.ldap;

import static dev.gatehouse.ldap.SambaRule.DOMAIN;
import static dev.gatehouse.ldap.SambaRule.DOMAIN_USERS;
import static dev.gatehouse.ldap.SambaRule.PASSWORD;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.AuthenticationResult.Kind;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.ldap.SambaRule;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;

/** Against the Active Directory of {@code .ci/services/samba.sh}. */
public class ActiveDirectoryLoginTest {
  private static final List<String> MODES = List.of("", "{0}@corp.test", "CORP\\{0}");

  @Rule public final SambaRule ad = new SambaRule();

  private final List<String> counted = Collections.synchronizedList(new ArrayList<>());
  private LdapAuthentication pack = new LdapAuthentication(Map.of());

  @After
  public void stop() {
    pack.stop();
  }

  @Test
  public void everyWindowsNameLogsInAndCountsAsOne() throws Exception {
    String bo = ad.name("bo");
    String principal = ad.name("bo.birch") + "@example.test";
    ad.addUser(ad.base(), "bo", "userPrincipalName: " + principal);
    for (String mode : MODES) {
      bindBy(mode);
      counted.clear();
      for (String typed : List.of(bo, bo + "@corp.test", "corp\\" + bo.toUpperCase(Locale.ROOT))) {
        assertEquals(mode + " " + typed, bo, nameOf(logIn(typed, PASSWORD)));
        assertEquals(bo, counted.get(counted.size() - 1).toLowerCase(Locale.ROOT));
      }
      assertEquals(mode, bo, nameOf(logIn(principal, PASSWORD)));
      if (mode.isEmpty()) {
        assertEquals(List.of(bo, bo, bo, bo), counted);
      }
    }
  }

  @Test
  public void anotherDomainsNameIsNotOurs() throws Exception {
    ad.addUser(ad.base(), "ann");
    for (String mode : MODES) {
      bindBy(mode);
      for (String typed : List.of("OTHER\\" + ad.name("ann"), ad.name("ann") + "@other.test")) {
        assertEquals(mode + " " + typed, null, logIn(typed, PASSWORD).profile());
      }
    }
  }

  @Test
  public void aNameWithItsDomainMustPassTheFilterToo() throws Exception {
    ad.addUser(ad.base(), "ann", "department: Sales");
    ad.addUser(ad.base(), "bo");
    for (String mode : MODES) {
      bindBy(mode, "user-filter=(&(sAMAccountName={0})(department=Sales))");
      for (String form : List.of("%s@corp.test", "CORP\\%s")) {
        assertEquals(ad.name("ann"), nameOf(logIn(form.formatted(ad.name("ann")), PASSWORD)));
        assertEquals(null, logIn(form.formatted(ad.name("bo")), PASSWORD).profile());
      }
    }
  }

  @Test
  public void aBindAsOnePersonNeverLogsInAnother() throws Exception {
    String intern = ad.name("intern");
    ad.addUser(ad.base(), "chief", "description: " + intern);
    byte[] own = "\"Another-password-1\"".getBytes(StandardCharsets.UTF_16LE);
    ad.set(ad.addUser(ad.base(), "intern"), "unicodePwd", new String(own, StandardCharsets.UTF_8));
    bindBy("CORP\\{0}", "user-filter=(description={0})");
    assertRefused("finds someone else", logIn(intern, "Another-password-1"));
  }

  @Test
  public void groupsAndComputersAreNoPeople() throws Exception {
    ad.addGroup(ad.base(), "finance");
    String machine = ad.name("m") + "$";
    ad.admin()
        .add(
            new Entry(
                "CN=m," + ad.base(),
                new Attribute("objectClass", "computer"),
                new Attribute("sAMAccountName", machine),
                new Attribute("userAccountControl", "4096"),
                new Attribute(
                    "unicodePwd", ('"' + PASSWORD + '"').getBytes(StandardCharsets.UTF_16LE))));
    bindBy("");
    assertEquals(Kind.ABSTAIN, logIn(ad.name("finance"), PASSWORD).kind());
    assertEquals(Kind.ABSTAIN, logIn(machine, PASSWORD).kind());
    bindBy("CORP\\{0}");
    assertRefused("is not among the people", logIn(machine, PASSWORD));
  }

  @Test
  public void primaryGroupsCountAlsoFromOutsideTheBase() throws Exception {
    String viewers = ad.addGroup(ad.base(), "viewers", DOMAIN_USERS);
    ad.addUser(ad.base(), "ann");
    String bo = ad.addUser(ad.base(), "bo");
    String analysts = ad.addGroup(ad.base(), "analysts", bo);
    ad.set(bo, "primaryGroupID", ad.get(analysts, "primaryGroupToken"));
    bindBy("", "role-mapping=" + viewers + " => viewer; " + analysts + " => analyst");
    assertEquals(List.of("viewer"), logIn(ad.name("ann"), PASSWORD).profile().roleIds());
    assertTrue(logIn(ad.name("bo"), PASSWORD).profile().roleIds().contains("analyst"));
  }

  @Test
  public void aRefusalSaysWhoAndWhy() throws Exception {
    ad.addUser(ad.base(), "temp", "accountExpires: 132000000000000000");
    ad.addUser(ad.base(), "off", "userAccountControl: 514");
    ad.set(ad.addUser(ad.base(), "new"), "pwdLastSet", "0");
    ad.addUser(ad.base(), "ann");
    bindBy("");
    for (int i = 0; i < 3; i++) {
      assertRefused("): the password is wrong", logIn(ad.name("ann"), "wrong" + i));
    }
    Map<String, String> causes =
        Map.of(
            "temp",
            "has expired",
            "off",
            "is disabled",
            "new",
            "must be changed",
            "ann",
            "is locked");
    for (String mode : MODES) {
      bindBy(mode);
      for (Map.Entry<String, String> cause : causes.entrySet()) {
        String name = ad.name(cause.getKey());
        String reason = String.valueOf(logIn(name, PASSWORD).reason());
        assertTrue(mode + " " + reason, reason.contains(name) && reason.contains(cause.getValue()));
      }
    }
  }

  @Test
  public void aBurstOfLoginsTriesAStaleServicePasswordOnce() throws Exception {
    ad.addUser(ad.base(), "ann");
    String url = ad.settings().get("url");
    bindBy("", "bind-password=stale", "url=" + url + " " + url + ":3269");
    Callable<String> login =
        () -> assertThrows(IOException.class, () -> logIn(ad.name("ann"), PASSWORD)).getMessage();
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<String> why : threads.invokeAll(Collections.nCopies(16, login))) {
        assertTrue(why.get(), why.get().contains("is not tried again"));
      }
    } finally {
      threads.shutdownNow();
    }
    assertEquals("1", ad.get("CN=reader,OU=" + ad.name("service") + "," + DOMAIN, "badPwdCount"));
  }

  @Test
  public void severalBasesLessTheExcludedAreSearchedAndAttributesMapped() throws Exception {
    String staff = ad.addUnit(ad.base(), "staff");
    String partners = ad.addUnit(ad.base(), "partners");
    String services = ad.addUnit(staff, "services");
    ad.addUser(partners, "ann", "mail: ann@example.test");
    ad.addUser(services, "robot");
    ad.addUser(ad.base(), "stray");
    bindBy(
        "",
        "base-dn=" + staff + "; " + partners + "; CN=Users," + DOMAIN,
        "exclude-dn=" + services,
        "exclude-built-in=true",
        "attribute-mapping=mail => email; title => title");
    assertEquals(
        Attributes.NONE.with("email", "ann@example.test").without("title"),
        logIn(ad.name("ann"), PASSWORD).profile().attributes());
    for (String name : List.of(ad.name("robot"), ad.name("stray"), "Guest", "krbtgt")) {
      assertEquals(name, Kind.ABSTAIN, logIn(name, PASSWORD).kind());
    }
  }

  /** With the service account for an empty pattern, else with that {@code user-bind} alone. */
  private void bindBy(String pattern, String... pairs) {
    Map<String, String> settings = ad.settings();
    settings.putAll(Map.of("read-timeout", "60s", "connect-timeout", "60s"));
    if (!pattern.isEmpty()) {
      settings.putAll(Map.of("user-bind", pattern, "bind-dn", "", "bind-password", ""));
    }
    for (String pair : pairs) {
      settings.put(pair.split("=")[0], pair.split("=", 2)[1]);
    }
    pack.stop();
    pack = new LdapAuthentication(settings);
  }

  private AuthenticationResult logIn(String name, String password) throws IOException {
    return pack.authenticate(name, password.toCharArray(), "127.0.0.1", counted::add);
  }

  private static String nameOf(AuthenticationResult result) {
    return result.profile() == null ? result.reason() : result.profile().name();
  }

  private static void assertRefused(String reason, AuthenticationResult result) {
    assertEquals(result.reason(), Kind.REJECT, result.kind());
    assertTrue(result.reason(), result.reason().contains(reason));
  }
}
