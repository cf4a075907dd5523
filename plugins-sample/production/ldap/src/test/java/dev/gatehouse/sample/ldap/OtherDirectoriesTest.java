package dev.gatehouse.sample.ldap;

import static dev.gatehouse.sample.ldap.TestDirectory.ANALYST;
import static dev.gatehouse.sample.ldap.TestDirectory.BASE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSimpleBindResult;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.BindResult;
import com.unboundid.ldap.sdk.Control;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.controls.PasswordExpiredControl;
import com.unboundid.ldap.sdk.controls.SimplePagedResultsControl;
import com.unboundid.ldap.sdk.experimental.DraftBeheraLDAPPasswordPolicy10ErrorType;
import com.unboundid.ldap.sdk.experimental.DraftBeheraLDAPPasswordPolicy10ResponseControl;
import com.unboundid.ldap.sdk.experimental.DraftBeheraLDAPPasswordPolicy10WarningType;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.AuthenticationResult.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** What POSIX directories, password policies and other vendors' servers answer, simulated. */
public class OtherDirectoriesTest {
  private TestDirectory directory;
  private volatile BindResult answer;

  @Before
  public void start() throws Exception {
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
    config.addInMemoryOperationInterceptor(
        new InMemoryOperationInterceptor() {
          @Override
          public void processSimpleBindResult(InMemoryInterceptedSimpleBindResult bind) {
            if (answer != null && bind.getRequest().getBindDN().equals(ANALYST)) {
              bind.setResult(answer);
            }
          }

          @Override
          public void processSearchRequest(InMemoryInterceptedSearchRequest search) {
            if (!search.getRequest().hasControl(SimplePagedResultsControl.PAGED_RESULTS_OID)) {
              SearchRequest limited = search.getRequest().duplicate();
              limited.setSizeLimit(3);
              search.setRequest(limited);
            }
          }
        });
    directory = new TestDirectory(config);
    directory.configure();
  }

  @After
  public void stop() {
    directory.close();
  }

  @Test
  public void aResultAboutOneAccountIsARefusalWithItsCause() throws Exception {
    assertRefused("Account inactivated", ResultCode.UNWILLING_TO_PERFORM, "Account inactivated.");
    assertRefused("is locked", ResultCode.UNWILLING_TO_PERFORM, "NDS error: login lockout (-197)");
    assertRefused("retry limit", ResultCode.CONSTRAINT_VIOLATION, "Exceed password retry limit.");
    assertRefused("insufficient access", ResultCode.INSUFFICIENT_ACCESS_RIGHTS, null);
    assertRefused("password has expired", ResultCode.INVALID_CREDENTIALS, "error, data 532, v4563");
    assertRefused(
        "is locked",
        ResultCode.INVALID_CREDENTIALS,
        null,
        policy(DraftBeheraLDAPPasswordPolicy10ErrorType.ACCOUNT_LOCKED));
  }

  @Test
  public void aResultAboutTheServerIsNoRefusal() {
    for (ResultCode code : List.of(ResultCode.BUSY, ResultCode.STRONG_AUTH_REQUIRED)) {
      answer(code, null);
      assertTrue(directory.unavailable().contains(code.getName()));
    }
  }

  @Test
  public void aPasswordThatMustBeChangedDoesNotLogInButAGraceLoginDoes() throws Exception {
    assertRefused(
        "must be changed",
        ResultCode.SUCCESS,
        null,
        policy(DraftBeheraLDAPPasswordPolicy10ErrorType.CHANGE_AFTER_RESET));
    assertRefused("must be changed", ResultCode.SUCCESS, null, new PasswordExpiredControl());
    answer(
        ResultCode.SUCCESS,
        null,
        new PasswordExpiredControl(),
        new DraftBeheraLDAPPasswordPolicy10ResponseControl(
            DraftBeheraLDAPPasswordPolicy10WarningType.GRACE_LOGINS_REMAINING, 2, null));
    assertEquals("analyst", directory.analyst().name());
  }

  @Test
  public void anExpiredAccountIsRefusedThoughItsBindWouldSucceed() throws Exception {
    add("shadowExpire: 1");
    assertTrue(directory.logIn("analyst", "right").reason().contains("expired (shadowExpire)"));
    directory.configure("ignore-status=shadowExpire");
    assertEquals(
        AuthenticationResult.accept(directory.analyst()), directory.logIn("analyst", "right"));
  }

