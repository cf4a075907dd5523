package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.together;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;

import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.internal.schema.Migrations;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Several nodes on one database. */
@RunWith(Parameterized.class)
public class NodesTest extends OnFreshDatabase {
  public NodesTest(TestDatabases kind) {
    super(kind);
  }

  @Test
  public void nodesThatStartTogetherMigrateOnceAndWriteInTurn() throws Exception {
    List<TestStore> nodes = List.of(node, node.newNode(), node.newNode());
    together(nodes.stream().<Callable<Store>>map(each -> each::store).toList());
    assertEquals(
        IntStream.rangeClosed(1, Migrations.VERSION).mapToObj(String::valueOf).toList(),
        node.database().query("SELECT c_version FROM gh_schema ORDER BY 1"));
    assertEquals(
        List.of("admin|ADMINS"),
        node.database().query("SELECT c_userid, c_roleid FROM t_user_role"));
    assertEquals(List.of(), node.store().inspect());

    together(nodes.stream().<Callable<Boolean>>map(each -> () -> addNumberedRoles(each)).toList());
    for (TestStore each : nodes) {
      eventually(() -> directory(each).roles().size() == 31);
    }
  }

  /** Two writers who started from the same state would pick the same number. */
  private static boolean addNumberedRoles(TestStore node) {
    for (int i = 0; i < 10; i++) {
      node.store()
          .run(edit -> edit.putRole(role("number-" + edit.before().directory().roles().size())));
    }
    return true;
  }

  @Test
  public void withoutTriggersWritesStillSpreadAndSqlIsSeenWhole() {
    node.with("db.triggers", "false").with("db.grace-period", "1ms");
    node.store().run(edit -> edit.putAccount(user("analyst")));
    TestStore other = node.newNode();
    other.store();
    node.database()
        .execute(
            "UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'analyst'",
            insertUser("auditor"));
    node.store().run(edit -> edit.putAccount(user("analyst", "ADMINS")));
    eventually(() -> directory(other).principal("analyst").hasRole("ADMINS"));
    assertFalse(directory(other).principal("analyst").enabled());
    assertNotNull(directory(other).account("auditor"));

    TestStore reconciling = node.newNode().with("db.reconcile-interval", "100ms");
    reconciling.store().run(edit -> edit.putResource(report("sales", "auditor")));
    node.database()
        .execute("TRUNCATE TABLE t_user_role", "DELETE FROM t_user WHERE c_userid = 'auditor'");
    eventually(() -> !directory(other).principal("analyst").hasRole("ADMINS"));
    eventually(() -> report("sales", null).equals(resource(other, "sales")));
  }

  @Test
  public void anAccountThatMayNotCreateTriggersStillWorks() {
    node.with("db.triggers", "false").store();
    String name = node.database().name();
    String account = name + (kind.innoDb() ? "@'127.0.0.1'" : "");
    String tables =
        switch (kind) {
          case POSTGRESQL -> "ALL TABLES IN SCHEMA public";
          case MARIADB, MYSQL -> name + ".*";
          default -> "SCHEMA public";
        };
    node.database()
        .execute(
            "CREATE USER "
                + account
                + (kind.innoDb() ? " IDENTIFIED BY" : " PASSWORD")
                + " 'plain'",
            "GRANT SELECT, INSERT, UPDATE, DELETE ON " + tables + " TO " + account);
    TestStore limited =
        node.newNode()
            .with("db.url", node.database().url().replace(";DB_CLOSE_DELAY=-1", ""))
            .with("db.triggers", "true")
            .with("db.user", name)
            .with("db.password", "plain");
    try {
      limited.store().run(edit -> edit.putRole(role("viewer")));
      eventually(() -> directory(node).role("viewer") != null);
      assertEquals(
          kind == TestDatabases.H2 ? List.of() : List.of("NO_TRIGGERS"),
          limited.store().inspect().stream().map(Finding::code).toList());
    } finally {
      limited.stop();
      if (kind == TestDatabases.POSTGRESQL) {
        node.database().execute("DROP OWNED BY " + account);
      }
      node.database().execute("DROP USER " + account);
    }
  }

  @Test
  public void aWriteTooLargeToListReachesOtherNodes() {
    TestStore other = node.newNode();
    other.store();
    node.store()
        .run(
            edit ->
                IntStream.range(0, 10_001)
                    .forEach(i -> edit.putAccount(user("u" + i, null, List.of(), List.of()))));
    eventually(() -> directory(other).accounts().size() == 10_002);
    assertEquals(contents(node), contents(other));
  }
}
