package dev.gatehouse.users.internal.login;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Two nodes on one database, which outside SQL also writes to. */
@RunWith(Parameterized.class)
public class SeveralNodesTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private final TestStore first;
  private final TestStore second;
  private final Node a;
  private final Node b;

  public SeveralNodesTest(TestDatabases kind) {
    first = STORES.on(kind);
    a = new Node(first);
    second = first.newNode();
    b = new Node(second);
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
  public void aChangeBySqlEndsLoginsForGoodEvenIfItIsUndone() {
    String id = a.user(a.passwords.hash("secret".toCharArray()));
    String hash = a.account(id).password();
    String service = a.issuer.create(Caller.OPERATOR, id, "etl", null).token();
    for (String change : List.of("c_isenabled = '0'", "c_userpwd = '{noop}other'")) {
      String token = a.logIn(id, "secret").token();
      assertTrue(b.knows(token));
      sql("UPDATE t_user SET " + change + " WHERE c_userid = '" + id + "'");
      assertFalse(a.knows(token) || b.knows(token));
      assertEquals(change.contains("pwd"), b.knows(service));
      sql(
          "UPDATE t_user SET c_isenabled = '1', c_userpwd = '"
              + hash
              + "' WHERE c_userid = '"
              + id
              + "'");
      assertFalse(a.knows(token));
      eventually(
          () ->
              first.tokens().list(Token.Kind.LOGIN).stream().noneMatch(t -> t.userId().equals(id))
                  && !b.knows(token));
    }
    assertTrue(b.knows(service));
    sql("DELETE FROM t_user WHERE c_userid = '" + id + "'");
    sql(
        "INSERT INTO t_user (c_userid, c_username, c_isenabled) VALUES ('"
            + id
            + "', 'other-"
            + id
            + "', '1')");
    eventually(() -> a.issuer.list(id, PageRequest.first()).total() == 0);
  }

  @Test
  public void aLoginWithTheNewPasswordSurvivesTheOtherNodeHearingOfTheChange() {
    String id = a.user("{noop}old");
    String old = b.logIn(id, "old").token();
    first
        .database()
        .execute("UPDATE t_user SET c_userpwd = '{noop}new' WHERE c_userid = '" + id + "'");
    a.store.refresh();
    String fresh = a.logIn(id, "new").token();
    assertTrue(b.knows(fresh));
    eventually(
        () ->
            first.tokens().find(TokenSecrets.hash(old)) == null
                && second.tokens().find(TokenSecrets.hash(old)) == null);
    assertTrue(a.knows(fresh) && b.knows(fresh));
  }

  @Test
  public void aChangeHeardLateSparesALoginMadeUnderAStillNewerPassword() {
    String id = a.user("{noop}first");
    Snapshot before = a.store.snapshot();
    sql("UPDATE t_user SET c_userpwd = '{noop}second' WHERE c_userid = '" + id + "'");
    Snapshot after = a.store.snapshot();
    // Logging in rehashes, which stores a third value.
    Token fresh = first.tokens().find(TokenSecrets.hash(a.logIn(id, "second").token()));
    try (TokenRevoker late = new TokenRevoker(a.store, first.tokens(), Clock.systemUTC())) {
      late.changed(before, after, Set.of(id));
      assertFalse(late.ended(fresh));
      assertTrue(
          late.ended(
              TokenSecrets.mint(
                      Token.Kind.LOGIN, before.directory().account(id), null, Instant.EPOCH, null)
                  .token()));
    }
  }

  @Test
  public void ofNodesThatStartTogetherOneShowsAdminsPassword() {
    sql("UPDATE t_user SET c_userpwd = NULL WHERE c_userid = 'admin'");
    List<String> shown = new CopyOnWriteArrayList<>();
    Function<Node, Supplier<Node>> start =
        node ->
            () -> {
              node.admin.ensurePassword(key -> null, shown::add);
              return node;
            };
    Node.atOnce(List.of(start.apply(a), start.apply(b)));
    a.admin.ensurePassword(key -> "ignored", shown::add);
    assertEquals(1, shown.size());
    assertEquals(User.ADMIN, b.logIn("admin", shown.get(0).replaceFirst(".*: ", "")).userId());
  }

  @Test
  public void aTicketRedeemedOnBothNodesAtOnceWorksOnce() {
    String id = a.user(null);
    String ticket =
        a.issuer.issue(new Caller(Caller.Kind.SERVICE_TOKEN, id, "token:1"), id).ticket();
    List<Supplier<String>> tries =
        Stream.of(a, b, a, b, a, b)
            .<Supplier<String>>map(
                node ->
                    () -> {
                      try {
                        return node.logins.redeem(ticket).userId();
                      } catch (GatehouseException e) {
                        return e.code().name();
                      }
                    })
            .toList();
    assertEquals(
        List.of(id),
        Node.atOnce(tries).stream().filter(result -> !result.equals("LOGIN_FAILED")).toList());
  }

  @Test
  public void tokensReturnWithAReloadedUserButLoginsEndIfItReturnsDisabled() {
    String id = a.user(a.passwords.hash("secret".toCharArray()));
    String service = a.issuer.create(Caller.OPERATOR, id, "etl", null).token();
    String login = a.logIn(id, "secret").token();
    String row = " t_user WHERE c_userid = '" + id + "'";
    sql("CREATE TABLE reloaded AS SELECT * FROM" + row);
    sql("DELETE FROM" + row);
    assertFalse(a.knows(service) || b.knows(service) || a.knows(login));
    sql("INSERT INTO t_user SELECT * FROM reloaded");
    assertTrue(a.knows(service) && b.knows(service) && a.knows(login) && b.knows(login));

    sql("DELETE FROM" + row);
    sql("UPDATE reloaded SET c_isenabled = '0'");
    sql("INSERT INTO t_user SELECT * FROM reloaded");
    eventually(
        () -> first.tokens().list(Token.Kind.LOGIN).stream().noneMatch(t -> t.userId().equals(id)));
    sql("UPDATE t_user SET c_isenabled = '1' WHERE c_userid = '" + id + "'");
    assertFalse(a.knows(login));
    assertTrue(a.knows(service));
  }

  private void sql(String statement) {
    first.database().execute(statement);
    a.store.refresh();
    b.store.refresh();
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }
}
