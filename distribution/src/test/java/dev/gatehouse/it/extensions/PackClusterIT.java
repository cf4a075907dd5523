package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** Two processes on one PostgreSQL database. */
public class PackClusterIT {
  private static HostRule node(String id, TestDatabase database) {
    return new HostRule()
        .setting("node.id", id)
        .setting("db.url", database.url())
        .setting("db.user", database.user())
        .setting("db.password", database.password());
  }

  private static List<String> served(Stage stage, String pack) {
    return stage
        .pack(pack)
        .path("nodes")
        .valueStream()
        .map(n -> n.path("node").asText() + " " + n.path("version").asText())
        .toList();
  }

  /** Shuts everyone out of the test's own database, or lets them in again. */
  private static void setReachable(TestDatabase database, boolean reachable) throws SQLException {
    try (Connection server =
            DriverManager.getConnection(
                System.getenv("GATEHOUSE_TEST_POSTGRESQL_URL"),
                database.user(),
                database.password());
        Statement sql = server.createStatement()) {
      sql.execute("ALTER DATABASE " + database.name() + " ALLOW_CONNECTIONS " + reachable);
      if (!reachable) {
        sql.execute(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = current_user AND datname = '"
                + database.name()
                + "'");
      }
    }
  }

  private static void eachNodeTriesAVersionUnlessItIsForced(Stage one, Stage two) {
    String body =
        "return \"west\".equals(System.getenv(\"GATEHOUSE_NODE_ID\")) ? null : Decision.allow(\"5\");";
    Path jar = one.build(Stage.policy("shared", "5.0.0", body, ""));
    one.upload(jar).expect(201);
    two.awaitError("shared", "failed on every check");
    assertEquals("3.0.0", two.answer());
    one.api().post("/extensions?force=true", jar).expect(201);
    eventually().untilAsserted(() -> assertHas("returned null", two.answer()));
  }

  private static void outlastsAnOutage(TestDatabase database, Stage one, Stage two)
      throws Exception {
    Path next = one.build(SettingsCases.tunable("tunable").version("2.0.0"));
    setReachable(database, false);
    try {
      one.drop(next, "tunable.jar");
      two.upload(next).problem(503, "UNAVAILABLE");
      assertEquals("tuned", one.answer());
      assertEquals("1.0.0", one.pack("tunable").path("version").asText());
    } finally {
      setReachable(database, true);
    }
    eventually().until(() -> two.pack("tunable").path("version").asText().equals("2.0.0"));
  }

  @Test
  public void whatIsDoneThroughOneNodeHoldsOnTheOther() throws Exception {
    try (TestDatabase database = TestDatabases.POSTGRESQL.create();
        HostRule east = node("east", database);
        HostRule west = node("west", database)) {
      Stage one = new Stage(east.start()).seed();
      Stage two = new Stage(west);
      Path first = one.build(Stage.policy("shared", "1.0.0"));
      one.drop(first, "shared.jar");
      one.awaitAnswer("1.0.0");
      one.deploy(Stage.policy("shared", "2.0.0"));
      Files.createDirectories(two.folder());
      two.drop(first, "shared.jar");
      west.start();
      assertEquals("A late joiner's stale copy is no order", "2.0.0", two.answer());

      try (Traffic traffic = new Traffic().ask(1, one::answer)) {
        eventually().until(() -> traffic.hasHeard("2.0.0"));
        two.deploy(Stage.policy("shared", "3.0.0"));
        traffic.assertHeardOnly("2.0.0", "3.0.0");
      }
      eventually()
          .untilAsserted(
              () -> assertEquals(List.of("east 3.0.0", "west 3.0.0"), served(two, "shared")));

      String onlyEast =
          "if (\"west\".equals(System.getenv(\"GATEHOUSE_NODE_ID\"))) throw new Exception(\"not here\");";
      one.deploy(Stage.policy("shared", "4.0.0", Stage.allow("4.0.0"), onlyEast));
      eventually()
          .untilAsserted(
              () -> assertHas("not here", one.pack("shared").at("/nodes/1/error").asText()));
      assertEquals(List.of("east 4.0.0", "west 3.0.0"), served(one, "shared"));
      assertEquals("3.0.0", two.answer());

      eachNodeTriesAVersionUnlessItIsForced(one, two);

      one.choose("built-in");
      two.awaitAnswer(Stage.BUILT_IN);
      one.deploy(SettingsCases.tunable("tunable"));
      one.api()
          .patch("/extensions/tunable/settings", Map.of("set", Map.of("word", "tuned")))
          .expect(200);
      one.choose("tunable.Policy");
      two.awaitAnswer("tuned");
      two.api().delete("/extensions/shared").expect(204);
      eventually().until(() -> one.pack("shared").isMissingNode());
      outlastsAnOutage(database, one, two);
      east.stop().expect(0);
      assertEquals(List.of("west 2.0.0"), served(two, "tunable"));
    }
  }
}
