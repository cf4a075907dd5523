package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.api.directory.Group.ROOT;
import static dev.gatehouse.api.directory.Role.ADMINS;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.Test;

/** What nobody may do, alone or by racing. */
public class RefusalsTest extends OnEveryDatabase {
  @Test
  public void namesAreUniqueInAnyCaseButIdsAreExact() {
    rig.operator.addUser(NewUser.named("Émile").withId("a"));
    rig.operator.addUser(NewUser.named("Emile").withId("A"));
    rig.role("Émile");
    assertEquals(
        "name",
        refused(ErrorCode.DUPLICATE_NAME, () -> rig.operator.addUser(NewUser.named("éMILE")))
            .field());
    refused(
        ErrorCode.DUPLICATE_NAME,
        () -> rig.operator.editUser("A", UserPatch.empty().withName("ÉMILE")));
    refused(ErrorCode.DUPLICATE_NAME, () -> rig.operator.createRole("admins", null, null, null));
    refused(ErrorCode.DUPLICATE_ID, () -> rig.operator.addUser(NewUser.named("other").withId("a")));
  }

  @Test
  public void valuesMustFitEveryDatabase() {
    rig.operator.addUser(
        NewUser.named("长".repeat(255)).withId("x".repeat(255)).withAlias("😀".repeat(127)));
    assertEquals(
        "alias",
        refused(
                ErrorCode.TOO_LONG,
                () -> rig.operator.addUser(NewUser.named("a").withAlias("😀".repeat(128))))
            .field());
    refused(
        ErrorCode.TOO_LONG,
        () -> rig.operator.addUser(NewUser.named("a").withPassword("p".repeat(1025))));
    refused(
        ErrorCode.TOO_LONG,
        () -> rig.operator.createDepartment(ROOT, "a", null, null, "c".repeat(256)));
    for (String name : Arrays.asList(null, "", " ", "a ", "\u3000a", "a\nb", "a\0", "a\uD83D")) {
      assertEquals(
          "name",
          refused(ErrorCode.INVALID, () -> rig.operator.createRole(name, null, null, null))
              .field());
    }
    for (String id : List.of("", "a;b", "a；b", "..", "a ")) {
      assertEquals(
          "id",
          refused(
                  ErrorCode.INVALID,
                  () -> rig.operator.addDepartment(NewGroup.named("a").withId(id)))
              .field());
    }
    refused(
        ErrorCode.INVALID,
        () -> rig.operator.addFunction(NewFunction.named("a").withId("gatehouse.future")));
    refused(ErrorCode.INVALID, () -> rig.operator.updateUser("admin", null, null, "", true));
    refused(ErrorCode.INVALID, () -> rig.operator.deleteUser(null));
  }

  @Test
  public void oneUnknownIdRefusesTheWholeAssignment() {
    rig.operator.addRole(NewRole.named("Readers").withId("r1"));
    rig.member("analyst", ROOT);
    refused(
        ErrorCode.NOT_FOUND,
        () -> rig.operator.assignUsersToRole("r1", List.of("analyst", "nobody")));
    refused(
        ErrorCode.NOT_FOUND,
        () -> rig.operator.assignFunctionsToRole("r1", List.of("gatehouse", "none")));
    refused(ErrorCode.NOT_FOUND, () -> rig.operator.moveDepartment("none", ROOT));
    assertEquals(
        "Cannot change user 'analyst': there is no role with the id 'readers'; the one with that name has the id 'r1'",
        refused(
                ErrorCode.NOT_FOUND,
                () -> rig.operator.assignRolesToUser("analyst", List.of("r1", "readers")))
            .getMessage());
  }

  @Test
  public void treesStayTreesAndOnlyEmptyNodesGo() {
    rig.group("top", ROOT);
    rig.group("team", "top");
    refused(ErrorCode.CYCLE, () -> rig.operator.moveDepartment("top", "team"));
    refused(ErrorCode.CYCLE, () -> rig.operator.moveDepartment("top", "top"));
    refused(ErrorCode.CYCLE, () -> rig.group("self", "self"));
    refused(ErrorCode.NOT_EMPTY, () -> rig.operator.deleteDepartment("top"));
    String role = rig.operator.createRole("owned", null, null, "team");
    refused(ErrorCode.NOT_EMPTY, () -> rig.operator.deleteDepartment("team"));
    rig.operator.deleteRole(role);
    rig.member("analyst", "team");
    refused(ErrorCode.NOT_EMPTY, () -> rig.operator.deleteDepartment("team"));

    rig.operator.addFunction(NewFunction.named("f").withId("f"));
    rig.operator.addFunction(NewFunction.named("g").withId("g").withParentId("f"));
    refused(
        ErrorCode.CYCLE,
        () -> rig.operator.editFunction("f", FunctionPatch.empty().withParentId("g")));
    refused(ErrorCode.NOT_EMPTY, () -> rig.operator.deleteFunction("f"));
  }

