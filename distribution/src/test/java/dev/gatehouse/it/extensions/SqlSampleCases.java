package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.util.List;
import java.util.Map;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** The two samples that read another system's database, with each driver that they ship. */
@RunWith(Parameterized.class)
public class SqlSampleCases extends LivePacksIT.Cases {
  @Parameterized.Parameter public TestDatabases server;

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.servers();
  }

  private Api.Response set(String pack, Map<String, String> settings) {
    return stage.api().patch("/extensions/" + pack + "/settings", Map.of("set", settings));
  }

  private String deploy(String sample, TestDatabase other, String query) {
    String pack = "dev.gatehouse.sample." + sample.replace("-", "");
    set(
            pack,
            Map.of(
                "url",
                other.url(),
                "user",
                other.user(),
                "password",
                other.password(),
                "query",
                query))
        .ok();
    stage.upload(Distribution.sample(sample)).expect(201);
    return pack;
  }

  private int logIn(String password) {
    return host.anonymous()
        .post("/sessions", Map.of("userName", "analyst", "password", password))
        .status();
  }

  @Test
  public void aUserLogsInWithTheOtherSystemsPassword() {
    try (TestDatabase other = server.create()) {
      other.execute(
          "CREATE TABLE accounts (login VARCHAR(20), hash VARCHAR(60))",
          "INSERT INTO accounts VALUES ('analyst', '$2b$04$5dtKcSOMK.S88IxPj6uL0eEMK3OWxa7Zhx7hjTkcPWLOxmcjFBYIm')");
      String pack = deploy("sql-login", other, "SELECT login, hash FROM accounts WHERE login = ?");
      assertEquals(401, logIn("guess"));
      assertEquals(201, logIn("open sesame"));
      set(pack, Map.of("connections", "2")).ok();
      assertHas(
          "The setting query must take",
          set(pack, Map.of("query", "SELECT 1"))
              .problem(422, "PACK_REJECTED")
              .path("detail")
              .asText());
      assertEquals(201, logIn("open sesame"));
    }
  }

  @Test
  public void aCheckFollowsTheOtherSystemsRowsAndIsDeniedWithoutThem() {
    try (TestDatabase other = server.create()) {
      other.execute(
          "CREATE TABLE rights (login VARCHAR(20), report VARCHAR(20), level VARCHAR(10))");
      String pack =
          deploy(
              "sql-authorizer", other, "SELECT level FROM rights WHERE login = ? AND report = ?");
      assertEquals(Stage.BUILT_IN, stage.answer());
      other.execute("INSERT INTO rights VALUES ('analyst', 'report', 'READ')");
      set(pack, Map.of("connections", "2")).ok();
      assertEquals("The other system grants READ", stage.answer());
      other.execute("DROP TABLE rights");
      assertHas("denied: ", stage.answer());
    }
  }
}
