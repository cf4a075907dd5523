package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.OwnServer;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** A dump is restored with the server's own tools while a node runs. */
@RunWith(Parameterized.class)
public class RestoreTest {
  @Rule public final TestStore node;
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  public RestoreTest(TestDatabases kind) {
    node = new TestStore(kind).with("db.reconcile-interval", "1h");
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.servers();
  }

  @Test
  public void theNodeEndsUpWithExactlyWhatTheDumpHolds() throws IOException {
    node.store()
        .run(
            edit -> {
              IntStream.range(0, 3000).forEach(i -> edit.putAccount(user("u" + i)));
              edit.putOrigin(new Origin(EntryKind.USER, "u1", "hr", "1", false));
              edit.putResource(report("sales", "u1", read(Grantee.USER, "u2")));
            });
    node.tokens().add(token("dumped", Token.Kind.SERVICE, "u1", null));
    Set<Object> dumped = contents(node);
    String file = folder.newFile().toString();
    boolean postgreSql = node.database().kind() == TestDatabases.POSTGRESQL;
    client(
        postgreSql ? "pg_dump" : "mariadb-dump",
        postgreSql ? "--format=c" : "--quick",
        (postgreSql ? "--file=" : "--result-file=") + file);

    User renamed = new User("u2", "renamed", null, null, true, null, List.of(), List.of());
    node.store()
        .run(
            edit -> {
              edit.removeAccount("u1");
              edit.putAccount(new Account(renamed, null));
              edit.putResource(report("later", "u3"));
            });
    node.tokens().add(token("later", Token.Kind.SERVICE, "u3", null));
    client(
        postgreSql ? "pg_restore" : "mariadb",
        postgreSql ? "--clean" : "-e",
        postgreSql ? file : "source " + file);

    eventually(() -> node.health().problem() == null && dumped.equals(contents(node)));
    assertNull(node.tokens().find("hash-later"));
    node.stop();
    assertEquals(dumped, contents(node));
    assertNotNull(node.tokens().find("hash-dumped"));
    assertEquals(List.of(), node.store().inspect());
  }

  private void client(String program, String... words) throws IOException {
    TestDatabase database = node.database();
    String[] address = database.address().split(":", 2);
    List<String> command = new ArrayList<>(List.of(program));
    command.addAll(
        program.startsWith("pg_")
            ? List.of("--username=" + database.user(), "--dbname=" + database.name())
            : List.of("--no-defaults", "--user=" + database.user(), database.name()));
    command.addAll(List.of("--host=" + address[0], "--port=" + address[1]));
    command.addAll(List.of(words));
    OwnServer.run(
        Map.of("PGPASSWORD", database.password(), "MYSQL_PWD", database.password()),
        command.toArray(String[]::new));
  }
}
