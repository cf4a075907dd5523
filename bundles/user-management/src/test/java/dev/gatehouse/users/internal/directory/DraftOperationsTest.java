package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.api.directory.Group.ROOT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.host.state.AuditLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.Test;

/** Each operation, as a program that keeps its users here calls it. */
public class DraftOperationsTest extends OnEveryDatabase {
  @Test
  public void createsUpdatesAndDeletesUnderTheListedNames() {
    UserManagerService service = rig.operator;
    Set<String> empty = rig.contents();
    String group = service.createDepartment(ROOT, "销售部", "Sales", "east 😀", "S-1");
    String role = service.createRole("reader", "Reader", "reads", group);
    String user = service.createUser(group, "analyst", "分析员", "it's; \"odd\"", "first", true);
    assertEquals(
        new Group(group, ROOT, "销售部", "Sales", "east 😀", "S-1", List.of()),
        service.getDepartmentByName("销售部"));
    assertEquals(group, service.getDefaultDepartment(user, "DEPARTMENT").id());

    service.updateDepartment(group, null, "west", "S-2");
    service.updateRole(role, "R", null);
    service.updateUser(user, "A", "", null, false);
    rig.store.refresh();
    assertEquals(
        new Group(group, ROOT, "销售部", null, "west", "S-2", List.of()),
        service.getDepartmentById(group));
    assertEquals(
        new Role(role, "reader", "R", null, group, null, List.of()),
        service.getRoleByName("READER"));
    assertEquals(
        new User(user, "analyst", "A", null, false, null, List.of(group), List.of()),
        service.getUserByName("Analyst"));
    assertTrue(
        rig.passwords.matches("first".toCharArray(), rig.directory().account(user).password()));

    service.deleteUser(user);
    service.deleteRole(role);
    service.deleteDepartment(group);
    assertNull(service.getUserById(user));
    assertEquals(empty, rig.contents());
    assertEquals(0, rig.hashesInTransactions());
  }

  @Test
  public void aPatchChangesOnlyWhatItNames() {
    String extended = "长".repeat(70_000);
    rig.operator.addUser(
        NewUser.named("analyst")
            .withId("1")
            .withAlias("A")
            .withDescription("D")
            .withExtended(extended)
            .withPassword("secret"));
    User user = rig.operator.editUser("1", UserPatch.empty().withName("ANALYST").withAlias(""));
    assertEquals(
        new User("1", "ANALYST", null, "D", true, extended, List.of(ROOT), List.of()), user);
    assertNotNull(rig.directory().account("1").password());
    rig.operator.editUser("1", UserPatch.empty().withRemovePassword(true));
    assertNull(rig.directory().account("1").password());
  }

  @Test
  public void assigningReplacesTheWholeSetFromEitherSide() {
    UserManagerService service = rig.operator;
    rig.role("a");
    rig.role("b");
    rig.group("east", ROOT, new RoleForGroup("a", true));
    rig.group("west", ROOT);
    rig.member("one", "east", "a");
    rig.member("two", "east");

    service.assignDepartmentsToUser("one", List.of("west", "east", "west"));
    assertEquals(List.of("west", "east"), rig.user("one").groupIds());
    service.assignUsersToGroup("east", List.of("one"));
    assertEquals(List.of(ROOT), rig.user("two").groupIds());
    service.assignUsersToRole("a", List.of("two"));
    assertEquals(Set.of("two"), rig.directory().userIdsWithRole("a"));
    service.assignRolesToUser("two", List.of("b"));
    assertEquals(List.of("b"), rig.user("two").roleIds());
    service.assignDepartmentsToRole("a", List.of("east", "west"));
    assertEquals(List.of(new RoleForGroup("a", true)), service.getDepartmentById("east").roles());
    assertEquals(List.of(new RoleForGroup("a", false)), service.getDepartmentById("west").roles());
    service.assignRolesToDepartment(
        "east", List.of(new RoleForGroup("b", false), new RoleForGroup("b", true)));
    assertEquals(List.of(new RoleForGroup("b", false)), service.getDepartmentById("east").roles());
    service.removeUserFromGroup("west", "one");
    assertEquals("east", service.getDefaultDepartment("one", "DEPARTMENT").id());
  }

  @Test
  public void effectiveRolesSayWhereEachComesFromAndFollowAMove() {
    rig.operator.addFunction(NewFunction.named("export").withId("reports.export"));
    rig.role("down", "reports.export");
    rig.role("here");
    rig.group("top", ROOT, new RoleForGroup("down", true), new RoleForGroup("here", false));
    rig.group("team", "top");
    rig.member("analyst", "team", "here");
    assertEquals(
        List.of(
            new EffectiveRole(rig.directory().role("down"), false, List.of(List.of("team", "top"))),
            new EffectiveRole(rig.directory().role("here"), true, List.of())),
        rig.operator.getEffectiveRoles("analyst"));
    assertEquals(
        List.of(rig.directory().function("reports.export")),
        rig.operator.getEffectiveFunctions("analyst"));
    assertTrue(rig.directory().principal("admin").hasFunction("reports.export"));

    rig.operator.moveDepartment("team", ROOT);
    assertEquals(List.of(), rig.operator.getEffectiveFunctions("analyst"));
  }

