package dev.gatehouse.users.internal.plan;

import static dev.gatehouse.api.directory.Group.ROOT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.Change.FieldChange;
import dev.gatehouse.api.plan.Counts;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.users.internal.directory.CheapPasswords;
import dev.gatehouse.users.internal.directory.OnEveryDatabase;
import dev.gatehouse.users.internal.directory.Rig;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Remark;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.Test;

/** Plans that address entries by their stored ids. */
public class ImportTest extends OnEveryDatabase {
  @Test
  public void rowsReferForwardAndTheSameFileAgainChangesNothing() {
    PlanRequest request =
        new PlanRequest(
            Caller.OPERATOR,
            "staff.xlsx",
            List.of(
                user(2, "1", "analyst", "secret")
                    .withGroupIds(List.of("team", "top"))
                    .withRoleIds(List.of("reader")),
                GroupEntry.of("team", "销售", "top"),
                GroupEntry.of("top", "Top", ""),
                new RoleEntry(2, "reader", "Reader", null, null, "team", null, List.of("export"))),
            null,
            List.of(new FunctionNode("export", null, "Export", null, null, null, true)));
    Set<String> empty = rig.contents();
    Plan preview = rig.planner.plan(request, Progress.NONE);
    assertEquals(empty, rig.contents());

    Plan plan = apply(request);
    assertTrue(plan.applied());
    assertEquals(preview.changes(), plan.changes());
    assertEquals(new Counts(2, 0, 0, 0, 0), plan.counts().get(EntryKind.GROUP));
    assertEquals(List.of("team", "top"), rig.user("1").groupIds());
    assertEquals("team", rig.directory().role("reader").groupId());
    assertTrue(
        rig.directory().principal("1").hasFunction("export")
            && rig.directory().principal("admin").hasFunction("export"));
    assertFalse(rig.directory().function("export").builtIn());
    assertEquals("staff.xlsx", rig.lastEvent().target());
    assertFalse((plan + " " + rig.lastEvent()).matches("(?s).*(secret|\\{test}).*"));

    Set<String> imported = rig.contents();
    BooleanSupplier loggedIn = rig.logIn("1");
    assertEquals(List.of(), rig.planner.plan(request, Progress.NONE).changes());
    assertEquals(new Counts(0, 0, 1, 0, 0), apply(request).counts().get(EntryKind.USER));
    assertEquals(imported, rig.contents());
    assertTrue(loggedIn.getAsBoolean());
    assertEquals(0, rig.hashesInTransactions());
  }

  @Test
  public void reportsEveryErrorAtItsRowAndHashesNothing() {
    int hashes = rig.passwords.hashesMade();
    Plan plan =
        apply(
            request(
                Caller.OPERATOR,
                user(2, "1", "fine", "secret"),
                user(3, "1", "repeated id", null).withRoleIds(List.of("none")),
                user(4, "", "no id", null).withAlias("a".repeat(256)),
                user(5, "5", "", null),
                user(6, "6", "NO ID", "{test}broken").withGroupIds(List.of("none")),
                new GroupEntry(2, "a", "a", null, null, null, "b", null),
                new GroupEntry(3, "b", "b", null, null, null, "a", null),
                new GroupEntry(4, "c", "c", null, null, null, "a", null)));
    assertFalse(plan.applied());
    assertEquals(
        List.of(
            "2 parentId CYCLE",
            "3 parentId CYCLE",
            "3 id DUPLICATE_ID",
            "3 roleIds UNKNOWN_ROLE",
            "4 id MISSING",
            "4 alias TOO_LONG",
            "5 name MISSING",
            "6 password INVALID",
            "6 name DUPLICATE_NAME",
            "6 groupIds UNKNOWN_GROUP"),
        brief(plan.errors()));
    assertTrue(
        plan.errors().get(8).message(),
        plan.errors().get(8).message().contains("taken by user in row 4"));
    assertNull(rig.directory().account("1"));
    assertEquals(hashes, rig.passwords.hashesMade());
  }

