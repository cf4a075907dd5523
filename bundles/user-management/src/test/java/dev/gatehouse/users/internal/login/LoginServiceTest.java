package dev.gatehouse.users.internal.login;

import static dev.gatehouse.users.internal.login.Node.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.login.ServiceTokens;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;

public class LoginServiceTest {
  @ClassRule public static final TestStore STORE = new TestStore();

  private static final int FREE_GUESSES = 10;

  private final Node node = new Node(STORE);

  @After
  public void stop() {
    node.close();
  }

  @Test
  public void aLoginIsStoredAsADigestAndEndsAtLogoutOrExpiry() {
    String id = node.user("{noop}secret");
    String token = node.logIn(id.toUpperCase(Locale.ROOT), "secret").token();
    String other = node.logIn(id, "secret").token();
    assertEquals(Caller.login(id, id), node.logins.identify(token));
    assertFalse(STORE.tokens().list(Token.Kind.LOGIN).toString().contains(token.substring(4)));
    assertEquals(
        2,
        STORE
            .audit()
            .search(new AuditLog.Filter(id, "login.password", id, null, null), PageRequest.first())
            .total());
    node.logins.logOut(token);
    assertFalse(node.knows(token));
    node.clock.ahead = Duration.ofHours(7);
    assertTrue(node.knows(other));
    node.clock.ahead = Duration.ofHours(8);
    assertFalse(node.knows(other));
  }

  @Test
  public void parallelFirstLoginsReplaceAWeakHashAndAllStayValid() {
    String id = node.user("{MD5}5ebe2294ecd0e0f08eab7690d2a6ee69");
    List<String> tokens =
        Node.atOnce(Collections.nCopies(7, () -> node.logIn(id, "secret").token()));
    assertTrue(node.account(id).password().startsWith("{argon2}$argon2id$"));
    assertEquals(7, tokens.stream().distinct().filter(node::knows).count());
  }

  @Test
  public void aWeakHashThatASourceOwnsIsReplacedToo() {
    String id = node.user("{noop}secret");
    node.store.run(
        transaction -> transaction.putOrigin(new Origin(EntryKind.USER, id, "hr", id, false)));
    assertTrue(node.knows(node.logIn(id, "secret").token()));
    assertTrue(node.account(id).password().startsWith("{argon2}$argon2id$"));
  }

