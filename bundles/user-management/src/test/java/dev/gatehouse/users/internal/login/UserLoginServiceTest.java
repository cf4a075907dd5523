package dev.gatehouse.users.internal.login;

import static dev.gatehouse.users.internal.login.Node.refused;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.users.login.UserLogins;
import dev.gatehouse.users.login.UserLogins.OpenLogin;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class UserLoginServiceTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private static final Caller PORTAL = new Caller(Caller.Kind.SERVICE_TOKEN, "admin", "token:1");

  private final TestStore store;
  private final Node node;
  private final UserLogins logins;
  private final String id;

  public UserLoginServiceTest(TestDatabases kind) {
    store = STORES.on(kind);
    node = new Node(store);
    logins =
        new UserLoginService(
            node.store,
            store.tokens(),
            node.logins,
            node.passwords,
            (snapshot, caller, userId) -> {},
            store.audit());
    id = node.user(null);
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return List.of(TestDatabases.H2, TestDatabases.POSTGRESQL, TestDatabases.MARIADB);
  }

  @After
  public void stop() {
    node.close();
  }

  @Test
  public void loginsEndOnEveryNodeWithTheirPasses() {
    TestStore second = store.newNode();
    try (Node other = new Node(second)) {
      String older = byTicket("192.0.2.1");
      node.clock.ahead = Duration.ofSeconds(1);
      String newer = byTicket("192.0.2.2");
      PassIssuer passes = new PassIssuer(second.tokens(), other.logins);
      String olderPass = passes.issue(older, "wiki");
      String newerPass = passes.issue(newer, "wiki");
      assertEquals(id, passes.userOf(olderPass, "wiki"));

      Page<OpenLogin> first = logins.list(id, older, new PageRequest(null, 1));
      OpenLogin last = logins.list(id, older, new PageRequest(first.next(), 1)).items().get(0);
      assertEquals(2, first.total());
      assertFalse(first.items().get(0).current());
      assertEquals(
          List.of("ticket", "192.0.2.1", true),
          List.of(last.method(), last.address(), last.current()));

      refused(ErrorCode.NOT_FOUND, () -> logins.end(Caller.OPERATOR, "admin", last.id()));
      logins.end(Caller.OPERATOR, id, last.id());
      await().until(() -> !other.knows(older) && passes.userOf(olderPass, "wiki") == null);
      assertEquals(id, passes.userOf(newerPass, "wiki"));
      logins.endAll(Caller.OPERATOR, id);
      await().until(() -> !other.knows(newer) && passes.userOf(newerPass, "wiki") == null);
      assertEquals("192.0.2.2", logins.status(id).lastLogin().address());
    } finally {
      second.stop();
    }
  }

  @Test
  public void anExpiredLoginIsNotOpen() {
    byTicket(null);
    node.clock.ahead = Duration.ofHours(9);
    assertEquals(0, logins.list(id, "", PageRequest.first()).total());
  }

  @Test
  public void theLastLoginIsRecordedWhileAWriteHoldsTheDirectory() {
    assertNull(logins.status(id).lastLogin());
    node.store.run(
        transaction -> CompletableFuture.supplyAsync(() -> byTicket("192.0.2.1")).join());
    assertEquals("192.0.2.1", logins.status(id).lastLogin().address());
  }

  @Test
  public void aLoginWorksAlthoughItCannotBeRecorded() {
    store.database().execute("ALTER TABLE gh_last_login RENAME TO away");
    try {
      assertTrue(node.knows(byTicket(null)));
    } finally {
      store.database().execute("ALTER TABLE away RENAME TO gh_last_login");
    }
  }

  @Test
  public void theLastLoginSurvivesARenameButNotADeletion() {
    byTicket(null);
    Account account = node.account(id);
    store
        .database()
        .execute("UPDATE t_user SET c_username = 'x" + id + "' WHERE c_userid = '" + id + "'");
    node.store.refresh();
    node.store.run(transaction -> transaction.putAccount(account));
    assertNotNull(logins.status(id).lastLogin());
    node.store.run(transaction -> transaction.removeAccount(id));
    node.store.run(transaction -> transaction.putAccount(account));
    assertNull(logins.status(id).lastLogin());
  }

  @Test
  public void aTemporaryPasswordOpensNothingUntilItIsReplaced() {
    String before = byTicket(null);
    String ticket = node.issuer.issue(PORTAL, id).ticket();
    String temporary = logins.setTemporaryPassword(Caller.OPERATOR, id, null);
    assertTrue(logins.status(id).temporaryPassword());
    assertFalse(node.knows(before));
    refused(ErrorCode.LOGIN_FAILED, () -> node.logins.redeem(ticket));
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> node.issuer.issue(PORTAL, id));
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> node.logIn(id, temporary));
    refused(ErrorCode.LOGIN_FAILED, () -> replace("a guess", "mine"));
    refused(ErrorCode.INVALID, () -> replace(temporary, temporary));
    assertEquals(0, logins.list(id, "", PageRequest.first()).total());

    assertTrue(node.knows(replace(temporary, "mine").token()));
    assertFalse(logins.status(id).temporaryPassword());
    refused(ErrorCode.LOGIN_FAILED, () -> node.logIn(id, temporary));
    refused(ErrorCode.CONFLICT, () -> replace("mine", "another"));
  }

  @Test
  public void aPackNeitherGetsPastATemporaryPasswordNorStandsInForIt() {
    logins.setTemporaryPassword(Caller.OPERATOR, id, "temporary");
    node.pack.authenticate((name, password) -> AuthenticationResult.accept());
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> node.logIn(id, "anything"));
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> replace("anything", "mine"));
  }

  @Test
  public void aWeakTemporaryHashStaysTemporaryAndPlainTextNeverMatches() {
    String weak = node.user("{temporary}{MD5}5ebe2294ecd0e0f08eab7690d2a6ee69");
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> node.logIn(weak, "secret"));
    assertTrue(logins.status(weak).temporaryPassword());
    assertNotNull(node.passwords.problem("{temporary}{noop}secret"));
    assertNotNull(node.passwords.problem("{temporary}secret"));
  }

  @Test
  public void theMarkIsReadInAnyLetterCase() {
    String stored = "{TEMPORARY}{md5}5ebe2294ecd0e0f08eab7690d2a6ee69";
    assertTrue(node.passwords.isPrefixed(stored));
    String user = node.user(stored);
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> node.logIn(user, "secret"));
  }

  private Logins.Login replace(String password, String newPassword) {
    return node.logins.replaceTemporaryPassword(
        id, password.toCharArray(), newPassword.toCharArray(), "127.0.0.1", null);
  }

  private String byTicket(String address) {
    return node.logins.redeem(node.issuer.issue(PORTAL, id).ticket(), address).token();
  }
}