  @Test
  public void posixGroupsCountByNumberAndByAnyUid() throws Exception {
    add("gidNumber: 100");
    add("uid: second");
    directory.server.add("dn: cn=own," + BASE, "objectClass: posixGroup", "gidNumber: 100");
    directory.server.add("dn: cn=not," + BASE, "objectClass: posixGroup", "gidNumber: 1000");
    directory.server.add("dn: cn=listed," + BASE, "objectClass: posixGroup", "memberUid: second");
    directory.configure(
        "role-mapping=cn=own,%1$s => own; cn=not,%1$s => not; cn=listed,%1$s => listed"
            .formatted(BASE));
    assertEquals(List.of("own", "listed"), directory.analyst().roleIds());
    assertEquals(directory.analyst(), directory.logIn("second", "right").profile());
  }

  @Test
  public void moreGroupsThanTheSizeLimitAreAllFollowed() throws Exception {
    for (int i = 100; i < 220; i++) {
      directory.server.add("dn: cn=g" + i + "," + BASE, "objectClass: group", "member: " + ANALYST);
    }
    directory.server.add("dn: cn=top," + BASE, "objectClass: group", "member: cn=g219," + BASE);
    directory.configure("role-mapping=cn=top," + BASE + " => top", "page-size=50");
    assertEquals(List.of("top"), directory.analyst().roleIds());
    directory.configure("role-mapping=cn=top," + BASE + " => top", "page-size=0");
    assertTrue(directory.unavailable().contains("size limit"));
  }

  @Test
  public void aNameWithMoreEntriesThanTheSizeLimitIsRefusedNotUnavailable() throws Exception {
    for (int i = 0; i < 5; i++) {
      directory.server.add("dn: cn=twin" + i + "," + BASE, "objectClass: person", "uid: analyst");
    }
    assertEquals(Kind.REJECT, directory.logIn("analyst", "right").kind());
  }

  @Test
  public void aThrottledAccountsPasswordIsNotTried() throws Exception {
    for (String mode : List.of("", "uid={0}," + BASE)) {
      directory.configure("user-bind=" + mode);
      AuthenticationResult result =
          directory.pack.authenticate("analyst", "right".toCharArray(), "", name -> false);
      assertEquals(Kind.REJECT, result.kind());
      assertFalse(directory.binds.contains(ANALYST));
    }
  }

  @Test
  public void spellingsThatDirectoriesOverlookHaveOneStem() {
    Random random = new Random(14);
    List<List<String>> letters =
        List.of(
            List.of("a", "ａ", "ä", "a\u0308", " a", "\u00ADa"),
            List.of(" ", "   ", "\u3000", "\u00A0 "),
            List.of("n", "ｎ", "ñ", "n\u200B", "n "));
    for (int i = 0; i < 200; i++) {
      List<String> parts = new ArrayList<>();
      letters.forEach(forms -> parts.add(forms.get(random.nextInt(forms.size()))));
      String form = List.of("%s", "%s@corp.test", "CORP\\%s").get(random.nextInt(3));
      String typed = form.formatted(String.join("", parts));
      assertEquals(typed, "a n", WindowsName.stem(typed));
    }
  }

  @Test
  public void aServiceNameThatLostItsBackslashIsExplained() {
    for (String name : List.of("CORPsvc", "cn=Smith, Ann," + BASE)) {
      directory.configure("bind-dn=" + name);
      assertTrue(directory.unavailable().contains("backslash"));
    }
  }

  private void add(String line) throws Exception {
    directory.server.modify(
        "dn: " + ANALYST, "changetype: modify", "add: " + line.split(":")[0], line);
  }

  private void answer(ResultCode code, String words, Control... controls) {
    answer = new BindResult(-1, code, words, null, null, controls);
  }

  private void assertRefused(String reason, ResultCode code, String words, Control... controls)
      throws Exception {
    answer(code, words, controls);
    AuthenticationResult result = directory.logIn("analyst", "right");
    assertEquals(Kind.REJECT, result.kind());
    assertTrue(result.reason(), result.reason().matches("user analyst .*" + reason + ".*"));
  }

  private static Control policy(DraftBeheraLDAPPasswordPolicy10ErrorType error) {
    return new DraftBeheraLDAPPasswordPolicy10ResponseControl(null, -1, error);
  }
}