  @Test
  public void twoUsersWithOneNameBothStayOutButAdminDoesNot() {
    String id = node.user("{noop}secret");
    rename(node.user("{noop}secret"), id.toUpperCase(Locale.ROOT));
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, "secret"));
    node.admin.resetAdminPassword("way back");
    rename(node.user("{noop}secret"), "Admin");
    assertEquals(User.ADMIN, node.logIn("admin", "way back").userId());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn("Admin", "secret"));
  }

  @Test
  public void aPackDecidesUnlessItAbstains() {
    String id = node.user("{noop}secret");
    node.pack.authenticate((name, password) -> AuthenticationResult.accept());
    assertEquals(id, node.logIn(id, "anything").userId());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, ""));
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn("nobody", "anything"));
    node.pack.authenticate((name, password) -> AuthenticationResult.reject());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, "secret"));
    node.pack.authenticate(
        (name, password) -> {
          Arrays.fill(password, 'x');
          return AuthenticationResult.abstain();
        });
    assertEquals(id, node.logIn(id, "secret").userId());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, "anything"));
  }

  @Test
  public void aPackCannotLetInADisabledOrRolelessUser() {
    String disabled = node.user(null);
    String roleless = node.user(null);
    sql(
        "UPDATE t_user SET c_isenabled = NULL WHERE c_userid = '" + disabled + "'",
        "DELETE FROM t_user_role WHERE c_userid = '" + roleless + "'");
    node.pack.authenticate((name, password) -> AuthenticationResult.accept());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(disabled, "x"));
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(roleless, "x"));
  }

  @Test
  public void aBrokenPackDeniesWithTheCauseAndIsThrottledUntilItIsReplaced() {
    String id = node.user("{noop}secret");
    node.pack.authenticate(
        (name, password) -> {
          throw new IllegalStateException("no such password");
        });
    assertTrue(
        refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, "secret"))
            .getMessage()
            .contains(ScriptedStrategies.CLASS_NAME + " threw"));
    useUpGuesses(id, FREE_GUESSES - 1);
    node.pack.authenticate((name, password) -> AuthenticationResult.accept());
    assertEquals(id, node.logIn(id, "anything").userId());
  }

  @Test
  public void aNewPasswordOrBeingEnabledLiftsTheThrottleButASpellingDoesNot() {
    String id = node.user("{noop}secret");
    useUpGuesses(id, FREE_GUESSES);
    refused(ErrorCode.THROTTLED, () -> node.logIn(" " + id.toUpperCase(Locale.ROOT), "secret"));
    sql(
        "UPDATE t_user SET c_userpwd = '{noop}new', c_isenabled = '0' WHERE c_userid = '"
            + id
            + "'");
    useUpGuesses(id, FREE_GUESSES);
    sql("UPDATE t_user SET c_isenabled = '1' WHERE c_userid = '" + id + "'");
    useUpGuesses(id, FREE_GUESSES);
    sql("UPDATE t_user SET c_userpwd = '{noop}newer' WHERE c_userid = '" + id + "'");
    assertEquals(id, node.logIn(id, "newer").userId());
  }

  @Test
  public void aServerThatIsDownMeansUnavailableForAllButAdminAndIsNoGuess() {
    String id = node.user("{noop}secret");
    node.pack.authenticate(
        (name, password) -> {
          throw new IOException("inner-host is down");
        });
    for (int i = 0; i <= FREE_GUESSES; i++) {
      assertFalse(
          refused(ErrorCode.UNAVAILABLE, () -> node.logIn(id, "secret"))
              .getMessage()
              .contains("inner-host"));
    }
    assertEquals(User.ADMIN, node.logIn("ADMIN", node.admin.resetAdminPassword(null)).userId());
  }

  @Test
  public void noPackLogsAnyoneInAsAdmin() {
    node.store.run(
        transaction ->
            transaction.putOrigin(new Origin(EntryKind.USER, User.ADMIN, "ldap", "owned", false)));
    node.pack.authenticate((name, password) -> AuthenticationResult.accept());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn("Admin", "x"));
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(" admin", "x"));
    for (ExternalUser profile :
        List.of(ExternalUser.of("ldap", "1", "ADMIN"), ExternalUser.of("ldap", "owned", "other"))) {
      node.pack.authenticate((name, password) -> AuthenticationResult.accept(profile));
      refused(ErrorCode.LOGIN_FAILED, () -> node.logIn("other", "x"));
    }
  }

  @Test
  public void aPasswordChangedDuringTheLoginRefusesIt() {
    String id = node.user("{noop}old");
    TokenStore racing =
        (TokenStore)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {TokenStore.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("add")) {
                    sql("UPDATE t_user SET c_userpwd = '{noop}new' WHERE c_userid = '" + id + "'");
                  }
                  return method.invoke(STORE.tokens(), arguments);
                });
    LoginService logins =
        new LoginService(
            STORE.host().settings(),
            node.store,
            racing,
            STORE.audit(),
            new Authenticator(
                node.store, node.pack, node.passwords, new ReenablingRules(node.store)),
            STORE.metrics(),
            node.clock);
    refused(ErrorCode.LOGIN_FAILED, () -> logins.logIn(id, "old".toCharArray(), "127.0.0.1"));
    logins.stop();
  }

  @Test
  public void aPackMayKeepThePasswordAndGuessesAtTheOldOneAreThrottled() {
    String id = node.user(null);
    Caller caller = Caller.login(id, id);
    refused(ErrorCode.CONFLICT, () -> change(caller, "old"));
    node.pack.authenticate(
        new IAuthentication() {
          @Override
          public AuthenticationResult authenticate(String name, char[] password) {
            return AuthenticationResult.accept();
          }

          @Override
          public AuthenticationResult changePassword(String name, char[] old, char[] next) {
            return new String(old).equals("old")
                ? AuthenticationResult.accept()
                : AuthenticationResult.reject();
          }
        });
    String token = node.logIn(id, "old").token();
    change(caller, "old");
    assertFalse(node.knows(token));
    assertNull(node.account(id).password());
    for (int i = 0; i < FREE_GUESSES; i++) {
      refused(ErrorCode.FORBIDDEN, () -> change(caller, "guess"));
    }
    refused(ErrorCode.THROTTLED, () -> change(caller, "old"));
  }

  @Test
  public void adminLogsInAsAnAdministratorAfterAJobDeletedItsLinks() {
    String password = node.admin.resetAdminPassword(null);
    sql("DELETE FROM t_user_role WHERE c_userid = 'admin'");
    assertEquals(List.of(), node.account(User.ADMIN).user().roleIds());
    assertTrue(node.knows(node.logIn("admin", password).token()));
    assertTrue(node.store.snapshot().directory().principal(User.ADMIN).admin());
    assertTrue(
        node.store.snapshot().directory().principal(User.ADMIN).roleIds().contains("ADMINS"));
  }

  @Test
  public void aResetRestoresAdminAndLiftsTheThrottle() {
    sql(
        "UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'admin'",
        "DELETE FROM t_user_role WHERE c_userid = 'admin'");
    useUpGuesses("admin", FREE_GUESSES);
    node.logIn("admin", node.admin.resetAdminPassword(null));
    assertTrue(node.store.snapshot().directory().principal(User.ADMIN).admin());
  }

  @Test
  public void aTicketLastsSixtySecondsAndIsNeverForAdmin() {
    String id = node.user(null);
    Caller portal = new Caller(Caller.Kind.SERVICE_TOKEN, id, "token:1");
    String early = node.issuer.issue(portal, id).ticket();
    String late = node.issuer.issueByName(portal, id).ticket();
    refused(ErrorCode.FORBIDDEN, () -> node.issuer.issue(portal, User.ADMIN));
    refused(ErrorCode.NOT_FOUND, () -> node.issuer.issueByName(portal, "nobody"));
    String login = node.logins.redeem(early).token();
    refused(ErrorCode.LOGIN_FAILED, () -> node.logins.redeem(login));
    node.clock.ahead = Duration.ofSeconds(60);
    refused(ErrorCode.LOGIN_FAILED, () -> node.logins.redeem(late));
    assertTrue(node.knows(login));
  }

  @Test
  public void serviceTokensArePagedExpireAndNeedALabel() {
    String id = node.user(null);
    String brief =
        node.issuer.create(Caller.OPERATOR, id, "brief", Instant.now().plusSeconds(3600)).token();
    IntStream.range(0, 4).forEach(i -> node.issuer.create(Caller.OPERATOR, id, "t" + i, null));
    Page<ServiceTokens.ServiceToken> first = node.issuer.list(id, new PageRequest(null, 3));
    Page<ServiceTokens.ServiceToken> second =
        node.issuer.list(id, new PageRequest(first.next(), 3));
    assertEquals(
        node.issuer.list(id, PageRequest.first()).items(),
        Stream.concat(first.items().stream(), second.items().stream()).toList());
    assertNull(second.next());
    assertTrue(node.knows(brief));
    node.clock.ahead = Duration.ofHours(1);
    assertFalse(node.knows(brief));
    assertEquals(4, node.issuer.list(id, PageRequest.first()).total());
    refused(ErrorCode.INVALID, () -> node.issuer.create(Caller.OPERATOR, id, "two\nlines", null));
    refused(
        ErrorCode.INVALID, () -> node.issuer.create(Caller.OPERATOR, id, "past", Instant.EPOCH));
    refused(ErrorCode.INVALID, () -> node.issuer.list(id, new PageRequest("nonsense", 3)));
  }

  private void useUpGuesses(String name, int left) {
    for (int i = 0; i < left; i++) {
      refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(name, ""));
    }
    refused(ErrorCode.THROTTLED, () -> node.logIn(name, ""));
  }

  private void change(Caller caller, String oldPassword) {
    node.logins.changeOwnPassword(caller, oldPassword.toCharArray(), "new".toCharArray());
  }

  private void rename(String id, String name) {
    sql("UPDATE t_user SET c_username = '" + name + "' WHERE c_userid = '" + id + "'");
  }

  private void sql(String... statements) {
    STORE.database().execute(statements);
    node.store.refresh();
  }
}
