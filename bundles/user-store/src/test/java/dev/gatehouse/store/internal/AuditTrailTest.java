package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.group;
import static dev.gatehouse.store.internal.Samples.insertUser;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.AuditLog.Event;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.testing.TestStore;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Every change of every entry is found in the audit log by its target, and is there once. */
@RunWith(Parameterized.class)
public class AuditTrailTest extends OnEachDatabase {
  @Test
  public void aBulkWriteTellsEachEntryAndEveryNewHolderOfARole() {
    List<String> ids =
        IntStream.range(0, 1200).mapToObj(n -> "bulk-" + "x".repeat(60) + n).toList();
    write(
        "directory.import",
        "staff.csv",
        edits -> {
          edits.putRole(role("bulk-role"));
          ids.forEach(id -> edits.putAccount(user(id, "bulk-role")));
        });

    Event last = events(ids.get(1199)).get(0);
    assertEquals(List.of("operator:local", "user.create"), List.of(last.actor(), last.action()));
    assertEquals(
        store.snapshot().directory().account(ids.get(1199)).user().name(), last.targetName());
    assertTrue(
        last.detail(),
        last.detail().endsWith("roleIds 'bulk-role'); part of directory.import 'staff.csv'"));
    assertEquals(
        1200,
        node.database()
            .query("SELECT DISTINCT c_target FROM gh_audit WHERE c_target LIKE 'bulk-x%'")
            .size());
    List<Event> ofRole = events("bulk-role");
    assertEquals(List.of("role.create", "role.users", "role.users"), actions("bulk-role"));
    String holders = ofRole.get(1).detail() + ofRole.get(2).detail();
    assertEquals(List.of(), ids.stream().filter(id -> !holders.contains("'" + id + "'")).toList());
  }

  @Test
  public void aDeletionTellsEveryEntryThatLosesSomething() {
    write(
        "directory.import",
        "start",
        edits -> {
          edits.putRole(role("doomed"));
          edits.putGroup(group("doomed-group", Group.ROOT, new RoleForGroup("doomed", true)));
          edits.putAccount(user("doomed-user", "doomed"));
          edits.putResource(report("doomed-report", null, read(Grantee.ROLE, "doomed")));
        });
    write("role.delete", "doomed", edits -> edits.removeRole("doomed"));

    String cause = "; part of role.delete 'doomed'";
    assertEquals(
        "changed user 'doomed-user' (roleIds removed 'doomed')" + cause,
        events("doomed-user").get(1).detail());
    assertEquals(
        "changed group 'doomed-group' (roles removed 'doomed (descend)')" + cause,
        events("doomed-group").get(1).detail());
    assertEquals(
        "changed resource 'doomed-report' (grants removed 'READ to ROLE doomed')" + cause,
        events("doomed-report").get(1).detail());
    assertEquals(1, actions("doomed").stream().filter("role.delete"::equals).count());
    assertEquals(
        Set.of(role("doomed").name()),
        events("doomed").stream().map(Event::targetName).collect(Collectors.toSet()));
  }

  @Test
  public void outsideSqlIsToldOnceByTwoNodesAndAlsoIfNoNodeRan() {
    write("user.create", "by-sql", edits -> edits.putAccount(user("by-sql")));
    write("user.create", "same-again", edits -> edits.putAccount(user("same-again")));
    node.stop();
    node.database()
        .execute(
            "UPDATE t_user SET c_isenabled = '0', c_userpwd = 'hunter2' WHERE c_userid = 'by-sql'",
            "UPDATE t_user SET c_useralias = c_useralias WHERE c_userid = 'same-again'");
    TestStore other = node.newNode();
    other.store();

    eventually(() -> events("by-sql").size() > 1);
    node.database().execute("DELETE FROM t_user WHERE c_userid = 'by-sql'");
    other.store().refresh();
    eventually(() -> actions("by-sql").contains("user.delete"));
    other.stop();

    assertEquals(List.of("user.create", "user.update", "user.delete"), actions("by-sql"));
    Event update = events("by-sql").get(1);
    assertEquals("system:sql", update.actor());
    assertEquals(
        "changed user 'by-sql' (password set, enabled 'true' to 'false')", update.detail());
    assertEquals(List.of("user.create"), actions("same-again"));
  }

  @Test
  public void aWriteRightAfterOutsideSqlIsNotBlamedForIt() {
    node.database().execute(insertUser("overtaken"));
    store.refresh();
    write("user.delete", "overtaken", edits -> edits.removeAccount("overtaken"));

    assertEquals(
        List.of("system:sql user.create", "operator:local user.delete"),
        events("overtaken").stream().map(event -> event.actor() + " " + event.action()).toList());
  }

  private void write(String action, String target, Consumer<Transaction> edits) {
    store.run(edits.andThen(transaction -> transaction.audit(Caller.OPERATOR, action, target, "")));
  }

  private List<String> actions(String target) {
    return events(target).stream().map(Event::action).toList();
  }

  /** Oldest first. */
  private List<Event> events(String target) {
    AuditLog.Filter filter = new AuditLog.Filter(null, null, target, null, null);
    return node.audit().search(filter, PageRequest.first()).items().stream()
        .sorted(Comparator.comparingLong(Event::id))
        .toList();
  }
}
