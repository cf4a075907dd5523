package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.After;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Deploys and twice updates, under traffic, packs that are built from real libraries. */
@RunWith(Parameterized.class)
public class LibraryPacksIT {
  /**
   * The older PostgreSQL driver would keep its idle thread, and Kotlin its soft cache, for half a
   * minute.
   */
  @ClassRule
  public static final HostRule HOST =
      new HostRule()
          .manual()
          .javaOpts("-Dpgjdbc.config.cleanup.thread.ttl=500 -XX:SoftRefLRUPolicyMSPerMB=0");

  @ClassRule public static final TemporaryFolder PROJECTS = new TemporaryFolder();

  private static final Stage STAGE = new Stage(HOST);

  @Parameterized.Parameter public LibraryPack pack;

  @Parameterized.Parameters(name = "{0}")
  public static List<LibraryPack> packs() {
    return List.of(LibraryPack.values());
  }

  private static String required(String variable) {
    assumeTrue("Skipped: " + variable + " is not set", System.getenv(variable) != null);
    return System.getenv(variable);
  }

  @BeforeClass
  public static void build() throws IOException {
    required("GATEHOUSE_TEST_LIBRARY_PACKS");
    LibraryPack.build(PROJECTS.getRoot().toPath(), packs());
    HOST.start();
    STAGE.seed();
  }

  @After
  public void clear() throws IOException {
    STAGE.clear();
  }

  @Test
  public void worksInEachVersionAndLeavesNoneInMemory() throws Exception {
    switch (pack) {
      case JDBC, SHADED -> {
        try (TestDatabase database = TestDatabases.POSTGRESQL.create()) {
          updateTwice(
              Map.of(
                  "url", database.url(), "user", database.user(), "password", database.password()));
          String others =
              "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
          eventually().untilAsserted(() -> assertEquals(List.of("0"), database.query(others)));
        }
      }
      case JNDI -> updateTwice(Map.of("ldap", required("GATEHOUSE_TEST_OPENLDAP_URL")));
      default -> updateTwice(Map.of("http", HOST.url().resolve("/api/v1/users").toString()));
    }
  }

  private void updateTwice(Map<String, String> settings) throws Exception {
    Path projects = PROJECTS.getRoot().toPath();
    String name = pack.packName();
    STAGE.api().patch("/extensions/" + name + "/settings", Map.of("set", settings)).ok();
    STAGE.upload(pack.edition(projects, 1)).expect(201);
    try (Traffic traffic = new Traffic().ask(1, STAGE::answer)) {
      eventually().until(() -> traffic.hasHeard(pack.answer(1)));
      for (int edition = 2; edition <= 3; edition++) {
        STAGE.upload(pack.edition(projects, edition)).expect(201);
        String expected = pack.answer(edition);
        assertEquals(expected, STAGE.answer());
        eventually().until(() -> traffic.hasHeard(expected));
      }
      traffic.assertHeardOnly(pack.answer(1), pack.answer(2), pack.answer(3));
    }
    STAGE.api().delete("/extensions/" + name).expect(204);
    STAGE.awaitCollected(name);
  }
}