  @Test
  public void twoEntriesMaySwapNamesAndAbsentFieldsAreKept() {
    apply(
        request(
            Caller.OPERATOR,
            user(2, "1", "left", "secret").withAlias("kept"),
            user(3, "2", "right", null)));
    Plan plan =
        apply(request(Caller.OPERATOR, user(2, "1", "right", ""), user(3, "2", "left", null)));
    assertEquals(List.of(new FieldChange("name", "left", "right")), plan.changes().get(0).fields());
    assertEquals("kept", rig.operator.getUserByName("right").alias());
  }

  @Test
  public void warnsOfUsersWhoCannotLogIn() {
    rig.role("reader");
    rig.group("top", ROOT, new RoleForGroup("reader", true));
    rig.group("team", "top");
    Plan plan =
        apply(
            request(
                Caller.OPERATOR,
                user(2, "1", "fine", "secret").withGroupIds(List.of("team")),
                user(3, "2", "roleless", "secret"),
                user(4, "3", "no password", null).withGroupIds(List.of("team")),
                new UserEntry(
                    5, "4", "disabled", null, null, "secret", null, null, List.of("team"), null)));
    assertEquals(
        List.of("3 roleIds CANNOT_LOG_IN", "4 password CANNOT_LOG_IN", "5 enabled CANNOT_LOG_IN"),
        brief(plan.warnings()));
  }

  @Test
  public void storesAHashAsItIsButNeverPlainText() {
    String hash = rig.passwords.hash("secret".toCharArray());
    apply(
        request(
            Caller.OPERATOR,
            user(2, "1", "hashed", hash),
            user(3, "2", "plain", "{noop} secret "),
            user(4, "3", "capitals", "{NOOP}secret")));
    assertTrue(
        rig.passwords.matches("secret".toCharArray(), rig.directory().account("3").password()));
    assertEquals(hash, rig.directory().account("1").password());
    assertTrue(
        rig.passwords.matches(" secret ".toCharArray(), rig.directory().account("2").password()));
  }

  @Test
  public void aHashThatALoginUpgradedIsNoChangeButAnotherIs() {
    String hash = rig.passwords.hash("secret".toCharArray());
    PlanRequest request = request(Caller.OPERATOR, user(2, "1", "hashed", hash));
    apply(request);
    storePassword("1", CheapPasswords.upgraded(hash));
    assertEquals(List.of(), rig.planner.plan(request, Progress.NONE).changes());
    assertEquals(List.of(), apply(request).changes());
    assertEquals(CheapPasswords.upgraded(hash), rig.directory().account("1").password());

    String other = rig.passwords.hash("other".toCharArray());
    apply(request(Caller.OPERATOR, user(2, "1", "hashed", other)));
    assertEquals(other, rig.directory().account("1").password());
  }

  @Test
  public void aHashThatIsReplacedDuringTheImportDoesNotComeBack() {
    PlanRequest request = request(Caller.OPERATOR, user(2, "1", "one", "secret"));
    apply(request);
    String better = rig.passwords.hash("secret".toCharArray());
    Plan plan =
        rig.planner.apply(
            request,
            any -> true,
            (phase, done, total) -> {
              if (phase.equals("hashing") && done == total) {
                storePassword("1", better);
              }
            });
    assertEquals(List.of(), plan.changes());
    assertEquals(better, rig.directory().account("1").password());
  }

  @Test
  public void aShortPasswordIsRefusedUnlessItIsTheStoredOne() {
    assertTrue(apply(request(Caller.OPERATOR, user(2, "1", "old", "short"))).applied());
    rig.passwords.minLength = 8;
    try {
      assertTrue(apply(request(Caller.OPERATOR, user(2, "1", "old", "short"))).applied());
      for (PlanRequest refused :
          List.of(
              request(Caller.OPERATOR, user(2, "1", "old", "other")),
              request(Caller.OPERATOR, user(2, "2", "new", "{noop}short")))) {
        assertEquals(
            List.of("2 password INVALID"),
            brief(rig.planner.plan(refused, Progress.NONE).errors()));
        assertEquals(List.of("2 password INVALID"), brief(apply(refused).errors()));
      }
    } finally {
      rig.passwords.minLength = 1;
    }
  }