  @Test
  public void aReusedIdInheritsNothing() {
    rig.operator.addFunction(NewFunction.named("f").withId("f"));
    rig.role("role", "f");
    rig.role("other", "f");
    rig.group("team", ROOT, new RoleForGroup("role", true));
    rig.member("analyst", ROOT, "role");
    rig.member("auditor", ROOT, "role");
    rig.resource(
        "report",
        "analyst",
        new Grant(Grantee.ROLE, "role", Permission.READ, false),
        new Grant(Grantee.USER, "analyst", Permission.READ, false),
        new Grant(Grantee.GROUP, "team", Permission.READ, true));
    BooleanSupplier loggedIn = rig.logIn("analyst");

    rig.operator.deleteUser("analyst");
    rig.operator.deleteRole("role");
    rig.operator.deleteDepartment("team");
    rig.operator.deleteFunction("f");
    rig.operator.addFunction(NewFunction.named("f").withId("f"));
    rig.role("role");
    rig.group("team", ROOT);
    rig.member("analyst", "team", "role");

    rig.store.refresh();
    assertFalse(
        rig.store
            .snapshot()
            .resources()
            .gives(rig.directory().principal("analyst"), "report", Permission.REFERENCE));
    assertEquals(List.of(), rig.user("auditor").roleIds());
    assertEquals(List.of(), rig.directory().role("other").functionIds());
    assertFalse(loggedIn.getAsBoolean());
  }

  @Test
  public void onlyANewPasswordOrDisablingEndsLogins() {
    rig.member("analyst", ROOT);
    BooleanSupplier first = rig.logIn("analyst");
    rig.operator.updateUser("analyst", "alias", null, null, true);
    assertTrue(first.getAsBoolean());
    rig.operator.updateUser("analyst", "alias", null, "new", true);
    assertFalse(first.getAsBoolean());
    BooleanSupplier second = rig.logIn("analyst");
    rig.operator.updateUser("analyst", "alias", null, null, false);
    assertFalse(second.getAsBoolean());
  }

  @Test
  public void theAuditLogSaysWhoChangedWhatButNoSecret() {
    rig.role("reader");
    rig.member("analyst", ROOT);
    rig.as("admin")
        .editUser(
            "analyst",
            UserPatch.empty()
                .withAlias("A\nB")
                .withPassword("hunter2")
                .withExtended("salary")
                .withRoleIds(List.of("reader")));
    AuditLog.Event event = rig.lastEvent();
    assertEquals(
        List.of("admin", "user.update", "analyst"),
        List.of(event.actor(), event.action(), event.target()));
    assertEquals(
        "changed user 'analyst' (alias none to 'A?B', password set, extended set, roleIds added 'reader')",
        event.detail());
  }

  @Test
  public void pagingKeepsItsPlaceWhileEntriesComeAndGo() {
    rig.group("top", ROOT);
    rig.group("team", "top");
    List.of("d", "B", "a", "C", "e").forEach(id -> rig.member(id, id.equals("a") ? "top" : "team"));
    UserQuery query = UserQuery.all().withGroupId("top").withSubgroups(true);
    Page<User> first = rig.operator.searchUsers(query, new PageRequest(null, 2));
    assertEquals(List.of("a", "B"), first.map(User::id).items());
    assertEquals(5, first.total());

    rig.operator.deleteUser("B");
    rig.operator.deleteUser("a");
    Page<User> rest = rig.operator.searchUsers(query, new PageRequest(first.next(), 3));
    assertEquals(List.of("C", "d", "e"), rest.map(User::id).items());
    assertNull(rest.next());
    assertEquals(
        List.of("team"),
        rig.operator.getChildDepartments("top", PageRequest.first()).map(Group::id).items());
    assertEquals(
        "cursor",
        Rig.refused(
                ErrorCode.INVALID,
                () -> rig.operator.searchUsers(query, new PageRequest("junk", 2)))
            .field());
  }

  @Test
  public void naturalOrderRanksNumbersByValueAcrossPages() {
    List<String> names =
        List.of(
            "n0", "n2", "N2-9", "n2-10", "n009", "N10", "n999999999", "n" + "1".repeat(30), "na");
    names.forEach(name -> rig.operator.addUser(NewUser.named(name).withAlias("sorted")));
    List<String> listed = new ArrayList<>();
    String cursor = null;
    do {
      Page<User> page =
          rig.services.searchInNaturalOrder(
              UserQuery.all().withText("sorted"), new PageRequest(cursor, 2));
      assertEquals(names.size(), page.total());
      listed.addAll(page.map(User::name).items());
      cursor = page.next();
    } while (cursor != null);
    assertEquals(names, listed);
  }

  @Test
  public void searchTakesItsTextLiterallyAndInAnyCase() {
    rig.operator.addUser(NewUser.named("Straße_1").withId("1").withAlias("财务 100%"));
    rig.operator.addUser(NewUser.named("ΟΔΟΣΤΡΩΜΑ").withId("2").withEnabled(false));
    Map.of("STRASSE", "1", "财务", "1", "%", "1", "_", "1", "οδοσ", "2")
        .forEach(
            (text, id) ->
                assertEquals(
                    text,
                    List.of(id),
                    rig.operator
                        .searchUsers(UserQuery.all().withText(text), PageRequest.first())
                        .map(User::id)
                        .items()));
    assertEquals(
        List.of("2"),
        rig.operator
            .searchUsers(UserQuery.all().withEnabled(false), PageRequest.first())
            .map(User::id)
            .items());
  }
}
