package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.group;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.SharedStores;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.runners.Parameterized;

/** Gives each test a user, a group and a role, on which everything hangs that can. */
public abstract class WithHolders {
  private static final AtomicInteger SERIAL = new AtomicInteger();

  @ClassRule public static final SharedStores WITH_TRIGGERS = new SharedStores();
  @ClassRule public static final SharedStores WITHOUT_TRIGGERS = new SharedStores();

  final TestDatabases kind;
  final boolean triggers;

  /** The id and the name of this test's user, group, role, resource and token. */
  final String id = "e" + SERIAL.incrementAndGet();

  TestStore node;
  TestDatabase database;

  WithHolders(TestDatabases kind, boolean triggers) {
    this.kind = kind;
    this.triggers = triggers;
  }

  @Parameterized.Parameters(name = "{0}, triggers {1}")
  public static Object[][] databases() {
    return new Object[][] {
      {TestDatabases.H2, false},
      {TestDatabases.ORACLE_MODE, false},
      {TestDatabases.POSTGRESQL, false},
      {TestDatabases.POSTGRESQL, true},
      {TestDatabases.MARIADB, true},
      {TestDatabases.MYSQL, true}
    };
  }

  @Before
  public void hangEverythingOnAUserAGroupAndARole() {
    node = (triggers ? WITH_TRIGGERS : WITHOUT_TRIGGERS).on(kind);
    node.with("db.triggers", "" + triggers).with("db.reconcile-interval", "1h");
    database = node.database();
    node.store()
        .run(
            edit -> {
              edit.putAccount(user(id));
              edit.putGroup(group(id, Group.ROOT));
              edit.putRole(role(id));
              for (EntryKind each : EntryKind.values()) {
                edit.putOrigin(new Origin(each, id, "hr", id, false));
              }
              edit.putResource(granted());
            });
    node.tokens().add(token(id, Token.Kind.SERVICE, id, null));
  }

  String onlyInSql(String userId) {
    database.execute(insertUser(userId));
    notice();
    return userId;
  }

  void notice() {
    if (!triggers) {
      node.store().refresh();
    } else {
      eventually(() -> database.query("SELECT c_seq FROM gh_inbox").isEmpty());
      node.store().catchUp();
    }
  }

  ResourceNode granted() {
    return report(id, id, read(Grantee.USER, id), read(Grantee.GROUP, id), read(Grantee.ROLE, id));
  }

  String[] deletion() {
    return Stream.of("user", "group", "role")
        .map(noun -> "DELETE FROM t_%s WHERE c_%<sid = '%s'".formatted(noun, id))
        .toArray(String[]::new);
  }

  String[] insertion(String name) {
    return Stream.of("user", "group", "role")
        .map(
            noun ->
                "INSERT INTO t_%s (c_%<sid, c_%<sname) VALUES ('%s', '%s')"
                    .formatted(noun, id, name))
        .toArray(String[]::new);
  }

  List<String> waiting() {
    return node.store().inspect().stream()
        .filter(each -> each.code().equals("AWAITING_RETURN"))
        .map(Finding::problem)
        .filter(problem -> problem.contains("'" + id + "'"))
        .toList();
  }

  List<String> losses() {
    return database.query(
        "SELECT c_detail FROM gh_audit WHERE c_action = 'directory.cleanup' AND c_target = '"
            + id
            + "' ORDER BY c_id");
  }

  void assertAllKept() {
    assertNotNull(directory(node).account(id));
    assertEquals(granted(), resource(node, id));
    Stream.of(EntryKind.values()).forEach(each -> assertNotNull(directory(node).origin(each, id)));
    assertNotNull(node.tokens().find("hash-" + id));
    assertEquals(List.of(), waiting());
    assertEquals(List.of(), losses());
  }

  void assertAllLost(String why) {
    eventually(() -> directory(node).account(id) != null);
    assertNothingHangs();
    assertEquals(losses().toString(), 3, losses().size());
    assertTrue(
        losses().stream().allMatch(each -> each.contains(why) && each.contains("READ on " + id)));
    assertTrue(losses().stream().anyMatch(each -> each.endsWith("service token " + id)));
  }

  void assertNothingHangs() {
    assertEquals(report(id, null), resource(node, id));
    Stream.of(EntryKind.values()).forEach(each -> assertNull(directory(node).origin(each, id)));
    assertNull(node.tokens().find("hash-" + id));
    assertEquals(List.of(), waiting());
  }
}
