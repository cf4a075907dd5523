package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.group;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.refusal;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.token;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** What hangs on an entry that SQL removes waits for its return. */
@RunWith(Parameterized.class)
public class GracePeriodTest extends WithHolders {
  public GracePeriodTest(TestDatabases kind, boolean triggers) {
    super(kind, triggers);
  }

  @Test
  public void allWaitsAcrossARestartAndReturnsWithTheSameIdAndName() {
    database.executeEach(deletion());
    notice();
    assertNull(directory(node).principal(id));
    node.stop();
    assertEquals(3, waiting().size());
    assertTrue(
        waiting().toString(),
        waiting()
            .get(2)
            .endsWith(
                "ownership of #, READ on #, origin hr as #, service token #.".replace("#", id)));

    database.executeEach(insertion(id.toUpperCase(Locale.ROOT)));
    notice();
    assertAllKept();
  }

  @Test
  public void anotherNameInheritsNothingInAnySnapshotOfAnyNode() {
    TestStore other = node.newNode();
    List<String> inherited = new CopyOnWriteArrayList<>();
    other
        .store()
        .listen(
            (before, after, ids) -> {
              if (!after.directory().idsNamed(EntryKind.USER, "other-" + id).isEmpty()
                  && !after.resources().idsNaming(Grantee.USER, id).isEmpty()) {
                inherited.add(id);
              }
            });
    assertNotNull(other.tokens().find("hash-" + id));
    database.executeEach(deletion());
    notice();
    eventually(() -> directory(other).account(id) == null);
    database.executeEach(insertion("other-" + id));
    notice();

    eventually(
        () -> directory(other).account(id) != null && report(id, null).equals(resource(other, id)));
    assertNull(other.tokens().find("hash-" + id));
    assertEquals(List.of(), inherited);
    other.stop();
    assertAllLost("another name");
  }

  @Test
  public void theNameIsKnownThoughTheTablesWereTruncatedWhileNoNodeRan() {
    node.tokens().add(token("own-" + id, Token.Kind.LOGIN, onlyInSql("plain-" + id), null));
    node.stop();
    database.executeEach(
        "CREATE TABLE copy_" + id + " AS SELECT * FROM t_user WHERE c_userid <> 'admin'",
        "TRUNCATE TABLE t_user");
    assertNull(directory(node).account(id));
    node.stop();
    database.executeEach("INSERT INTO t_user SELECT * FROM copy_" + id);
    assertAllKept();
    assertNotNull(node.tokens().find("hash-own-" + id));
  }

  @Test
  public void aGapThatNoNodeSawEndsAllOnlyIfTriggersTellOfItAndTheNameDiffers() {
    node.stop();
    database.executeEach(deletion());
    database.executeEach(insertion(id));
    assertAllKept();

    node.stop();
    database.executeEach(
        Stream.of(deletion(), insertion("other-" + id)).flatMap(Stream::of).toArray(String[]::new));
    if (triggers) {
      assertAllLost("another name");
    } else {
      assertAllKept();
    }
  }

  @Test
  public void aRenamingKeepsAllAndTheNewNameIsTheOneToReturnWith() {
    database.executeEach(
        "UPDATE t_group SET c_groupname = 'new-#' WHERE c_groupid = '#'".replace("#", id),
        "UPDATE t_role SET c_rolename = 'new-#' WHERE c_roleid = '#'".replace("#", id));
    notice();
    User renamed = new User(id, "new-" + id, null, null, true, null, List.of(), List.of());
    node.store().run(edit -> edit.putAccount(new Account(renamed, null)));
    database.executeEach(deletion());
    notice();
    database.executeEach(insertion("new-" + id));
    notice();
    assertAllKept();
  }

  @Test
  public void whenTheTimeIsUpAllGoesAndIsAudited() {
    database.executeEach(deletion());
    notice();
    node.stop();
    try {
      node.with("db.grace-period", "300ms");
      eventually(() -> report(id, null).equals(resource(node, id)));
      database.executeEach(insertion(id));
      notice();
      assertAllLost("db.grace-period");
    } finally {
      node.with("db.grace-period", "").stop();
    }
  }

  @Test
  public void aReturnAfterTheTimeInheritsNothingThoughNoNodeRanMeanwhile() {
    database.executeEach(deletion());
    notice();
    node.stop();
    database.execute(
        "UPDATE gh_holder SET c_missing = c_missing - 86400000 WHERE c_id = '" + id + "'");
    database.executeEach(insertion(id));
    assertAllLost("db.grace-period");
  }

  @Test
  public void whatIsRevokedMeanwhileDoesNotReturn() {
    database.executeEach(deletion());
    notice();
    ResourceNode less = report(id, null, read(Grantee.ROLE, id));
    node.store().run(edit -> edit.putResource(less));
    assertTrue(node.tokens().remove(id));
    database.executeEach(insertion(id));
    notice();
    assertEquals(less, resource(node, id));
    assertNull(node.tokens().find("hash-" + id));
  }

  @Test
  public void aWriteCannotStoreAgainAGrantThatWentWhileItRan() {
    database.executeEach(deletion());
    notice();
    Consumer<Transaction> slow =
        edit -> {
          edit.putResource(report(id, null, read(Grantee.ROLE, id)));
          database.executeEach(insertion("other-" + id));
          notice();
        };
    assertEquals(ErrorCode.UNAVAILABLE, refusal(() -> node.store().run(slow)));
    assertAllLost("another name");
  }

  @Test
  public void deletingThroughGatehouseIsFinal() {
    node.store()
        .run(
            edit -> {
              edit.removeAccount(id);
              edit.removeGroup(id);
              edit.removeRole(id);
            });
    assertEquals(List.of(), waiting());
    database.executeEach(insertion(id));
    notice();
    assertNothingHangs();
  }

  @Test
  public void anEntryCreatedThroughGatehouseFollowsTheSameRule() {
    database.executeEach(deletion());
    notice();
    Role other = new Role(id, "other-" + id, null, null, Group.ROOT, null, List.of());
    node.store()
        .run(
            edit -> {
              edit.putAccount(user(id));
              edit.putGroup(group(id, Group.ROOT));
              edit.putRole(other);
            });
    node.store().refresh();
    assertEquals(
        report(id, id, read(Grantee.USER, id), read(Grantee.GROUP, id)), resource(node, id));
    assertNotNull(node.tokens().find("hash-" + id));
    assertNull(directory(node).origin(EntryKind.ROLE, id));
    assertEquals(1, losses().size());
    assertEquals(List.of(), waiting());
  }

  @Test
  public void holdersFromBeforeNamesWereKeptAreNotedAtTheStart() {
    node.stop();
    database.execute("DELETE FROM gh_holder");
    node.store();
    node.stop();
    database.executeEach(deletion());
    assertEquals(3, waiting().size());
    database.executeEach(insertion(id));
    notice();
    assertAllKept();
  }
}
