package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.findings;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.user;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Assume;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Servers that are set up in ways that would break a promise. */
public class SetupTest {
  @Rule public final SharedStores stores = new SharedStores();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aTableWithoutTransactionsIsNamedWithAMendThatWorks() {
    for (TestDatabases kind : List.of(TestDatabases.MARIADB, TestDatabases.MYSQL)) {
      TestStore node = started(kind);
      node.database().execute("ALTER TABLE t_funclist DROP PRIMARY KEY, ENGINE = MyISAM");
      assertNamedAndMended(node, "NO_TRANSACTIONS t_funclist");
    }
  }

  @Test
  public void anUnloggedTableAndAPublishedOneWithoutAKeyAreNamedWithMendsThatWork() {
    TestStore node = started(TestDatabases.POSTGRESQL);
    node.database().execute("ALTER TABLE t_user SET UNLOGGED");
    assertNamedAndMended(node, "UNLOGGED_TABLE t_user");

    node.database().execute("CREATE PUBLICATION everything FOR ALL TABLES");
    node.store().run(edit -> edit.putAccount(user("analyst", "ADMINS")));
    node.store().run(edit -> edit.removeAccount("analyst"));
    node.database().execute("ALTER TABLE t_user_role DROP COLUMN c_rowid");
    assertNamedAndMended(node, "NO_PRIMARY_KEY t_user_role");
    node.store().run(edit -> edit.putRole(role("accepted")));
  }

  @Test
  public void ourCommitsAreSynchronousThoughTheDatabaseSaysOtherwise() {
    TestStore node = started(TestDatabases.POSTGRESQL);
    node.stop();
    node.database()
        .execute(
            "ALTER TABLE t_role ADD c_commit TEXT DEFAULT current_setting('synchronous_commit')",
            "ALTER DATABASE " + node.database().name() + " SET synchronous_commit = off");
    node.store().run(edit -> edit.putRole(role("durable")));
    assertEquals(
        List.of("on"),
        node.database().query("SELECT c_commit FROM t_role WHERE c_roleid = 'durable'"));
  }

  @Test
  public void rowSecurityThatAppliesToOurAccountIsNamed() {
    TestStore node = started(TestDatabases.POSTGRESQL);
    String name = node.database().name();
    node.database()
        .execute(
            "CREATE USER " + name + " PASSWORD 'plain'",
            "GRANT ALL ON ALL TABLES IN SCHEMA public TO " + name,
            "ALTER TABLE t_group_role ENABLE ROW LEVEL SECURITY");
    node.stop();
    try {
      assertNamedAndMended(
          node.with("db.user", name).with("db.password", "plain"), "ROW_SECURITY t_group_role");
    } finally {
      node.stop();
      node.database().execute("DROP OWNED BY " + name, "DROP USER " + name);
    }
  }

  @Test
  public void triggersWhoseDefinerIsGoneAreNamedOrCreatedAgain() {
    for (TestDatabases kind : List.of(TestDatabases.MARIADB, TestDatabases.MYSQL)) {
      TestStore node = stores.on(kind);
      TestDatabase database = node.database();
      String account = database.name() + "@'127.0.0.1'";
      database.executeEach(
          "CREATE USER " + account + " IDENTIFIED BY 'old'", "GRANT ALL ON *.* TO " + account);
      TestStore old = node.newNode().with("db.user", database.name()).with("db.password", "old");
      old.store();
      old.stop();
      assertEquals(List.of(), findings(node));
      TestStore passive = node.newNode().with("db.triggers", "false");
      database.executeEach("DROP USER " + account);

      assertEquals(List.of("BROKEN_TRIGGERS gh_inbox"), findings(passive));
      assertEquals(List.of(), findings(node));
      database.execute(insertUser("by-job"));
      eventually(() -> directory(node).account("by-job") != null);
      assertEquals(List.of(), findings(passive));
    }
  }

  @Test
  public void whereTheBinaryLogForbidsTriggersTheDoctorSaysSo() {
    TestStore node = stores.on(TestDatabases.MYSQL);
    String name = node.database().name();
    String account = name + "@'127.0.0.1'";
    node.database()
        .executeEach(
            "CREATE USER " + account + " IDENTIFIED BY 'plain'",
            "GRANT ALL ON " + name + ".* TO " + account);
    try {
      node.with("db.user", name).with("db.password", "plain");
      assertEquals(List.of("NO_TRIGGERS gh_inbox"), findings(node));
      assertTrue(node.store().inspect().get(0).problem().contains("binary logging is enabled"));
    } finally {
      node.stop();
      node.database().executeEach("DROP USER " + account);
    }
  }

  @Test
  public void behindAPoolerInTransactionModeNodesWorkAndJobsAreStillAnnounced() throws Exception {
    String program = System.getenv("GATEHOUSE_TEST_PGBOUNCER");
    Assume.assumeTrue("Skipped: GATEHOUSE_TEST_PGBOUNCER is not set", program != null);
    TestStore node = stores.on(TestDatabases.POSTGRESQL).with("db.reconcile-interval", "1h");
    TestDatabase direct = node.database();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Process pooler = pgBouncer(program, direct, port);
    try {
      String url = direct.url().replace(direct.address(), "127.0.0.1:" + port);
      TestDatabase job =
          new TestDatabase(
              direct.kind(), "", url + "?prepareThreshold=0", direct.user(), "", () -> {});
      await().ignoreExceptions().until(() -> job.query("SELECT 1").size() == 1);
      List<TestStore> nodes = List.of(node.with("db.url", url), node.newNode());
      nodes.forEach(TestStore::store);
      for (int i = 0; i < 20; i++) {
        String id = "u" + i;
        nodes.get(i % 2).store().run(edit -> edit.putAccount(user(id)));
        job.execute("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = '" + id + "'");
      }
      for (TestStore each : nodes) {
        eventually(
            () ->
                directory(each).accounts().stream()
                        .filter(account -> !account.user().enabled())
                        .count()
                    == 20);
        assertEquals(List.of(), findings(each));
      }
      nodes.forEach(TestStore::stop);
    } finally {
      pooler.destroy();
      pooler.waitFor();
    }
  }

  private Process pgBouncer(String program, TestDatabase database, int port) throws IOException {
    String[] address = database.address().split(":", 2);
    Path config = folder.newFile().toPath();
    Files.writeString(
        config,
        """
        [databases]
        %s = host=%s port=%s user=%s password=%s
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        ignore_startup_parameters = extra_float_digits
        %s
        """
            .formatted(
                database.name(),
                address[0],
                address[1],
                database.user(),
                database.password(),
                port,
                System.getProperty("user.name").equals("root") ? "user = postgres" : ""));
    return new ProcessBuilder(program, config.toString())
        .redirectErrorStream(true)
        .redirectOutput(folder.newFile())
        .start();
  }

  private TestStore started(TestDatabases kind) {
    TestStore node = stores.on(kind);
    assertEquals(List.of(), findings(node));
    return node;
  }

  private static void assertNamedAndMended(TestStore node, String finding) {
    assertEquals(List.of(finding), findings(node));
    node.database().execute(node.store().inspect().get(0).mend());
    assertEquals(List.of(), findings(node));
  }
}
