package dev.gatehouse.users.internal.plan;

import static dev.gatehouse.api.directory.Group.ROOT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.internal.directory.OnEveryDatabase;
import dev.gatehouse.users.plan.Ownership;
import dev.gatehouse.users.plan.Ownership.Vanished;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Remark;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.junit.Test;

/** Plans of a source that owns its entries. */
public class SyncRulesTest extends OnEveryDatabase {
  private static final UserEntry ONE = UserEntry.of("1", "one", true);
  private static final UserEntry TWO = UserEntry.of("2", "two", true);

  @Test
  public void whoVanishesIsDisabledAndEnabledAgainOnReturn() {
    sync(ONE, TWO);
    BooleanSupplier loggedIn = rig.logIn("2");
    Plan plan = sync(ONE);
    assertEquals(Change.Action.DISABLE, plan.changes().get(0).action());
    assertEquals(List.of("2"), plan.losingAccess());
    assertEquals(2, plan.ownedEnabledUsers());
    assertFalse(rig.user("2").enabled() || loggedIn.getAsBoolean());
    assertEquals(List.of(), sync(ONE).changes());

    sync(ONE, UserEntry.of("2", "renamed", true));
    assertEquals(
        new User("2", "renamed", null, null, true, null, List.of(ROOT), List.of()), rig.user("2"));
  }

  @Test
  public void attributesMergeAndFreeTextCostsOnlyAWarning() {
    Attributes mail = Attributes.NONE.with("email", "one@example.com");
    sync(ONE.withAttributes(mail.with("phone", "1")), TWO);
    rig.operator.editUser("1", UserPatch.empty().withAttributes(Attributes.NONE.with("desk", "7")));
    rig.operator.editUser("2", UserPatch.empty().withExtended("room 12"));
    UserEntry one = ONE.withAttributes(mail.without("phone"));
    assertEquals(
        List.of("ATTRIBUTES_NOT_STORED"),
        codes(sync(one, TWO.withAttributes(mail).withAlias("Two"))));
    assertEquals(mail.with("desk", "7"), rig.directory().principal("1").attributes());
    assertEquals("room 12 Two", rig.user("2").extended() + " " + rig.user("2").alias());
    assertEquals(List.of(), sync(one, TWO).changes());
  }

  @Test
  public void aUserDisabledLocallyStaysSoWhateverTheSourceDoes() {
    sync(UserEntry.of("1", "one", false));
    rig.operator.updateUser("1", null, null, null, true);
    rig.operator.updateUser("1", null, null, null, false);
    sync(UserEntry.of("1", "one", false));
    sync();
    assertEquals(List.of("DISABLED_LOCALLY"), codes(sync(ONE)));
    assertFalse(rig.user("1").enabled());
  }

  @Test
  public void disablingSomeoneWhomTheSourceHasDisabledKeepsThemOut() {
    sync(ONE, TWO);
    sync(UserEntry.of("1", "one", false));
    rig.operator.editUser("1", UserPatch.empty().withEnabled(false));
    assertEquals("kept disabled, whatever the source says", rig.lastEvent().detail());
    rig.operator.editUser("2", UserPatch.empty().withDescription("another edit holds nobody"));
    assertEquals(List.of("DISABLED_LOCALLY"), codes(sync(ONE, TWO)));
    assertFalse(rig.user("1").enabled());
    assertTrue(rig.user("2").enabled());
  }

  @Test
  public void neverTakesOverAnEntryByItsNameOrItsId() {
    rig.member("local", ROOT);
    apply("other", Vanished.DISABLE, TWO);
    Set<String> before = rig.contents();
    Plan plan =
        sync(
            UserEntry.of("8", "LOCAL", false),
            UserEntry.of("9", "two", false),
            UserEntry.of("admin", "namesake", true),
            UserEntry.of("a;b", "odd id", true));
    assertEquals(List.of("OWNED_ELSEWHERE", "OWNED_ELSEWHERE"), codes(plan));
    assertEquals(2, plan.counts().get(EntryKind.USER).created());
    assertTrue(rig.contents().containsAll(before));
    assertEquals(
        rig.operator.getUserByName("namesake").id(),
        rig.directory().origin(EntryKind.USER, "hr", "admin").id());
  }

