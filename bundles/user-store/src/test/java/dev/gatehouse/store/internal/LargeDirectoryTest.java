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

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.changes.GracePeriod;
import dev.gatehouse.store.internal.changes.ReconcileSchedule;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseSettings;
import dev.gatehouse.store.internal.db.DriverFolder;
import dev.gatehouse.store.internal.state.StoredAudit;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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

  private static final String OTHER_SESSIONS =
      "SELECT 1 FROM pg_stat_activity WHERE datname = current_database()"
          + " AND backend_type = 'client backend' AND pid <> pg_backend_pid()";

  private static final String UPDATES = "SELECT pg_stat_get_tuples_updated('t_user'::regclass)";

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
  public void revocationsPassALargeCommitThatStaysWholeAndNothingGainedPassesIt() throws Exception {
    AtomicBoolean returned = new AtomicBoolean();
    node.tokens().add(token("passing", Token.Kind.SERVICE, "u0023", null));
    assertNotNull(node.tokens().find("hash-passing"));
    database.execute("UPDATE t_user SET c_userpwd = 'old' WHERE c_userid = 'u0027'");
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
        awaitTheReadingOfTheLargeCommit();
      }
      database.execute(
          "UPDATE t_user_role SET c_roleid = 'extra' WHERE c_userid = 'u0021'",
          "UPDATE t_user SET c_userpwd = 'new' WHERE c_userid = 'u0027'",
          "DELETE FROM t_user WHERE c_userid = 'u0022'");
      node.tokens().remove("passing");

      eventually(() -> !directory(node).principal("u0022").active());
      assertTrue(directory(node).principal("u0021").changing());
      assertFalse(directory(node).principal("u0023").changing());
      assertFalse(
          node.store().snapshot().pending().directory().principal("u0021").hasRole("staff"));
      assertEquals(Set.of("staff"), directory(node).principal("u0021").roleIds());
      assertFalse(directory(node).principal("u0021").hasRole("extra"));
      assertNull("A replaced password ends", directory(node).account("u0027").password());
      assertNull(node.tokens().find("hash-passing"));
      assertTrue(directory(node).principal("u0020").enabled());
      assertNull(directory(node).account("u0021").user().alias());

      database.execute("DELETE FROM t_user WHERE c_userid = 'u0024'");
      eventually(() -> !directory(node).principal("u0024").active());
      database.execute(
          "INSERT INTO t_user (c_userid, c_username, c_isenabled) VALUES ('u0024', 'heir', '1')");
      disableBehindLargeCommits("u0025");
      assertFalse(
          "Another name must not bring a removed user back",
          directory(node).principal("u0024").enabled());

      database.execute(secondLargeCommit());
      disableBehindLargeCommits("u0026");
      assertTrue(directory(node).principal("u9999").hasRole("staff"));
      assertFalse(directory(node).principal("u0025").enabled());
      Store store = node.store();
      store.listen(
          (before, after, ids) -> {
            Principal removed = store.snapshot().directory().principal("u0022");
            if (removed != null && removed.enabled()) {
              returned.set(true);
            }
          });
    }
    eventually(() -> directory(node).principal("u0021").hasRole("extra"));
    eventually(() -> !directory(node).principal("u0021").changing());
    assertNull(directory(node).account("u0022"));
    assertFalse(directory(node).principal("u0020").enabled());
    eventually(() -> directory(node).principal("u9999").hasRole("extra"));
    eventually(() -> directory(node).idsNamed(EntryKind.USER, "heir").contains("u0024"));
    assertFalse("The large commit, being older, must not undo the revocation", returned.get());
    eventually(() -> audited() >= 10_000);
    assertEquals(1, audited("u0500"));
  }

  @Test
  public void aViewInThePlaceOfATableIsFollowed() {
    database.executeEach(
        "ALTER TABLE t_user_role RENAME TO hr_roles",
        "CREATE VIEW t_user_role AS SELECT c_userid, c_roleid FROM hr_roles");
    try {
      // The first few are found by the reconciliations that a replaced table brings on.
      for (String id : List.of("u0040", "u0041", "u0042", "u0043")) {
        unannounced("UPDATE hr_roles SET c_roleid = 'extra' WHERE c_userid = '" + id + "'");
        eventually(() -> !directory(node).principal(id).hasRole("staff"));
      }
    } finally {
      // A running node would still be rereading the tables when the next test begins.
      node.stop();
      database.executeEach("DROP VIEW t_user_role", "ALTER TABLE hr_roles RENAME TO t_user_role");
    }
  }

  @Test
  public void onlyPostgreSqlSkipsReconciliationsWhileItCountsNoWriteAndAtMostNineInARow() {
    StoredAudit audit = (StoredAudit) node.audit();
    node.stop();
    boolean counts = kind == TestDatabases.POSTGRESQL;
    // A session hands in its counts when it ends.
    eventually(() -> !counts || database.query(OTHER_SESSIONS).isEmpty());
    try (DriverFolder drivers = new DriverFolder(node.host().home().resolve("drivers"));
        Database pool = new Database(DatabaseSettings.of(node.host()), drivers, (c, e) -> {})) {
      ChangeFollower follower =
          new ChangeFollower(pool, () -> true, new GracePeriod(pool, audit, Duration.ofDays(1)));
      ReconcileSchedule schedule = new ReconcileSchedule(pool, follower, () -> {});
      follower.catchUp();
      Predicate<String> enabled = id -> follower.image().directory().principal(id).enabled();
      IntConsumer pass =
          intervals -> IntStream.range(0, 6 * intervals).forEach(i -> schedule.tick());

      unannounced(counts ? "SET track_counts = off" : "DO 0", disable("u0050"));
      pass.accept(counts ? 9 : 0);
      assertTrue(enabled.test("u0050"));
      pass.accept(1);
      assertFalse(enabled.test("u0050"));

      List<String> before = counts ? database.query(UPDATES) : List.of();
      unannounced(disable("u0051"));
      eventually(() -> !counts || !database.query(UPDATES).equals(before));
      pass.accept(1);
      assertFalse(enabled.test("u0051"));
    }
  }

  private static String disable(String id) {
    return "UPDATE t_user SET c_isenabled = '0' WHERE c_userid = '" + id + "'";
  }

  /** Repeats the change, since one that a node finds together with a large commit may wait. */
  private void disableBehindLargeCommits(String id) {
    eventually(
        () -> {
          database.execute(disable(id));
          return !directory(node).principal(id).enabled();
        });
  }

  /** On PostgreSQL with a savepoint for each row, as a loop that catches errors has. */
  private String secondLargeCommit() {
    String move = "UPDATE t_user_role SET c_roleid = 'extra' WHERE c_userid ";
    return kind == TestDatabases.POSTGRESQL
        ? "DO $$ BEGIN FOR n IN 8500..9999 LOOP BEGIN "
            + (move
                + "= 'u' || n; EXCEPTION WHEN unique_violation THEN NULL; END; END LOOP; END $$")
        : move + "BETWEEN 'u8500' AND 'u9999'";
  }

  /** Only PostgreSQL can tell transactions apart that a node finds together. */
  private void awaitTheReadingOfTheLargeCommit() {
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
