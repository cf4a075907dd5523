package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.token;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** With just so many users that they are reconciled by digests, and can change in bulk. */
@RunWith(Parameterized.class)
public class LargeDirectoryTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  private static final String DIGIT =
      "(SELECT 0 n UNION SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4 UNION SELECT 5"
          + " UNION SELECT 6 UNION SELECT 7 UNION SELECT 8 UNION SELECT 9)";

  @Parameterized.Parameter public TestDatabases kind;

  private TestStore node;
  private TestDatabase database;

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.andMySql(TestDatabases.servers());
  }

  @Before
  public void fill() {
    node = STORES.on(kind).with("db.reconcile-interval", "300ms").with("db.timeout", "2m");
    database = node.database();
    if (directory(node).role("staff") == null) {
      node.store().run(edit -> List.of("staff", "extra").forEach(id -> edit.putRole(role(id))));
      node.stop();
      unannounced(
          "INSERT INTO t_user (c_userid, c_username, c_isenabled)"
              + " SELECT CONCAT(p.n, a.n, b.n, c.n, d.n), CONCAT(p.n, a.n, b.n, c.n, d.n), '1'"
              + " FROM (SELECT 'u' n) p, %s a, %<s b, %<s c, %<s d".formatted(DIGIT),
          "INSERT INTO t_user_role (c_userid, c_roleid)"
              + " SELECT c_userid, 'staff' FROM t_user WHERE c_userid LIKE 'u%'",
          insertUser("spare-1"),
          insertUser("spare-2"),
          "DELETE FROM gh_baseline");
      node.store();
    }
  }

  @Test
  public void eachKindOfUnannouncedChangeReachesMemory() {
    unannounced("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'u0001'");
    eventually(() -> !directory(node).principal("u0001").enabled());
    unannounced("DELETE FROM t_user_role WHERE c_userid = 'u0002'");
    eventually(() -> !directory(node).principal("u0002").hasRole("staff"));
    unannounced(
        "INSERT INTO t_group_user (c_id, c_userid, c_groupid) VALUES ('1', 'u0003', 'DEPARTMENT')");
    eventually(() -> directory(node).memberIds("DEPARTMENT").contains("u0003"));
    unannounced("UPDATE t_role SET c_rolealias = 'Staff' WHERE c_roleid = 'staff'");
    eventually(() -> "Staff".equals(directory(node).role("staff").alias()));
    unannounced("DELETE FROM t_user WHERE c_userid = 'u0004'", insertUser("instead"));
    eventually(() -> directory(node).account("u0004") == null);
    assertNotNull(directory(node).account("instead"));
  }

  @Test
  public void columnsThatTradeTheirNamesAreReadAgain() {
    unannounced(
        "UPDATE t_user SET c_defaultgrp = 'traded' WHERE c_userid = 'u0030'", insertUser("sign"));
    eventually(() -> directory(node).account("sign") != null);
    database.execute(
        "ALTER TABLE t_user RENAME COLUMN c_userdesc TO c_former",
        "ALTER TABLE t_user RENAME COLUMN c_defaultgrp TO c_userdesc");
    eventually(() -> "traded".equals(directory(node).account("u0030").user().description()));
  }

  @Test
  public void aWriteThatSqlUndoesWithoutATraceIsUndoneInMemory() {
    node.store()
        .run(
            edit ->
                edit.putAccount(
                    LinkOrder.withLinks(
                        directory(node).account("u0010"), List.of(), List.of("extra", "staff"))));
    unannounced("DELETE FROM t_user_role WHERE c_userid = 'u0010' AND c_roleid = 'extra'");
    eventually(() -> !directory(node).principal("u0010").hasRole("extra"));
  }

  @Test
  public void revocationsPassABulkChangeThatStaysWholeAndNothingGainedPassesIt() throws Exception {
    AtomicBoolean returned = new AtomicBoolean();
    node.tokens().add(token("passing", Token.Kind.SERVICE, "u0023", null));
    assertNotNull(node.tokens().find("hash-passing"));
    node.store().catchUp();
    try (Connection job = database.connect();
        Statement statement = job.createStatement()) {
      // Reading announced users starts with this table, so the large commit stays unread.
      job.setAutoCommit(false);
      statement.execute(
          kind == TestDatabases.POSTGRESQL
              ? "LOCK TABLE gh_holder"
              : "LOCK TABLES gh_holder WRITE");
      database.execute(
          "UPDATE t_user SET c_useralias = 'bulk'",
          "UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'u0020'");
      if (kind != TestDatabases.POSTGRESQL) {
        awaitTheReadingOfTheBulkChange();
      }
      database.execute(
          "UPDATE t_user_role SET c_roleid = 'extra' WHERE c_userid = 'u0021'",
          "DELETE FROM t_user WHERE c_userid = 'u0022'");
      node.tokens().remove("passing");

      eventually(() -> directory(node).account("u0022") == null);
      assertFalse(directory(node).principal("u0021").hasRole("staff"));
      assertFalse(directory(node).principal("u0021").hasRole("extra"));
      assertNull(node.tokens().find("hash-passing"));
      assertTrue(directory(node).principal("u0020").enabled());
      assertNull(directory(node).account("u0021").user().alias());
      node.store()
          .listen(
              (before, after, ids) -> {
                if (directory(node).account("u0022") != null) {
                  returned.set(true);
                }
              });
    }
    eventually(() -> directory(node).principal("u0021").hasRole("extra"));
    assertFalse(directory(node).principal("u0020").enabled());
    assertFalse("The large commit, being older, must not undo the revocation", returned.get());
    eventually(() -> audited() >= 10_000);
    assertEquals(1, audited("u0500"));
  }

  /** Only PostgreSQL can tell transactions apart that a node finds together. */
  private void awaitTheReadingOfTheBulkChange() {
    eventually(
        () ->
            !database
                .query(
                    "SELECT 1 FROM information_schema.processlist WHERE db = DATABASE()"
                        + " AND info LIKE 'SELECT c_topic, c_id, c_name%USER%'")
                .isEmpty());
  }

  private int audited() {
    return audited("u%");
  }

  private int audited(String target) {
    return Integer.parseInt(
        database
            .query("SELECT COUNT(*) FROM gh_audit WHERE c_target LIKE '" + target + "'")
            .get(0));
  }

  /** As replication writes: without firing our triggers. */
  private void unannounced(String... statements) {
    String quiet =
        kind == TestDatabases.POSTGRESQL
            ? "SET session_replication_role = replica"
            : "SET @gatehouse_own = 1";
    database.execute(Stream.concat(Stream.of(quiet), Stream.of(statements)).toArray(String[]::new));
  }
}
