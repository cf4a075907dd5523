package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.api.directory.Group.ROOT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import java.util.List;
import java.util.Set;
import org.junit.Before;
import org.junit.Test;

/** A help desk that holds the roles desk and staff, and no more. */
public class EscalationRulesTest extends OnEveryDatabase {
  private static final String HELD = BuiltInFunction.USERS_MANAGE.id();
  private static final String UNHELD = BuiltInFunction.AUDIT_READ.id();

  private UserManagerService desk;

  @Before
  public void seed() {
    rig.role("desk", HELD);
    rig.role("staff", HELD);
    rig.role("finance", UNHELD);
    rig.group("office", ROOT);
    rig.group("treasury", ROOT, new RoleForGroup("finance", true));
    rig.group("vault", "treasury");
    rig.group("audit", ROOT, new RoleForGroup("finance", false));
    rig.group("board", ROOT);
    rig.group("minutes", "board");
    rig.member("desk", "office", "desk", "staff");
    rig.member("clerk", "office", "staff");
    rig.member("treasurer", "vault");
    rig.resource("plans", null, new Grant(Grantee.GROUP, "board", Permission.READ, true));
    desk = rig.as("desk");
  }

  @Test
  public void handsOutWhatItHolds() {
    String id = desk.createUser("office", "temp", null, null, "secret", true);
    desk.assignRolesToUser(id, List.of("staff", "desk"));
    desk.updateUser("clerk", null, null, "reset", false);
    desk.assignRolesToDepartment("office", List.of(new RoleForGroup("staff", true)));
    desk.moveDepartment("office", "audit");
    desk.assignFunctionsToRole(desk.createRole("new", null, null, null), List.of(HELD));
    desk.createDepartment("treasury", "empty", null, null, null);
    desk.addFunction(NewFunction.named("new").withId("new"));
    assertEquals(Set.of("staff", "desk"), rig.directory().principal(id).roleIds());
    assertFalse(rig.directory().principal("desk").hasFunction("new"));
  }

  @Test
  public void handsOutNothingElseByAnyPath() {
    escalates(
        () -> desk.assignRolesToUser("desk", List.of("desk", Role.ADMINS)),
        () -> desk.addRoleToUser("clerk", "finance"),
        () -> desk.assignUsersToRole("finance", List.of("clerk")),
        () -> desk.assignDepartmentsToRole("finance", List.of("treasury", "audit", "office")),
        () -> desk.assignDepartmentsToUser("clerk", List.of("vault")),
        () -> desk.addUserToGroup("minutes", "desk"),
        () -> desk.createUser("audit", "sleeper", null, null, "secret", false),
        () -> desk.moveDepartment("office", "vault"),
        () -> desk.moveDepartment("office", "minutes"),
        () -> desk.assignRolesToDepartment("audit", List.of(new RoleForGroup("finance", true))),
        () ->
            desk.addDepartment(
                NewGroup.named("new").withRoles(List.of(new RoleForGroup("finance", false)))),
        () -> desk.assignFunctionsToRole("staff", List.of(HELD, UNHELD)),
        () -> desk.addRole(NewRole.named("new").withFunctionIds(List.of(UNHELD))));
  }

  @Test
  public void fallingBackToTheRootGroupIsJoiningIt() {
    rig.operator.assignRolesToDepartment(ROOT, List.of(new RoleForGroup("finance", false)));
    escalates(
        () -> desk.removeUserFromGroup("office", "desk"),
        () -> desk.createUser(null, "new", null, null, null, true));
  }

  @Test
  public void leavesStrongerUsersAloneEvenWhileTheyAreDisabled() {
    rig.operator.updateUser("treasurer", null, null, null, false);
    rig.member("owner", "office", "staff");
    rig.resource("diary", "owner");
    for (String id : List.of("treasurer", "owner", "admin")) {
      escalates(
          () -> desk.editUser(id, UserPatch.empty().withPassword("mine")),
          () -> desk.editUser(id, UserPatch.empty().withEnabled(!rig.user(id).enabled())),
          () -> desk.editUser(id, UserPatch.empty().withName("renamed")),
          () -> desk.deleteUser(id),
          () -> rig.powers.requireNotStronger(rig.store.snapshot(), Rig.caller("desk"), id));
    }
    rig.powers.requireNotStronger(rig.store.snapshot(), Rig.caller("desk"), "clerk");
    escalates(
        () -> desk.moveDepartment("vault", ROOT),
        () -> desk.assignRolesToDepartment("treasury", List.of()),
        () -> desk.assignFunctionsToRole("staff", List.of()),
        () -> desk.deleteRole("finance"));
  }

  @Test
  public void mendingACycleOrAdoptingAnOrphanWakesNoRole() {
    rig.store.run(
        transaction -> {
          transaction.putGroup(new Group("x", "y", "x", null, null, null, List.of()));
          transaction.putGroup(
              new Group(
                  "y", "x", "y", null, null, null, List.of(new RoleForGroup("finance", true))));
          transaction.putGroup(new Group("z", "y", "z", null, null, null, List.of()));
          transaction.putGroup(
              new Group("orphan", "missing", "orphan", null, null, null, List.of()));
        });
    rig.operator.assignDepartmentsToUser("desk", List.of("z", "orphan"));
    escalates(
        () -> desk.moveDepartment("x", ROOT),
        () ->
            desk.addDepartment(
                NewGroup.named("missing").withId("missing").withParentId("treasury")));
  }

  @Test
  public void aCallerDisabledSinceTheirRequestBeganIsRefused() {
    rig.operator.updateUser("desk", null, null, null, false);
    refused(ErrorCode.FORBIDDEN, () -> desk.deleteUser("clerk"));
  }

  private void escalates(Runnable... operations) {
    for (Runnable operation : operations) {
      refused(ErrorCode.ESCALATION, operation);
    }
  }
}
