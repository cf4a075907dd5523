package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Jobs that write straight into the tables of a server, which the triggers announce. */
@RunWith(Parameterized.class)
public class OutsideSqlTest {
  @ClassRule public static final SharedStores STORES = new SharedStores();

  @Parameterized.Parameter public TestDatabases kind;

  private TestStore node;
  private TestDatabase database;

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.andMySql(TestDatabases.servers());
  }

  @Before
  public void open() {
    node = STORES.on(kind).with("db.reconcile-interval", "1h").with("db.timeout", "2m");
    node.store();
    database = node.database();
  }

  @Test
  public void theScriptInTheManualLoadsAUserAndCanRunAgain() throws IOException {
    Matcher script =
        Pattern.compile("```sql\n(-- Nightly.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../../docs/reference/database.md")));
    assertTrue(script.find());
    String[] statements = script.group(1).strip().split(";\\s*");
    database.execute(
        "CREATE TABLE hr_staff (staff_no VARCHAR(20), login VARCHAR(50), department VARCHAR(20))",
        "INSERT INTO hr_staff VALUES ('1001', 'analyst', 'finance'), ('1002', 'auditor', 'finance')");
    database.execute(statements);
    eventually(() -> directory(node).account("hr-1002") != null);
    assertTrue(directory(node).principal("hr-1002").hasRole("hr-staff"));
    database.execute(
        "DELETE FROM hr_staff WHERE staff_no = '1002'", "UPDATE hr_staff SET department = 'sales'");
    database.execute(statements);
    eventually(() -> !directory(node).principal("hr-1002").active());
    assertEquals(List.of("hr-sales"), directory(node).account("hr-1001").user().groupIds());
    assertTrue(directory(node).principal("hr-1001").active());
  }

  @Test
  public void aTransactionThatCommitsLongAfterLaterOnesIsNotMissed() throws SQLException {
    try (Connection slow = database.connect();
        Statement statement = slow.createStatement()) {
      slow.setAutoCommit(false);
      try (Connection earlier = database.connect();
          Statement bulk = earlier.createStatement()) {
        earlier.setAutoCommit(false);
        for (int i = 0; i < 120; i++) {
          bulk.execute(insertUser("early-" + i));
        }
        statement.execute(insertUser("late"));
        earlier.commit();
      }
      database.execute(insertUser("prompt"));
      eventually(() -> directory(node).account("prompt") != null);
      eventually(() -> database.query("SELECT c_seq FROM gh_inbox").isEmpty());
      node.persistence().purge(Instant.now());
      node.persistence().purge(Instant.now());
      assertNull(directory(node).account("late"));
      slow.commit();
    }
    eventually(() -> directory(node).account("late") != null);
  }

  @Test
  public void noSnapshotShowsHalfOfATransaction() throws Exception {
    node.store()
        .run(
            edit ->
                List.of("left", "right")
                    .forEach(id -> edit.putAccount(user(id, "0", List.of(), List.of()))));
    List<String> torn = new CopyOnWriteArrayList<>();
    node.store()
        .listen(
            (before, after, ids) -> {
              String alias = after.directory().account("left").user().alias();
              Role role = after.directory().role("step-" + alias);
              if (!alias.equals(after.directory().account("right").user().alias())
                  || (role == null && !alias.equals("0"))) {
                torn.add(alias);
              }
            });
    CompletableFuture<Void> job =
        CompletableFuture.runAsync(
            () -> {
              for (int step = 1; step <= 25; step++) {
                database.execute(
                    "UPDATE t_user SET c_useralias = '" + step + "' WHERE c_userid = 'left'",
                    "INSERT INTO t_role (c_roleid) VALUES ('step-" + step + "')",
                    "UPDATE t_user SET c_useralias = '" + step + "' WHERE c_userid = 'right'");
              }
            });
    while (!job.isDone()) {
      node.store().catchUp();
    }
    job.get();
    eventually(() -> directory(node).role("step-25") != null);
    assertEquals(List.of(), torn);
  }

  @Test
  public void aRevocationDoesNotWaitForALongWrite() {
    node.store().run(edit -> edit.putAccount(user("revoked", "ADMINS")));
    node.store()
        .run(
            edit -> {
              edit.putAccount(user("imported"));
              database.execute("DELETE FROM t_user_role WHERE c_userid = 'revoked'");
              eventually(() -> !directory(node).principal("revoked").admin());
            });
    assertNotNull(directory(node).account("imported"));
    assertFalse(directory(node).principal("revoked").admin());
  }

  @Test
  public void aReloadInOneTransactionLosesNothing() {
    giveGrantAndToken("reloaded");
    database.execute("DELETE FROM t_user WHERE c_userid = 'reloaded'", insertUser("reloaded"));
    eventually(() -> directory(node).account("reloaded").password() == null);
    node.store().refresh();
    assertEquals(1, resource(node, "reloaded").grants().size());
    assertEquals(
        List.of("reloaded"), database.query("SELECT c_id FROM gh_token WHERE c_id = 'reloaded'"));
  }

  @Test
  public void aTruncateThatCommitsIsObeyedWithoutAReconciliationAndItsReloadLosesNothing() {
    List.of("stays", "leaves").forEach(this::giveGrantAndToken);
    database.executeEach("CREATE TABLE staying AS SELECT * FROM t_user WHERE c_userid <> 'leaves'");
    String reload = "INSERT INTO t_user SELECT * FROM staying";
    database.executeEach("TRUNCATE t_user", reload);
    eventually(() -> directory(node).account("leaves") == null);
    database.executeEach("TRUNCATE t_user");
    eventually(() -> directory(node).account("stays") == null);
    database.executeEach(reload);
    eventually(() -> directory(node).account("stays") != null);
    assertEquals(1, resource(node, "stays").grants().size());
    assertNotNull(node.tokens().find("hash-stays"));
  }

  @Test
  public void anotherNameWithinOneTransactionIsARenamingWhereTriggersCanTell() {
    giveGrantAndToken("married");
    database.execute(
        "CREATE TABLE renamed AS SELECT * FROM t_user",
        "UPDATE renamed SET c_username = 'spouse' WHERE c_userid = 'married'");
    database.execute(
        kind == TestDatabases.POSTGRESQL ? "TRUNCATE t_user" : "DELETE FROM t_user",
        "INSERT INTO t_user SELECT * FROM renamed");
    eventually(() -> directory(node).idsNamed(EntryKind.USER, "spouse").contains("married"));
    assertEquals(kind == TestDatabases.MYSQL ? 0 : 1, resource(node, "married").grants().size());
  }

  @Test
  public void aTruncateAndReloadInOneTransactionIsNeverSeenEmpty() throws Exception {
    giveGrantAndToken("truncated");
    String empty = kind == TestDatabases.POSTGRESQL ? "TRUNCATE t_user" : "DELETE FROM t_user";
    database.execute("CREATE TABLE users_copy AS SELECT * FROM t_user");
    CompletableFuture<Void> job =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 15; i++) {
                database.execute(empty, "INSERT INTO t_user SELECT * FROM users_copy");
              }
            });
    while (!job.isDone()) {
      node.store().catchUp();
      assertNotNull(directory(node).account("truncated"));
    }
    job.get();
    node.store().refresh();
    assertEquals(1, resource(node, "truncated").grants().size());
  }

  @Test
  public void anAccountWithRightsOnTheEightTablesAloneIsObeyed() throws SQLException {
    boolean postgreSql = kind == TestDatabases.POSTGRESQL;
    String account = database.name() + (postgreSql ? "" : "@'127.0.0.1'");
    database.execute(
        "CREATE USER " + account + (postgreSql ? " PASSWORD 'etl'" : " IDENTIFIED BY 'etl'"));
    try {
      for (MirroredTable table : MirroredTable.DIRECTORY) {
        database.execute(
            "GRANT SELECT, INSERT, UPDATE, DELETE ON " + table.sqlName() + " TO " + account);
      }
      new TestDatabase(kind, database.name(), database.url(), database.name(), "etl", () -> {})
          .execute(
              insertUser("by-etl"),
              "DELETE FROM t_user WHERE c_userid = 'by-etl'",
              insertUser("by-etl"));
      eventually(() -> directory(node).account("by-etl") != null);
    } finally {
      if (postgreSql) {
        database.execute("DROP OWNED BY " + account);
      }
      database.execute("DROP USER " + account);
    }
  }

  @Test
  public void aJobThatWaitsInTheMiddleOfAStatementHoldsNobodyUp() throws Exception {
    try (Connection blocker = database.connect();
        Statement statement = blocker.createStatement()) {
      blocker.setAutoCommit(false);
      statement.execute(insertUser("contested"));
      CompletableFuture<Void> job =
          CompletableFuture.runAsync(
              () ->
                  database.execute(
                      "INSERT INTO t_user (c_userid) SELECT 'waiting' UNION ALL SELECT 'contested'"));
      eventually(
          () ->
              !database
                  .query(
                      kind == TestDatabases.POSTGRESQL
                          ? "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()"
                          : "SELECT 1 FROM information_schema.processlist WHERE db = DATABASE() AND time >= 1 AND info LIKE 'INSERT%'")
                  .isEmpty());
      statement.execute(insertUser("second"));
      node.store().run(edit -> edit.putAccount(user("unhindered")));
      blocker.rollback();
      job.get();
    }
    eventually(() -> directory(node).account("waiting") != null);
  }

  @Test
  public void whileNothingChangesTheTablesAreNotRead() throws SQLException {
    node.store().refresh();
    try (Connection job = database.connect();
        Statement statement = job.createStatement()) {
      job.setAutoCommit(false);
      statement.execute(
          switch (kind) {
            case POSTGRESQL -> "LOCK TABLE t_user";
            // MySQL would lock the triggers' inbox with t_user. This table is read whenever that
            // is.
            case MYSQL -> "LOCK TABLES gh_holder WRITE";
            default -> "LOCK TABLES t_user WRITE";
          });
      // A write begins by catching up, which could not end if it read the locked table.
      node.store().run(edit -> edit.putResource(report("while-locked", null)));
      assertNotNull(resource(node, "while-locked"));
    }
  }

  @Test
  public void revocationsAreObeyedWhileAnotherNodeIsFrozenInTheChangeLog() throws SQLException {
    node.store().run(edit -> List.of("one", "two").forEach(id -> edit.putAccount(user(id))));
    try (Connection frozen = database.connect();
        Statement statement = frozen.createStatement()) {
      frozen.setAutoCommit(false);
      statement.execute("UPDATE gh_counter SET c_value = c_value + 1 WHERE c_name = 'RELAY'");
      for (String id : List.of("one", "two")) {
        database.execute("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = '" + id + "'");
        eventually(() -> !directory(node).principal(id).enabled());
      }
    }
  }

  @Test
  public void aMissingTriggerIsReportedAndCreatedAgainAtTheNextStart() {
    database.execute(
        kind == TestDatabases.POSTGRESQL
            ? "ALTER TABLE t_role DISABLE TRIGGER gh_t_role"
            : "DROP TRIGGER gh_t_role_insert");
    assertTrue(node.store().inspect().stream().anyMatch(each -> each.code().equals("NO_TRIGGERS")));
    node.stop();
    assertTrue(
        node.store().inspect().stream().noneMatch(each -> each.code().equals("NO_TRIGGERS")));
    database.execute("INSERT INTO t_role (c_roleid) VALUES ('announced')");
    eventually(() -> directory(node).role("announced") != null);
  }

  private void giveGrantAndToken(String id) {
    node.store()
        .run(
            edit -> {
              edit.putAccount(user(id));
              edit.putOrigin(new Origin(EntryKind.USER, id, "hr", id, false));
              edit.putResource(report(id, id, read(Grantee.USER, id)));
            });
    node.tokens().add(token(id, Token.Kind.SERVICE, id, null));
  }
}
