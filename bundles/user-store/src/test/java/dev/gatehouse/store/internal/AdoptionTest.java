package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.contents;
import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.function;
import static dev.gatehouse.store.internal.Samples.group;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.refusal;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.testing.TestDatabases;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Databases that already hold the eight tables, in shapes we would not have chosen. */
@RunWith(Parameterized.class)
public class AdoptionTest extends OnFreshDatabase {
  public AdoptionTest(TestDatabases kind) {
    super(kind);
  }

  /** Without primary keys, with a further column, and blind to letter case. */
  @Before
  public void createTables() {
    String type = kind == TestDatabases.H2 ? " VARCHAR_IGNORECASE(255)" : " VARCHAR(255)";
    if (kind == TestDatabases.POSTGRESQL) {
      sql(
          "CREATE COLLATION lax (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
      type += " COLLATE lax";
    }
    for (MirroredTable table : MirroredTable.DIRECTORY) {
      List<String> columns = new ArrayList<>(List.of("c_own VARCHAR(20) DEFAULT 'default'"));
      for (String column : table.insertedColumns()) {
        columns.add(column + (column.startsWith("c_isde") ? " INTEGER" : type));
      }
      sql("CREATE TABLE " + table.sqlName() + " (" + String.join(", ", columns) + ")");
    }
  }

  @Test
  public void rowsAndFurtherColumnsAreKeptAndIdsStayExact() {
    sql(
        "INSERT INTO t_user (c_userid, c_username, c_userpwd, c_isenabled, c_own) VALUES ('admin', 'root', 'theirs', '1', 'kept')",
        insertUser("clerk"),
        insertUser("Clerk"),
        insertUser("clerk "),
        "UPDATE t_user SET c_own = 'kept'",
        "INSERT INTO t_user_role (c_userid, c_roleid) VALUES ('admin', 'ADMINS'), ('Clerk', 'ADMINS'), ('clerk ', 'admins'), ('clerk', 'ADMINS')");
    assertEquals("theirs", directory(node).account("admin").password());
    assertFalse(directory(node).principal("clerk ").admin());

    node.store().run(edit -> edit.putAccount(user("clerk", "财务😀", List.of(), List.of())));
    node.store().run(edit -> edit.putRole(role("Admins")));
    node.store().run(edit -> edit.removeAccount("clerk "));
    node.stop();
    assertTrue(directory(node).principal("Clerk").admin());
    assertFalse(directory(node).principal("clerk").admin());
    assertEquals(
        Set.of("admin|null|kept", "Clerk|null|kept", "clerk|财务😀|kept"),
        Set.copyOf(node.database().query("SELECT c_userid, c_useralias, c_own FROM t_user")));
  }

  @Test
  public void aRowInTheWayOfABuiltInStopsTheStartAndIsNamed() {
    sql(
        "ALTER TABLE t_user ADD UNIQUE (c_username)",
        "INSERT INTO t_user (c_userid, c_username) VALUES ('ADMIN', 'admin')");
    String why = assertThrows(GatehouseException.class, node::store).getMessage();
    assertTrue(why, why.contains("t_user cannot take the built-in 'admin'"));
    sql("UPDATE t_user SET c_userid = 'admin', c_isenabled = '1'");
    assertTrue(directory(node).principal("admin").admin());
  }

  @Test
  public void dirtyRowsWidenNothingAndTheDoctorNamesEach() {
    node.store();
    sql(
        insertUser("twice"),
        "INSERT INTO t_user (c_userid, c_username, c_userpwd, c_isenabled) VALUES ('twice', 'twice', '{noop}x', '1'), ('blank', 'Twice', NULL, NULL), (NULL, 'nobody', NULL, '1'), ('member', NULL, NULL, '1')",
        "INSERT INTO t_group (c_groupid, c_pgroupid, c_groupname) VALUES ('a', 'b', 'a'), ('b', 'a', 'b'), ('c', 'DEPARTMENT', 'c'), ('c', 'a', 'c'), ('lost', 'nowhere', 'lost')",
        "INSERT INTO t_group_role (c_id, c_groupid, c_roleid, c_isdescend) VALUES ('1', 'DEPARTMENT', 'ADMINS', 1), ('2', 'a', 'ADMINS', 1), ('3', 'a', 'ADMINS', NULL)",
        "INSERT INTO t_group_user (c_id, c_userid, c_groupid) VALUES ('1', 'member', 'c'), ('2', 'member', 'b'), ('3', 'member', NULL)",
        "INSERT INTO t_funclist (c_funcid) VALUES ('it''s')");
    node.store().refresh();
    assertFalse(directory(node).principal("twice").enabled());
    assertNull(directory(node).account("twice").password());
    assertFalse(directory(node).principal("blank").enabled());
    assertFalse(directory(node).principal("member").admin());
    List<Finding> findings = node.store().inspect();
    assertEquals(
        List.of(
            "BAD_ENABLED_FLAG t_user",
            "DUPLICATE_ID t_group",
            "DUPLICATE_ID t_user",
            "DUPLICATE_LINK t_group_role",
            "DUPLICATE_NAME t_user",
            "FUNCTION_NOT_GRANTED t_role_func",
            "GROUP_CYCLE t_group",
            "MISSING_ID t_user",
            "MISSING_NAME t_user",
            "MISSING_PARENT t_group",
            "ORPHAN_LINK t_group_user"),
        findings.stream().map(each -> each.code() + " " + each.table()).sorted().toList());

    sql(findings.get(findings.size() - 1).mend());
    node.store().run(edit -> edit.putResource(report("kept", "twice")));
    sql("DELETE FROM t_user WHERE c_userpwd = '{noop}x'");
    node.store().refresh();
    assertTrue(directory(node).principal("admin").hasFunction("it's"));
    assertTrue(directory(node).principal("twice").enabled());
    assertEquals("twice", resource(node, "kept").ownerId());
  }

  @Test
  public void writesSuitForeignKeysAndNameAConstraintWithoutQuotingPasswords() {
    for (Topic topic : Topic.DIRECTORY) {
      sql(
          "ALTER TABLE "
              + MirroredTable.of(topic).sqlName()
              + " ADD UNIQUE ("
              + MirroredTable.of(topic).key()
              + ")");
    }
    for (MirroredTable link : MirroredTable.LINKS) {
      foreignKey(link, link.key(), link.topic());
      foreignKey(link, link.columns().get(1), link.target());
    }
    foreignKey(MirroredTable.GROUP, "c_pgroupid", Topic.GROUP);
    foreignKey(MirroredTable.ROLE, "c_groupid", Topic.GROUP);
    foreignKey(MirroredTable.FUNCTION, "c_pfuncid", Topic.FUNCTION);
    sql("ALTER TABLE t_user ADD CONSTRAINT no_guest CHECK (c_userid <> 'guest')");
    Set<Object> builtIn = contents(node);
    node.store()
        .run(
            edit -> {
              edit.putAccount(user("analyst", null, List.of("team"), List.of("viewer")));
              edit.putGroup(group("team", "sales", new RoleForGroup("viewer", true)));
              edit.putRole(role("viewer", "view"));
              edit.putGroup(group("sales", Group.ROOT));
              edit.putFunction(function("view"));
            });
    assertTrue(directory(node).principal("analyst").hasFunction("view"));
    assertEquals(
        ErrorCode.DUPLICATE_ID,
        refusal(() -> node.store().run(edit -> edit.putAccount(user("ANALYST")))));
    GatehouseException refused =
        assertThrows(
            GatehouseException.class,
            () -> node.store().run(edit -> edit.putAccount(user("guest"))));
    assertTrue(refused.getMessage(), refused.getMessage().matches("(?i).*no_guest.*"));
    assertFalse(refused.getMessage().contains("secret") || refused.getCause() != null);
    node.store()
        .run(
            edit -> {
              edit.removeGroup("sales");
              edit.removeFunction("view");
              edit.removeRole("viewer");
              edit.removeGroup("team");
              edit.removeAccount("analyst");
            });
    node.stop();
    assertEquals(builtIn, contents(node));
  }

  @Test
  public void aForeignTableOrANewerSchemaIsRefusedAndAnInterruptedMigrationResumes() {
    sql("ALTER TABLE t_role DROP COLUMN c_sysid");
    assertStartRefused("t_role exists but lacks c_sysid");
    sql("ALTER TABLE t_role ADD c_sysid VARCHAR(255)");
    Set<Object> builtIn = contents(node);
    node.stop();
    sql("DELETE FROM gh_schema", "DROP TABLE gh_lease");
    assertEquals(builtIn, contents(node));
    assertTrue(node.state().acquire("lease", "holder", Duration.ofHours(1)));
    node.stop();
    sql("INSERT INTO gh_schema (c_version) VALUES (999)");
    assertStartRefused("schema version 999");
  }

  @Test
  public void anIdThatAnotherTableCannotHoldDoesNotStopTheNode() {
    if (kind.innoDb()) {
      sql("ALTER TABLE t_user CONVERT TO CHARACTER SET latin1");
    }
    String overLong = "x".repeat(300);
    for (String table : List.of("t_user", "t_user_role")) {
      sql(
          "ALTER TABLE " + table + " DROP COLUMN c_userid",
          "ALTER TABLE " + table + " ADD c_userid VARCHAR(400)");
    }
    node.store();
    sql(
        "INSERT INTO t_user_role (c_userid, c_roleid) VALUES ('财务😀', 'ADMINS')",
        insertUser("beside"));
    node.store().refresh();
    assertNotNull(directory(node).account("beside"));

    sql(
        "INSERT INTO t_user (c_userid, c_username) VALUES ('" + overLong + "', 'long')",
        "INSERT INTO t_user_role (c_userid, c_roleid) VALUES ('" + overLong + "', 'ADMINS')");
    node.store().refresh();
    assertTrue(directory(node).principal(overLong).admin());
    node.store()
        .run(
            edit ->
                edit.putAccount(
                    LinkOrder.withLinks(
                        edit.before().directory().account(overLong), List.of(), List.of())));
    node.store().refresh();
    assertFalse(directory(node).principal(overLong).admin());
  }

  private void assertStartRefused(String reason) {
    String message = assertThrows(GatehouseException.class, node::store).getMessage();
    assertTrue(message, message.contains(reason));
  }

  private void foreignKey(MirroredTable table, String column, Topic target) {
    sql(
        "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (%s)"
            .formatted(
                table.sqlName(),
                column,
                MirroredTable.of(target).sqlName(),
                MirroredTable.of(target).key()));
  }

  private void sql(String... statements) {
    node.database().execute(statements);
  }
}
