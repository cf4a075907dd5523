package dev.gatehouse.users.internal.login;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.login.Logins;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Logins that one node opens with an idle timeout of 30 minutes. The other node has none set. */
@RunWith(Parameterized.class)
public class IdleTimeoutTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private final TestStore first;
  private final TestStore second;
  private final Node a;
  private final Node b;
  private final String user;
  private final Logins.Login login;

  public IdleTimeoutTest(TestDatabases kind) {
    first = STORES.on(kind).with("login.idle-timeout", "30m").with("login.lifetime", "2h");
    a = new Node(first);
    second = first.newNode().with("login.idle-timeout", "none");
    b = new Node(second);
    user = a.user(a.passwords.hash("secret".toCharArray()));
    login = a.logIn(user, "secret");
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return List.of(TestDatabases.H2, TestDatabases.POSTGRESQL, TestDatabases.MARIADB);
  }

  @After
  public void stop() {
    a.close();
    b.close();
    second.stop();
  }

  @Test
  public void useAtAnApplicationKeepsALoginAliveOnEveryNodeUntilItsLifetimeEnds() {
    PassIssuer passes = new PassIssuer(second.tokens(), b.logins, b.clock, 10);
    String pass = passes.issue(login.token(), "wiki");
    String unused = a.logIn(user, "secret").token();
    String unusedPass = passes.issue(unused, "wiki");
    String unlimited = b.logIn(user, "secret").token();
    String service = a.issuer.create(Caller.OPERATOR, user, "etl", null).token();

    for (int minute = 29; minute < 120; minute += 29) {
      advanceTo(minute);
      Instant due = b.clock.instant().plus(Duration.ofMinutes(30));
      assertEquals(user, passes.userOf(pass, "wiki"));
      await().until(() -> stored().isAfter(due) || stored().equals(login.expires()));
    }
    assertTrue(a.knows(login.token()));
    assertFalse(a.knows(unused) || b.knows(unused));
    assertNull(passes.userOf(unusedPass, "wiki"));
    assertTrue(a.knows(unlimited) && a.knows(service));

    advanceTo(120);
    assertFalse(a.knows(login.token()) || b.knows(login.token()));
  }

  @Test
  public void useIsWrittenOnceAMinuteAndOutlastsAnOutage() {
    AtomicBoolean away = new AtomicBoolean();
    AtomicInteger writes = new AtomicInteger();
    TokenStore watched =
        (TokenStore)
            Proxy.newProxyInstance(
                TokenStore.class.getClassLoader(),
                new Class<?>[] {TokenStore.class},
                (proxy, method, arguments) -> {
                  if (away.get()) {
                    throw new GatehouseException(ErrorCode.UNAVAILABLE, "away");
                  }
                  writes.addAndGet(method.getName().equals("prolong") ? 1 : 0);
                  return method.invoke(first.tokens(), arguments);
                });
    Token token = first.tokens().find(TokenSecrets.hash(login.token()));
    Instant use = token.created().plus(Duration.ofMinutes(20));
    Instant expiry = use.plus(Duration.ofMinutes(31));
    try (IdleTimeout timeout = new IdleTimeout(watched, a.clock)) {
      away.set(true);
      for (int seconds = 0; seconds <= 60; seconds++) {
        timeout.used(token, use.plusSeconds(seconds));
      }
      assertFalse(timeout.expired(token, expiry.minusMillis(1)));
      away.set(false);
      await().until(() -> stored().equals(expiry));
      assertEquals(1, writes.get());
      assertTrue(timeout.expired(token, expiry));
    }
  }

  private void advanceTo(int minute) {
    a.clock.ahead = Duration.ofMinutes(minute);
    b.clock.ahead = a.clock.ahead;
  }

  /** Read past every node's memory. */
  private Instant stored() {
    return first.tokens().list(Token.Kind.LOGIN).stream()
        .filter(token -> token.hash().equals(TokenSecrets.hash(login.token())))
        .findFirst()
        .orElseThrow()
        .expires();
  }
}
