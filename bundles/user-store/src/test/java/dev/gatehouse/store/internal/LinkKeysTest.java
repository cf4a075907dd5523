package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.testing.TestDatabases;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** Every table has a primary key, and jobs that know nothing of it go on working. */
@RunWith(Parameterized.class)
public class LinkKeysTest extends OnFreshDatabase {
  public LinkKeysTest(TestDatabases kind) {
    super(kind);
  }

  @Test
  public void aNewDatabaseHasEveryKeyFromTheStart() throws SQLException {
    if (kind == TestDatabases.MYSQL) {
      node.with("db.url", node.database().url() + "&sessionVariables=sql_require_primary_key=ON");
    }
    node.store();
    assertEquals(List.of(), tablesWithoutKey());
    runOldJob();
  }

  @Test
  public void tablesFromBeforeTheKeysCanBeReplicatedAndKeepEveryRowAndJob() throws Exception {
    node.store();
    node.stop();
    for (MirroredTable table : MirroredTable.LINKS) {
      node.database().execute("ALTER TABLE " + table.sqlName() + " DROP COLUMN c_rowid");
    }
    node.database().execute("DELETE FROM gh_schema WHERE c_version > 2");
    runOldJob();
    assertEquals(4, tablesWithoutKey().size());

    assertTrue(directory(node).principal("admin").admin());
    assertEquals(List.of("4"), node.database().query("SELECT COUNT(*) FROM t_user_role"));
    runOldJob();
    if (kind != TestDatabases.POSTGRESQL) {
      assertEquals(List.of(), tablesWithoutKey());
      return;
    }
    node.database().execute("CREATE PUBLICATION everything FOR ALL TABLES");
    try (Connection job = node.database().connect()) {
      CopyManager copy = job.unwrap(PGConnection.class).getCopyAPI();
      assertEquals(1, copy.copyIn("COPY t_user_role FROM STDIN CSV", new StringReader("r,u")));
    }
    MirroredTable.LINKS.forEach(table -> node.database().execute("DELETE FROM " + table.sqlName()));
    assertEquals(List.of("0"), node.database().query("SELECT COUNT(*) FROM t_user_role"));
  }

  /** Without lists of columns, with repeated and incomplete rows, and through a copy. */
  private void runOldJob() {
    node.database()
        .executeEach(
            "INSERT INTO t_user_role VALUES ('r', 'u'), ('r', 'u'), (NULL, 'u')",
            "INSERT INTO t_role_func SELECT 'r', c_funcid FROM t_funclist",
            "INSERT INTO t_group_user VALUES ('1', 'u', 'g', 1), ('1', 'v', 'g', NULL)",
            "INSERT INTO t_group_role VALUES ('1', 'r', 'g', 1), ('1', 'r', 'g', 0)",
            "CREATE TABLE links AS SELECT * FROM t_user_role",
            "TRUNCATE TABLE t_user_role",
            "INSERT INTO t_user_role SELECT * FROM links",
            "DROP TABLE links");
  }

  private List<String> tablesWithoutKey() throws SQLException {
    List<String> lacking = new ArrayList<>();
    int seen = 0;
    try (Connection connection = node.database().connect();
        ResultSet tables =
            connection
                .getMetaData()
                .getTables(
                    connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE"})) {
      for (; tables.next(); seen++) {
        String table = tables.getString("TABLE_NAME");
        try (ResultSet key =
            connection
                .getMetaData()
                .getPrimaryKeys(connection.getCatalog(), connection.getSchema(), table)) {
          if (!key.next()) {
            lacking.add(table);
          }
        }
      }
    }
    assertTrue(seen > 20);
    return lacking;
  }
}
