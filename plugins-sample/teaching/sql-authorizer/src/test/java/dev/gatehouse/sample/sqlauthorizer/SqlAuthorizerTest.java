package dev.gatehouse.sample.sqlauthorizer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.testkit.TestHost;
import dev.gatehouse.testkit.TestResource;
import dev.gatehouse.testkit.TestSubject;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

public class SqlAuthorizerTest {
  private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";IGNORECASE=TRUE";
  private final Map<String, String> settings =
      new HashMap<>(
          Map.of("url", url, "query", "SELECT level FROM rights WHERE login = ? AND ? <> ''"));
  private final List<SqlAuthorizer> started = new ArrayList<>();
  private Connection database;

  @Before
  public void fillTheOtherSystem() throws SQLException {
    database = DriverManager.getConnection(url);
    database
        .createStatement()
        .execute(
            """
        CREATE TABLE rights (login VARCHAR(20), level CHAR(10));
        INSERT INTO rights VALUES ('ann', 'write'), ('ann', NULL), ('bob', 'READ'), ('bob', 'DENY'),
          ('eve', 'READ'), ('eve', 'revoked')""");
  }

  @After
  public void stop() throws SQLException {
    started.forEach(SqlAuthorizer::stop);
    database.close();
  }

  private TestHost start() throws Exception {
    TestHost host = new TestHost();
    started.add(0, new SqlAuthorizer(host.catalogTreeModule(), settings));
    host.start(started.get(0));
    return host;
  }

  @Test
  public void aQueryOfTheWrongShapeIsRefusedAtTheStart() {
    for (String query :
        List.of(
            "SELECT level FROM rights WHERE login = ?",
            "SELECT a FROM absent WHERE a = ? AND b = ?")) {
      settings.put("query", query);
      String message = assertThrows(GatehouseException.class, this::start).getMessage();
      assertTrue(message, message.startsWith("The setting query must take"));
    }
  }

  private static Decision check(TestHost host, String user, Permission permission) {
    return host.check(TestSubject.named(user), TestResource.at("/Revenue", "REPORT"), permission);
  }

  @Test
  public void aRowGrantsItsPermissionAndTheLowerOnesUntilItIsDeleted() throws Exception {
    TestHost host = start();
    assertEquals(
        Decision.allow("The other system grants WRITE"), check(host, "ann", Permission.READ));
    assertEquals(Decision.abstain(), check(host, "ann", Permission.GRANT));
    assertEquals(Decision.abstain(), check(host, "' OR ''='", Permission.READ));
    database.createStatement().execute("DELETE FROM rights");
    assertEquals(Decision.abstain(), check(host, "ann", Permission.READ));
  }

  @Test
  public void aDenialOrAnUnknownWordOutweighsAGrant() throws Exception {
    TestHost host = start();
    assertEquals(Decision.deny("The other system says DENY"), check(host, "bob", Permission.READ));
    assertEquals(
        Decision.deny("The other system says REVOKED"), check(host, "eve", Permission.READ));
  }

  @Test
  public void theOtherSystemMayHaveTheLastWord() throws Exception {
    settings.put("otherwise", "deny");
    assertEquals(Decision.Kind.DENY, check(start(), "stranger", Permission.READ).kind());
  }

  @Test
  public void aTableThatCannotBeReadIsNoAbstention() throws Exception {
    TestHost host = start();
    database.createStatement().execute("DROP TABLE rights");
    assertThrows(IllegalStateException.class, () -> check(host, "ann", Permission.READ));
  }
}
