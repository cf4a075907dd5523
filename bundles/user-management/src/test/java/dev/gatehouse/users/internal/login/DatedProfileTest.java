package dev.gatehouse.users.internal.login;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Tokens that are shown late, or again. */
@RunWith(Parameterized.class)
public class DatedProfileTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private final TestStore node;
  private final Store store;
  private final Instant now = Instant.now();
  private String name = "n" + UUID.randomUUID();

  public DatedProfileTest(TestDatabases kind) {
    node = STORES.on(kind);
    store = node.store();
    for (String id : List.of("a", "b", "c")) {
      Role role = new Role(id, id, null, null, Group.ROOT, null, List.of());
      store.run(transaction -> transaction.putRole(role));
    }
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return TestDatabases.all();
  }

  @Test
  public void anOlderTokenChangesNothingOnAnotherNodeEither() throws LoginRefusedException {
    logIn(token(-300, "a").withAlias("Old"));
    User newer = logIn(token(-200, "b").withAlias("New"));
    TestStore other = node.newNode();
    try {
      new Provisioner(other.store()).provision(token(-300, "a").withAlias("Old"));
      assertEquals(newer, other.store().snapshot().directory().account(newer.id()).user());
    } finally {
      other.stop();
    }
  }

  @Test
  public void aNewerTokenCountsAlthoughItChangedNothing() throws LoginRefusedException {
    logIn(token(-300, "b"));
    logIn(token(-100, "b"));
    assertEquals(List.of("b"), logIn(token(-200, "a", "b")).roleIds());
  }

  @Test
  public void theNewestTokenWinsInAnyOrderAndInARace() throws LoginRefusedException {
    Random random = new Random(14);
    for (int round = 0; round < 10; round++) {
      name = "n" + UUID.randomUUID();
      List<ExternalUser> tokens =
          new ArrayList<>(
              IntStream.range(0, 5)
                  .mapToObj(age -> age == 0 ? token(-10, "c") : token(-10 - age, "a", "b"))
                  .toList());
      Collections.shuffle(tokens, random);
      List<Supplier<User>> logins = tokens.stream().map(this::attempt).toList();
      if (round % 2 == 0) {
        logins.forEach(Supplier::get);
      } else {
        Node.atOnce(logins);
      }
      assertEquals(List.of("c"), logIn(ExternalUser.of("idp", "id-" + name, name)).roleIds());
    }
  }

  @Test
  public void withinOneSecondWhatWasTakenAwayIsNotGivenBack() throws LoginRefusedException {
    logIn(token(-5, "a"));
    assertEquals(List.of("a", "b"), logIn(token(-5, "a", "b")).roleIds());
    assertEquals(List.of("a"), logIn(token(-5, "a")).roleIds());
    assertEquals(List.of("a"), logIn(token(-5, "a", "b")).roleIds());
    assertEquals(List.of(), logIn(token(-5, "b")).roleIds());
    assertEquals(List.of("b"), logIn(token(-4, "b")).roleIds());
  }

  @Test
  public void whatAnotherWriterDidLaterStandsUntilANewerToken() throws LoginRefusedException {
    setRoles(logIn(token(-300, "a")), "b");
    assertEquals(List.of("b"), logIn(token(-300, "a")).roleIds());
    assertEquals(List.of("b"), logIn(token(-100, "a")).roleIds());
    assertEquals(List.of("a"), logIn(token(600, "a")).roleIds());
  }

  @Test
  public void aProvidersFastClockDoesNotLetAUsedTokenBackIn() throws LoginRefusedException {
    setRoles(logIn(token(600, "a")));
    assertEquals(List.of(), logIn(token(600, "a")).roleIds());
  }

  @Test
  public void aRoleThatSqlTookAwayStaysAway() throws LoginRefusedException {
    String id = logIn(token(-300, "a")).id();
    node.database().execute("DELETE FROM t_user_role WHERE c_userid = '" + id + "'");
    store.refresh();
    assertEquals(List.of(), logIn(token(-300, "a")).roleIds());
  }

  @Test
  public void anOlderTokenDoesNotBringADeletedAccountBack() throws LoginRefusedException {
    String id = logIn(token(-300, "a")).id();
    store.run(transaction -> transaction.removeAccount(id));
    String reason =
        assertThrows(LoginRefusedException.class, () -> logIn(token(-200, "a"))).getMessage();
    assertTrue(reason, reason.contains("older"));
    assertEquals(List.of("a"), logIn(token(600, "a")).roleIds());
  }

  private void setRoles(User user, String... roles) {
    store.run(
        transaction ->
            transaction.putAccount(
                LinkOrder.withLinks(
                    transaction.before().directory().account(user.id()),
                    user.groupIds(),
                    List.of(roles))));
  }

  private ExternalUser token(int seconds, String... roles) {
    return ExternalUser.of("idp", "id-" + name, name)
        .withRoleIds(List.of(roles))
        .withStatedAt(now.plusSeconds(seconds));
  }

  /** An older token that loses the race to create the account is refused. */
  private Supplier<User> attempt(ExternalUser profile) {
    return () -> {
      try {
        return logIn(profile);
      } catch (LoginRefusedException e) {
        assertTrue(e.getMessage(), e.getMessage().contains("older"));
        return null;
      }
    };
  }

  private User logIn(ExternalUser profile) throws LoginRefusedException {
    String id = new Provisioner(store).provision(profile);
    return store.snapshot().directory().account(id).user();
  }
}