  @Test
  public void builtInsStayAndAdminCannotBeLockedOut() {
    UserManagerService service = rig.operator;
    service.updateUser("admin", null, null, "secret", true);
    refused(ErrorCode.LAST_ADMINISTRATOR, () -> service.assignRolesToUser("admin", List.of()));
    refused(
        ErrorCode.LAST_ADMINISTRATOR, () -> service.updateUser("admin", null, null, null, false));
    rig.group("team", ROOT);
    rig.member("deputy", "team", ADMINS);
    List.<Runnable>of(
            () -> service.deleteUser("admin"),
            () -> service.deleteRole(ADMINS),
            () -> service.deleteDepartment(ROOT),
            () -> service.deleteFunction(BuiltInFunction.MONITOR.id()),
            () -> service.moveDepartment(ROOT, "team"),
            () -> service.assignFunctionsToRole(ADMINS, List.of()),
            () -> service.assignUsersToRole(ADMINS, List.of("deputy")),
            () -> service.updateUser("admin", null, null, null, false),
            () -> service.editUser("admin", UserPatch.empty().withName("root")),
            () -> service.editUser("admin", UserPatch.empty().withRemovePassword(true)))
        .forEach(operation -> refused(ErrorCode.BUILT_IN, operation));
  }

  @Test
  public void whenSqlDisabledAdminTheLastOtherAdministratorStaysByEveryPath() {
    rig.group("top", ROOT, new RoleForGroup(ADMINS, true));
    rig.group("team", "top");
    rig.member("deputy", "team");
    disableAdminBehindTheRules();
    List.<Runnable>of(
            () -> rig.operator.deleteUser("deputy"),
            () -> rig.operator.updateUser("deputy", null, null, null, false),
            () -> rig.operator.assignUsersToGroup("team", List.of()),
            () -> rig.operator.moveDepartment("team", ROOT),
            () ->
                rig.operator.assignRolesToDepartment(
                    "top", List.of(new RoleForGroup(ADMINS, false))))
        .forEach(operation -> refused(ErrorCode.LAST_ADMINISTRATOR, operation));
    rig.operator.updateUser("admin", null, null, null, true);
    rig.operator.deleteUser("deputy");
  }

  @Test
  public void ofTwoRacingRequestsThatConflictExactlyOneWins() throws Exception {
    race(
        Set.of(ErrorCode.DUPLICATE_NAME),
        () -> rig.operator.addUser(NewUser.named("twin")),
        () -> rig.operator.addUser(NewUser.named("TWIN")));
    rig.group("a", ROOT);
    rig.group("b", ROOT);
    race(
        Set.of(ErrorCode.CYCLE),
        () -> rig.operator.moveDepartment("a", "b"),
        () -> rig.operator.moveDepartment("b", "a"));
    rig.group("c", ROOT);
    race(
        Set.of(ErrorCode.NOT_EMPTY, ErrorCode.NOT_FOUND),
        () -> rig.operator.deleteDepartment("c"),
        () -> rig.member("late", "c"));
    rig.member("one", ROOT, ADMINS);
    rig.member("two", ROOT, ADMINS);
    disableAdminBehindTheRules();
    race(
        Set.of(ErrorCode.LAST_ADMINISTRATOR),
        () -> rig.operator.deleteUser("one"),
        () -> rig.operator.deleteUser("two"));
  }

  @Test
  public void faultyRowsStayEditableAndCanBeMended() {
    rig.store.run(
        transaction -> {
          transaction.putGroup(new Group("x", "y", "x", null, null, null, List.of()));
          transaction.putGroup(new Group("y", "x", "y", null, null, null, List.of()));
          transaction.putAccount(
              new Account(
                  new User("1", "twin", null, null, true, null, List.of("x"), List.of("missing")),
                  "unprefixed"));
          transaction.putAccount(
              new Account(
                  new User("2", "Twin", null, null, true, null, List.of(), List.of()), null));
        });
    refused(ErrorCode.DUPLICATE_NAME, () -> rig.operator.getUserByName("twin"));
    assertTrue(
        new DirectoryDoctor(rig.store, rig.passwords)
            .findings().stream()
                .anyMatch(
                    finding ->
                        finding.code().equals("UNUSABLE_PASSWORD")
                            && finding.problem().contains("user '1'")));
    assertEquals(
        1,
        rig.operator
            .searchUsers(UserQuery.all().withGroupId("y").withSubgroups(true), PageRequest.first())
            .total());
    rig.operator.updateUser("1", "still editable", null, null, true);
    rig.operator.removeRoleFromUser("1", "missing");
    rig.operator.editUser("2", UserPatch.empty().withName("single"));
    rig.operator.moveDepartment("y", ROOT);
    assertEquals(List.of("y", ROOT), rig.directory().ancestorIds("x"));
    assertEquals(List.of(), rig.operator.getUserByName("twin").roleIds());
  }

  private void disableAdminBehindTheRules() {
    Account admin = rig.directory().account("admin");
    rig.store.run(
        transaction ->
            transaction.putAccount(
                EntryMerge.user("admin", admin, UserEntry.of("admin", "admin", false), null)));
  }

  private static void race(Set<ErrorCode> loserGets, Runnable... rivals) throws Exception {
    CyclicBarrier start = new CyclicBarrier(rivals.length);
    List<Callable<Optional<ErrorCode>>> calls = new ArrayList<>();
    for (Runnable rival : rivals) {
      calls.add(
          () -> {
            start.await();
            try {
              rival.run();
              return Optional.empty();
            } catch (GatehouseException e) {
              return Optional.of(e.code());
            }
          });
    }
    ExecutorService pool = Executors.newCachedThreadPool();
    List<ErrorCode> codes = new ArrayList<>();
    try {
      for (Future<Optional<ErrorCode>> outcome : pool.invokeAll(calls)) {
        outcome.get().ifPresent(codes::add);
      }
    } finally {
      pool.shutdown();
    }
    assertTrue(codes.toString(), codes.size() == 1 && loserGets.containsAll(codes));
  }
}