  @Test
  public void theSourcesOwnAdminsRoleIsNotOurs() {
    UserEntry holder = ONE.withRoleIds(List.of(Role.ADMINS));
    assertEquals(
        List.of("OWNED_ELSEWHERE", "LINK_SKIPPED"),
        codes(sync(RoleEntry.of(Role.ADMINS, "admins"), holder)));
    assertEquals(List.of(), rig.user("1").roleIds());
    sync(RoleEntry.of(Role.ADMINS, "HR administrators"), holder);
    assertEquals(
        List.of(rig.operator.getRoleByName("HR administrators").id()), rig.user("1").roleIds());
    assertFalse(rig.directory().principal("1").admin());
  }

  @Test
  public void keepsLinksMadeByHandAndWithdrawsItsOwn() {
    rig.role("given");
    rig.role("manual");
    rig.group("project", ROOT);
    GroupEntry team = GroupEntry.of("team", "team", "");
    sync(team, ONE.withGroupIds(List.of("team")).withRoleIds(List.of("given")));
    rig.operator.addRoleToUser("1", "manual");
    rig.operator.addUserToGroup("project", "1");
    sync(team, ONE.withGroupIds(List.of()).withRoleIds(List.of()));
    assertEquals(List.of("manual"), rig.user("1").roleIds());
    assertEquals(List.of("project"), rig.user("1").groupIds());
  }

  @Test
  public void aRenameOntoATakenNameWaitsButTheRestOfTheRunGoesThrough() {
    rig.member("local", ROOT);
    sync(ONE, TWO);
    Plan plan = sync(UserEntry.of("1", "local", false), UserEntry.of("2", "one", true));
    assertEquals(List.of("OWNED_ELSEWHERE", "NAME_TAKEN"), codes(plan));
    assertEquals(List.of("one", "two"), List.of(rig.user("1").name(), rig.user("2").name()));
    assertEquals(List.of("1"), plan.losingAccess());
  }

  @Test
  public void aNewPersonGetsALeaversNameOnlyOnceTheLeaverIsDeleted() {
    sync(ONE);
    UserEntry successor = UserEntry.of("7", "one", true);
    assertEquals(List.of("NAME_TAKEN"), codes(sync(successor)));
    apply("hr", Vanished.DELETE, successor);
    assertEquals("7", rig.operator.getUserByName("one").id());
  }

  @Test
  public void vanishedGroupsGoOnlyWhenTheJobDeletesAndNothingUsesThem() {
    sync(
        GroupEntry.of("top", "top", ""),
        GroupEntry.of("used", "used", "top"),
        GroupEntry.of("a", "a", "top"),
        GroupEntry.of("b", "b", "a"),
        RoleEntry.of("r", "r"),
        ONE.withGroupIds(List.of("b")).withRoleIds(List.of("r")));
    rig.member("local", "used");
    assertEquals(List.of(), apply("hr", Vanished.KEEP).changes());
    assertEquals(Collections.nCopies(5, "VANISHED"), codes(sync()));
    assertEquals(
        Set.of("a", "b", "r", "1"),
        apply("hr", Vanished.DELETE).changes().stream()
            .map(Change::id)
            .collect(Collectors.toSet()));
    assertEquals(List.of("top", ROOT), rig.directory().ancestorIds("used"));
  }

  @Test
  public void someoneDeletedBySqlComesBackOnceAndOwned() {
    rig.member("1", ROOT);
    sync(ONE, TWO);
    rig.database.execute(
        "DELETE FROM t_user WHERE c_userid <> 'admin'",
        "DELETE FROM t_group_user WHERE c_userid <> 'admin'");
    rig.store.refresh();
    assertEquals(2, sync(ONE, TWO).counts().get(EntryKind.USER).created());
    assertEquals(
        Set.of("1", "2"),
        rig.directory().origins().stream().map(origin -> origin.id()).collect(Collectors.toSet()));
    assertEquals(List.of(), sync(ONE, TWO).changes());
  }

  private Plan sync(Entry... entries) {
    return apply("hr", Vanished.DISABLE, entries);
  }

  private Plan apply(String source, Vanished vanished, Entry... entries) {
    Plan plan =
        rig.planner.apply(
            new PlanRequest(
                Caller.system("sync"), source, List.of(entries), new Ownership(source, vanished)),
            any -> true,
            Progress.NONE);
    assertEquals(List.of(), plan.errors());
    return plan;
  }

  private static List<String> codes(Plan plan) {
    return plan.warnings().stream()
        .map(Remark::code)
        .filter(code -> !code.equals("CANNOT_LOG_IN"))
        .toList();
  }
}
