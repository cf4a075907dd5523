package dev.gatehouse.sample.sqllogin;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.testkit.TestHost;
import java.io.IOException;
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

public class SqlLoginTest {
  private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";IGNORECASE=TRUE";
  private final Map<String, String> settings =
      new HashMap<>(
          Map.of("url", url, "query", "SELECT login, hash FROM accounts WHERE login LIKE ?"));
  private final List<SqlLogin> started = new ArrayList<>();
  private Connection database;

  @Before
  public void fillTheOtherSystem() throws SQLException {
    database = DriverManager.getConnection(url);
    database
        .createStatement()
        .execute(
            """
        CREATE TABLE accounts (login VARCHAR(20), hash CHAR(70));
        INSERT INTO accounts VALUES
          ('Ann', '$2b$04$5dtKcSOMK.S88IxPj6uL0eEMK3OWxa7Zhx7hjTkcPWLOxmcjFBYIm'),
          ('md5', '900150983CD24FB0D6963F7D28E17F72'),
          ('sha-256', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'),
          ('empty', 'd41d8cd98f00b204e9800998ecf8427e'), ('locked', '!'), ('none', NULL),
          ('twin', '900150983cd24fb0d6963f7d28e17f72'), ('TWIN', 'other')""");
  }

  @After
  public void stop() throws SQLException {
    started.forEach(SqlLogin::stop);
    database.close();
  }

  private TestHost start() throws Exception {
    TestHost host = new TestHost();
    started.add(0, new SqlLogin(host.userManagerModule(), settings));
    host.start(started.get(0));
    return host;
  }

  @Test
  public void aQueryOfTheWrongShapeIsRefusedAtTheStart() {
    for (String query :
        List.of(
            "SELECT login FROM accounts WHERE login = ?",
            "SELECT login, hash FROM accounts",
            "SELECT a, b FROM absent WHERE a = ?")) {
      settings.put("query", query);
      String message = assertThrows(GatehouseException.class, this::start).getMessage();
      assertTrue(message, message.startsWith("The setting query must take"));
    }
  }

  private AuthenticationResult logIn(String name, String password) throws IOException {
    return started.get(0).authenticate(name, password.toCharArray());
  }

  @Test
  public void theTablesPasswordDecidesForItsUsersAlone() throws Exception {
    TestHost host = start();
    assertEquals(AuthenticationResult.accept(), host.logIn("ann", "open sesame"));
    assertEquals(AuthenticationResult.reject(), logIn("ann", "open sesame!"));
    assertEquals(AuthenticationResult.reject(), logIn("ann", "x".repeat(1000)));
    for (String stranger : List.of("bob", "' OR ''='", "A%")) {
      assertEquals(stranger, AuthenticationResult.abstain(), logIn(stranger, "open sesame"));
    }
    assertEquals(
        AuthenticationResult.reject(),
        started.get(0).changePassword("ann", new char[1], new char[1]));
  }

  @Test
  public void olderSystemsDigestsAreUnderstood() throws Exception {
    for (String kind : List.of("md5", "sha-256")) {
      settings.put("hash", kind);
      start();
      assertEquals(AuthenticationResult.accept(), logIn(kind, "abc"));
      assertEquals(AuthenticationResult.reject(), logIn(kind, "abd"));
    }
  }

  @Test
  public void aDoubtfulRowLogsNobodyIn() throws Exception {
    for (String kind : List.of("md5", "bcrypt")) {
      settings.put("hash", kind);
      start();
      Map<String, String> attempts =
          Map.of("empty", "", "locked", "!", "none", "null", "twin", "abc");
      for (Map.Entry<String, String> attempt : attempts.entrySet()) {
        assertEquals(
            attempt.getKey(),
            AuthenticationResult.reject(),
            logIn(attempt.getKey(), attempt.getValue()));
      }
    }
  }

  @Test
  public void aTableThatCannotBeReadIsNoAbstention() throws Exception {
    start();
    database.createStatement().execute("DROP TABLE accounts");
    assertThrows(IOException.class, () -> logIn("ann", "open sesame"));
  }
}
