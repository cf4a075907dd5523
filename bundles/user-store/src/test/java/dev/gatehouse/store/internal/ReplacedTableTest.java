package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.TestDatabases;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** A job drops or swaps a table, which fires no trigger. */
@RunWith(Parameterized.class)
public class ReplacedTableTest extends OnFreshDatabase {
  public ReplacedTableTest(TestDatabases kind) {
    super(kind);
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> databases() {
    return List.of(TestDatabases.POSTGRESQL, TestDatabases.MARIADB, TestDatabases.MYSQL);
  }

  @Before
  public void grant() {
    for (String id : List.of("ann", "bob", "cat")) {
      node.store()
          .run(
              edit -> {
                edit.putAccount(user(id));
                edit.putResource(report(id, null, read(Grantee.USER, id)));
              });
      node.tokens().add(token(id, Token.Kind.SERVICE, id, null));
    }
  }

  @Test
  public void anotherNameInASwappedTableInheritsNothingWhetherOrNotANodeRuns() {
    node.stop();
    swap("ann");
    assertLost("ann");
    swap("bob");
    assertLost("bob");

    node.store().refresh();
    node.database().execute(renaming("t_user", "cat"));
    node.store().refresh();
    assertKept("cat");
  }

  @Test
  public void aRenamingInARebuiltTableKeepsAll() {
    node.stop();
    awaitNewCreationTime();
    node.database()
        .executeEach(
            kind == TestDatabases.POSTGRESQL ? "VACUUM FULL t_user" : "ALTER TABLE t_user FORCE",
            renaming("t_user", "ann"));
    assertKept("ann");
  }

  @Test
  public void aMissingTableIsAnOutageUntilItIsBack() {
    node.database().execute("ALTER TABLE t_user_role RENAME TO aside");
    eventually(() -> String.valueOf(node.health().problem()).contains("lacks some"));
    node.database().execute("ALTER TABLE aside RENAME TO t_user_role");
    eventually(() -> node.health().problem() == null);
  }

  private void swap(String renamed) {
    awaitNewCreationTime();
    node.database()
        .executeEach(
            kind == TestDatabases.POSTGRESQL
                ? "CREATE TABLE loaded (LIKE t_user INCLUDING ALL)"
                : "CREATE TABLE loaded LIKE t_user",
            "INSERT INTO loaded SELECT * FROM t_user",
            renaming("loaded", renamed),
            "DROP TABLE t_user",
            "ALTER TABLE loaded RENAME TO t_user");
  }

  /** MariaDB and MySQL date a table to the second. */
  private void awaitNewCreationTime() {
    String older =
        "SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE()"
            + " AND table_name = 't_user' AND create_time < NOW() - INTERVAL 1 SECOND";
    eventually(() -> kind == TestDatabases.POSTGRESQL || !node.database().query(older).isEmpty());
  }

  private static String renaming(String table, String id) {
    return "UPDATE %s SET c_username = 'new-%s' WHERE c_userid = '%<s'".formatted(table, id);
  }

  private void awaitNewName(String id) {
    eventually(() -> !directory(node).idsNamed(EntryKind.USER, "new-" + id).isEmpty());
  }

  private void assertLost(String id) {
    awaitNewName(id);
    assertEquals(report(id, null), resource(node, id));
    assertNull(node.tokens().find("hash-" + id));
  }

  private void assertKept(String id) {
    awaitNewName(id);
    assertEquals(report(id, null, read(Grantee.USER, id)), resource(node, id));
    assertNotNull(node.tokens().find("hash-" + id));
  }
}