  private void storePassword(String id, String value) {
    rig.store.run(transaction -> transaction.putAccount(new Account(rig.user(id), value)));
  }

  @Test
  public void aRightGuessAtAStrongerUsersPasswordLooksLikeAWrongOne() {
    rig.role("desk");
    rig.member("desk", ROOT, "desk");
    rig.operator.updateUser("admin", null, null, "right", true);
    List<Plan> plans =
        Stream.of("wrong", "right", rig.directory().account("admin").password())
            .map(
                guess ->
                    rig.planner.plan(
                        request(Rig.caller("desk"), user(2, "admin", "admin", guess)),
                        Progress.NONE))
            .toList();
    assertEquals(List.of("2 password ESCALATION"), brief(plans.get(0).errors()));
    assertEquals(Collections.nCopies(3, plans.get(0)), plans);

    Plan untouched =
        apply(
            request(
                Rig.caller("desk"),
                user(2, "admin", "admin", ""),
                GroupEntry.of(ROOT, rig.directory().group(ROOT).name(), ""),
                RoleEntry.of(Role.ADMINS, Role.ADMINS)));
    assertTrue(untouched.applied());
    assertEquals(List.of(), untouched.changes());
  }

  @Test
  public void cancellingInAnyPhaseOrTurningThePlanDownChangesNothing() {
    PlanRequest request =
        request(Caller.OPERATOR, user(2, "1", "one", "secret"), user(3, "2", "two", "secret"));
    for (String at : List.of("planning", "hashing", "writing")) {
      refused(
          ErrorCode.CANCELLED,
          () ->
              rig.planner.apply(
                  request,
                  plan -> true,
                  (phase, done, total) -> {
                    if (phase.equals(at) && done == total) {
                      throw new GatehouseException(ErrorCode.CANCELLED, "Cancelled");
                    }
                  }));
    }
    assertFalse(rig.planner.apply(request, plan -> false, Progress.NONE).applied());
    assertNull(rig.directory().account("1"));
  }

  @Test
  public void aWriteBetweenPlanningAndApplyingIsSeen() {
    Plan plan =
        rig.planner.apply(
            request(Caller.OPERATOR, user(2, "1", "twin", null)),
            any -> true,
            (phase, done, total) -> {
              if (done == total && rig.directory().account("twin") == null) {
                rig.member("twin", ROOT);
              }
            });
    assertEquals(List.of("2 name DUPLICATE_NAME"), brief(plan.errors()));
    assertFalse(plan.applied());
  }

  @Test
  public void aNewRoleGoesToThoseWhoseRowNamesItAndNotToOrphanedLinks() {
    rig.store.run(
        transaction ->
            Stream.of("named", "silent")
                .forEach(
                    id ->
                        transaction.putAccount(
                            new Account(
                                new User(
                                    id, id, null, null, true, null, List.of(ROOT), List.of("late")),
                                null))));
    apply(
        request(
            Caller.OPERATOR,
            RoleEntry.of("late", "late"),
            user(2, "named", "named", null).withRoleIds(List.of("late")),
            user(3, "silent", "silent", null).withAlias("changed")));
    assertEquals(Set.of("named"), rig.directory().userIdsWithRole("late"));
  }

  private Plan apply(PlanRequest request) {
    return rig.planner.apply(request, plan -> true, Progress.NONE);
  }

  private static PlanRequest request(Caller caller, Entry... entries) {
    return new PlanRequest(caller, "test", List.of(entries), null);
  }

  private static UserEntry user(int row, String id, String name, String password) {
    return new UserEntry(row, id, name, null, null, password, true, null, null, null);
  }

  private static List<String> brief(List<Remark> remarks) {
    return remarks.stream()
        .map(remark -> remark.row() + " " + remark.field() + " " + remark.code())
        .toList();
  }
}
