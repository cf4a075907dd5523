package dev.gatehouse.users.internal.login;

import static dev.gatehouse.users.internal.login.Node.refused;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.login.ExternalLogin;
import dev.gatehouse.api.login.LoginButton;
import dev.gatehouse.api.login.LoginCallback;
import dev.gatehouse.api.login.LoginFlow;
import dev.gatehouse.api.login.LoginRedirect;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LoginRecord;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.login.LoginFlows.Returned;
import dev.gatehouse.users.login.LoginFlows.Visit;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Login flows on two nodes of one database. */
@RunWith(Parameterized.class)
public class FlowServiceTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private static final Visit BROWSER = new Visit("one", "cookie", "192.0.2.1");

  /** Believes the parameters {@code name} and {@code sid}. */
  private record Trusting(String id) implements LoginFlow {
    @Override
    public LoginButton button() {
      return LoginButton.of(id, id);
    }

    @Override
    public LoginRedirect start(String callbackUrl, String state) {
      return new LoginRedirect("https://provider.test/" + state, "memo 备忘 " + state);
    }

    @Override
    public ExternalLogin finish(LoginCallback callback) throws IOException {
      assertEquals("memo 备忘 " + callback.state(), callback.memo());
      assertEquals("https://gatehouse.test/back", callback.callbackUrl());
      String name = callback.parameters().get("name");
      if (name.equals("unreachable")) {
        throw new IOException("inner address");
      }
      List<String> roles = name.equals("roleless") ? List.of() : List.of(Node.ROLE);
      return new ExternalLogin(
          ExternalUser.of("provider", name, name).withRoleIds(roles),
          List.of("sub:" + name, callback.parameters().get("sid")),
          name);
    }

    @Override
    public List<String> endedSessions(Map<String, String> form) {
      return List.of(form.get("key"));
    }

    @Override
    public String logoutUrl(String logoutHint, String returnUrl) {
      return logoutHint.equals("scripted") ? "javascript:alert(1)" : returnUrl + logoutHint;
    }
  }

  private final TestStore first;
  private final TestStore second;
  private final Node nodeA;
  private final Node nodeB;
  private final FlowService a;
  private final FlowService b;

  public FlowServiceTest(TestDatabases kind) {
    first = STORES.on(kind);
    nodeA = new Node(first);
    second = first.newNode();
    nodeB = new Node(second);
    a = service(first, nodeA);
    b = service(second, nodeB);
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return List.of(TestDatabases.H2, TestDatabases.POSTGRESQL, TestDatabases.MARIADB);
  }

  @After
  public void stop() {
    nodeA.close();
    nodeB.close();
    second.stop();
  }

  @Test
  public void anAttemptEndsOnceOnAnyNodeInItsOwnBrowserAndFlow() {
    Map<String, String> answer = begin("ann", "s0");
    refused(ErrorCode.UNAUTHENTICATED, () -> b.resume(new Visit("one", "other", ""), answer));
    refused(ErrorCode.UNAUTHENTICATED, () -> b.resume(new Visit("two", "cookie", ""), answer));
    refused(ErrorCode.UNAUTHENTICATED, () -> b.resume(BROWSER, Map.of()));
    Returned returned = b.resume(BROWSER, answer);
    assertEquals("/next", returned.next());
    assertTrue(nodeA.knows(returned.finish().token()));

    Map<String, String> raced = begin("ann", "s0");
    assertEquals(
        1,
        IntStream.range(0, 8)
            .parallel()
            .filter(i -> succeeds(() -> (i % 2 == 0 ? a : b).resume(BROWSER, raced)))
            .count());

    Map<String, String> late = begin("ann", "s0");
    Map<String, String> abandoned = begin("ann", "s0");
    nodeB.clock.ahead = Duration.ofMinutes(11);
    refused(ErrorCode.UNAUTHENTICATED, b.resume(BROWSER, late)::finish);
    first.persistence().purge(Instant.now().plus(nodeB.clock.ahead));
    refused(ErrorCode.UNAUTHENTICATED, () -> a.resume(BROWSER, abandoned));
  }

  @Test
  public void aFlowIsTheLastLoginAndGetsNobodyPastATemporaryPassword() {
    User user = nodeA.account(nodeA.logins.identify(logIn("tim", "s")).userId()).user();
    LoginRecord last = second.tokens().lastLogin(user);
    assertEquals(List.of("flow", "192.0.2.1"), List.of(last.method(), last.address()));
    nodeA.store.run(transaction -> transaction.putAccount(new Account(user, "{temporary}{MD5}0")));
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> logIn("tim", "s"));
  }

  @Test
  public void refusalsKeepTheirCauseFromTheBrowser() {
    refused(ErrorCode.FORBIDDEN, () -> logIn("Admin", "s"));
    refused(ErrorCode.FORBIDDEN, () -> logIn("roleless", "s"));
    String local = nodeA.user(null);
    assertFalse(refused(ErrorCode.FORBIDDEN, () -> logIn(local, "s")).getMessage().contains(local));
    assertFalse(
        refused(ErrorCode.UNAVAILABLE, () -> logIn("unreachable", "s"))
            .getMessage()
            .contains("inner"));
  }

  @Test
  public void busyAddressesUseUpTheirOwnStartsButNotEverybodys() {
    Map<String, Long> admitted = new LinkedHashMap<>();
    for (int host = 1; host <= 40; host++) {
      // No such flow exists, so a start that is admitted stores nothing.
      Visit flood = new Visit("none", "cookie", "198.51.100." + host);
      admitted.put(
          flood.address(),
          IntStream.range(0, 301)
              .takeWhile(i -> codeOf(() -> a.start(flood, "", "/")) == ErrorCode.NOT_FOUND)
              .count());
    }
    assertEquals(Long.valueOf(300), admitted.get("198.51.100.1"));
    assertEquals(Long.valueOf(20), admitted.get("198.51.100.40"));
    assertTrue(nodeA.knows(logIn("elsewhere", "s")));
  }

  @Test
  public void aProvidersLogoutEndsExactlyTheLoginsThatItNames() {
    String desk = logIn("bob", "s1");
    String phone = logIn("bob", "s2");
    String other = logIn("eve", "s3");
    assertTrue(nodeA.knows(desk) && nodeA.knows(phone));

    b.endSessions("two", Map.of("key", "s1"), "");
    assertTrue(nodeB.knows(desk));
    b.endSessions("one", Map.of("key", "s1"), "");
    await().until(() -> !nodeA.knows(desk));
    assertTrue(nodeA.knows(phone));
    a.endSessions("one", Map.of("key", "sub:bob"), "");
    await().until(() -> !nodeB.knows(phone));

    assertEquals("https://gatehouse.test/eve", a.logOut(other, "https://gatehouse.test/"));
    assertFalse(nodeA.knows(other));
    String scripted = logIn("scripted", "s4");
    assertNull(a.logOut(scripted, "https://gatehouse.test/"));
    assertFalse(nodeA.knows(scripted));
  }

  private Map<String, String> begin(String name, String sid) {
    String url = a.start(BROWSER, "https://gatehouse.test/back", "/next");
    return Map.of("state", url.substring(url.lastIndexOf('/') + 1), "name", name, "sid", sid);
  }

  private String logIn(String name, String sid) {
    return b.resume(BROWSER, begin(name, sid)).finish().token();
  }

  private static boolean succeeds(Runnable work) {
    return codeOf(work) == null;
  }

  private static ErrorCode codeOf(Runnable work) {
    try {
      work.run();
      return null;
    } catch (GatehouseException e) {
      return e.code();
    }
  }

  private static FlowService service(TestStore on, Node node) {
    FlowPoint point =
        new FlowPoint(new ScriptedFlows(new Trusting("one"), new Trusting("two")), on.host());
    return new FlowService(
        point,
        on.flows(),
        node.logins,
        node.store,
        on.tokens(),
        on.audit(),
        new Throttle(on.host().settings(), () -> 0),
        on.metrics());
  }
}
