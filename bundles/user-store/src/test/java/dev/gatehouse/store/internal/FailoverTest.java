package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.OwnServer;
import dev.gatehouse.store.testing.Relay;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Real servers that fail, are fenced and take over. */
public class FailoverTest {
  @Rule public final TestStore node = new TestStore().with("db.reconcile-interval", "1h");

  @Test
  public void afterAFailoverToALaggingReplicaNoNodeKeepsWhatWasLostOrRevoked() throws IOException {
    try (OwnServer primary = new OwnServer(TestDatabases.POSTGRESQL);
        OwnServer replica = primary.standby();
        Relay slow = new Relay(primary.database().url());
        Relay slower = new Relay(replica.database().url())) {
      connect(primary.urlWith(replica), primary);
      node.store()
          .run(edit -> edit.putResource(report("sales", null, read(Grantee.ROLE, "ADMINS"))));
      String relays =
          slow.url().replaceFirst("/postgres$", "," + slower.url().split("/", 4)[2] + "/postgres");
      TestStore late = node.newNode().with("db.url", relays);
      eventually(
          () ->
              replica.database().query("SELECT 1 FROM pg_class WHERE relname = 'gh_grant'").size()
                      == 1
                  && replica.database().query("SELECT 1 FROM gh_grant").size() == 1);
      replica.stop();
      late.store().run(edit -> edit.putResource(report("lost", null)));
      late.tokens().add(token("lost", Token.Kind.SERVICE, "admin", null));

      slow.set(Relay.Mode.REFUSE);
      slower.set(Relay.Mode.REFUSE);
      primary.stop();
      replica.start();
      eventually(() -> String.valueOf(node.health().problem()).contains("read-only"));
      replica.database().query("SELECT pg_promote()");
      eventually(() -> node.health().problem() == null);
      // Enough writes to pass the number at which the late node stands.
      for (String id : List.of("sales", "a", "b", "c")) {
        node.store().run(edit -> edit.putResource(report(id, null)));
      }
      slower.set(Relay.Mode.PASS);

      eventually(() -> resource(late, "c") != null);
      assertEquals(List.of(), resource(late, "sales").grants());
      assertNull(resource(late, "lost"));
      assertNull(late.tokens().find("hash-lost"));
      assertEquals(contents(node), contents(late));
      late.stop();
      node.stop();
    }
  }

  @Test
  public void aFencedPostgreSqlIsLeftForTheNewPrimary() throws IOException {
    try (OwnServer old = new OwnServer(TestDatabases.POSTGRESQL);
        OwnServer next = old.standby()) {
      connect(old.urlWith(next), old);
      node.store().run(edit -> edit.putAccount(user("analyst")));
      String written = old.database().query("SELECT pg_current_wal_lsn()").get(0);
      eventually(
          () ->
              next.database()
                  .query("SELECT pg_last_wal_replay_lsn() >= '" + written + "'")
                  .contains("t"));
      old.database()
          .executeEach(
              "ALTER SYSTEM SET default_transaction_read_only = on", "SELECT pg_reload_conf()");
      assertUnreadyButAnswering();

      next.database()
          .executeEach(
              "SELECT pg_promote()",
              "UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'analyst'");
      eventually(() -> !directory(node).principal("analyst").enabled());
      assertWritesTo(next);
    }
  }

  @Test
  public void aReadOnlyMariaDbIsPassedOverThoughTheDriverWouldTakeIt() throws IOException {
    try (OwnServer server = new OwnServer(TestDatabases.MARIADB);
        TestDatabase other = TestDatabases.MARIADB.create()) {
      server
          .database()
          .executeEach(
              "CREATE DATABASE " + other.name(),
              "CREATE OR REPLACE USER %s@'%%' IDENTIFIED BY '%s'".formatted(other.name(), "both"),
              "GRANT ALL ON %s.* TO %<s@'%%'".formatted(other.name()));
      other.executeEach(
          "CREATE USER %s@'%%' IDENTIFIED BY 'both'".formatted(other.name()),
          "GRANT ALL ON %s.* TO %<s@'%%'".formatted(other.name()));
      try {
        String first = other.url().replace(other.address(), server.database().address());
        node.with("db.user", other.name()).with("db.password", "both").with("db.timeout", "5s");
        node.with("db.url", first).store().run(edit -> edit.putAccount(user("analyst")));
        server.database().executeEach("SET GLOBAL read_only = 1");
        assertUnreadyButAnswering();
        node.stop();
        String why = assertThrows(GatehouseException.class, node::store).getMessage();
        assertTrue(why, why.contains("read-only"));

        node.with(
            "db.url",
            other.url().replace("//", "sequential://" + server.database().address() + ","));
        node.store().run(edit -> edit.putRole(role("accepted")));
        assertEquals(1, other.query("SELECT 1 FROM t_role WHERE c_roleid = 'accepted'").size());
      } finally {
        node.stop();
        other.executeEach("DROP USER " + other.name() + "@'%'");
      }
    }
  }

  private void connect(String url, OwnServer server) {
    node.with("db.url", url).with("db.timeout", "5s");
    node.with("db.user", server.database().user())
        .with("db.password", server.database().password());
  }

  private void assertUnreadyButAnswering() {
    eventually(() -> String.valueOf(node.health().problem()).contains("read-only"));
    assertTrue(node.metrics().scrape().contains("gatehouse_db_up 0"));
    assertTrue(directory(node).principal("analyst").enabled());
    String why =
        assertThrows(
                GatehouseException.class,
                () -> node.store().run(edit -> edit.putRole(role("refused"))))
            .getMessage();
    assertTrue(why, why.contains("read-only"));
  }

  private void assertWritesTo(OwnServer server) {
    assertNull(node.health().problem());
    node.store().run(edit -> edit.putRole(role("accepted")));
    assertEquals(
        1, server.database().query("SELECT 1 FROM t_role WHERE c_roleid = 'accepted'").size());
    node.stop();
  }
}
