package dev.gatehouse.it.sdk;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.api.catalog.Permission.WRITE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.RoleQuery;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.client.CreatedServiceToken;
import dev.gatehouse.client.GatehouseClient;
import dev.gatehouse.client.GrantInForce;
import dev.gatehouse.client.Login;
import dev.gatehouse.client.Pages;
import dev.gatehouse.client.Permissions;
import dev.gatehouse.client.Resources;
import dev.gatehouse.client.Ticket;
import dev.gatehouse.client.Tokens;
import dev.gatehouse.client.VisibleResource;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;
import org.junit.rules.TemporaryFolder;

/** Every operation of the Java SDK against a real host. */
public class JavaSdkIT {
  private static final String PASSWORD = "a-long-first-password";
  private static final String AWKWARD = "a/b\\c %2F+?#&=..'\"<门>😀";
  private static final PageRequest FIRST = PageRequest.first();

  @ClassRule public static final HostRule HOST = new HostRule();

  private static GatehouseClient host;
  private static GatehouseClient admin;
  private static UserManagerService directory;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @BeforeClass
  public static void logIn() {
    host = GatehouseClient.of(HOST.url().toString()).withTimeout(Run.TIMEOUT);
    admin = host.logIn("admin", HostRule.ADMIN_PASSWORD).client();
    directory = admin.directory();
  }

  @Test
  public void theListedOperationsBehaveAsInTheHost() {
    assertEquals(User.ADMIN, directory.getCurrentUser().id());
    String sales = directory.createDepartment(Group.ROOT, "Selling", "销售部", "Sells", "S1");
    String east = directory.createDepartment(sales, "East", null, null, null);
    assertEquals(
        new Group(sales, Group.ROOT, "Selling", "销售部", "Sells", "S1", List.of()),
        directory.getDepartmentById(sales));
    directory.updateDepartment(sales, "Sellers", null, "S2");
    assertEquals(
        new Group(sales, Group.ROOT, "Selling", "Sellers", null, "S2", List.of()),
        directory.getDepartmentByName("SELLING"));

    String role = directory.createRole("Readers", "查看者", "Views", sales);
    assertEquals(
        new Role(role, "Readers", "查看者", "Views", sales, null, List.of()),
        directory.getRoleById(role));
    directory.updateRole(role, null, "Reads");
    assertEquals(
        new Role(role, "Readers", null, "Reads", sales, null, List.of()),
        directory.getRoleByName("readers"));

    String user = directory.createUser(east, "seller", "销售", "Sells", PASSWORD, false);
    assertEquals(
        new User(user, "seller", "销售", "Sells", false, null, List.of(east), List.of()),
        directory.getUserById(user));
    directory.updateUser(user, "Seller", null, null, true);
    assertEquals(
        new User(user, "seller", "Seller", null, true, null, List.of(east), List.of()),
        directory.getUserByName("SELLER"));
    assertEquals(
        "name",
        refused(
                ErrorCode.DUPLICATE_NAME,
                () -> directory.createUser(null, "Seller", null, null, null, true))
            .field());

    directory.assignRolesToDepartment(sales, List.of(new RoleForGroup(role, true)));
    assertEquals(
        List.of(
            new EffectiveRole(directory.getRoleById(role), false, List.of(List.of(east, sales)))),
        directory.getEffectiveRoles(user));
    GatehouseClient seller = host.logIn("seller", PASSWORD).client();
    refused(ErrorCode.FORBIDDEN, () -> seller.directory().deleteRole(role));
    seller.logOut();
    refused(ErrorCode.UNAUTHENTICATED, () -> seller.directory().getCurrentUser());
    directory.assignDepartmentsToRole(role, List.of(east));
    assertEquals(List.of(east), directory.getDepartmentsOfRole(role, FIRST).map(Group::id).items());
    directory.assignDepartmentsToUser(user, List.of(sales, east));
    assertEquals(sales, directory.getDefaultDepartment(user, "DEPARTMENT").id());
    directory.assignRolesToUser(user, List.of(role));
    refused(ErrorCode.NOT_FOUND, () -> directory.assignRolesToUser(user, List.of("missing")));
    assertEquals(List.of(user), directory.getUsersOfRole(role, FIRST).map(User::id).items());
    directory.assignUsersToRole(role, List.of());
    directory.assignUsersToGroup(east, List.of());
    assertEquals(
        new User(user, "seller", "Seller", null, true, null, List.of(sales), List.of()),
        directory.getUserById(user));

    refused(ErrorCode.NOT_EMPTY, () -> directory.deleteDepartment(sales));
    refused(ErrorCode.BUILT_IN, () -> directory.deleteRole(Role.ADMINS));
    directory.deleteUser(user);
    directory.deleteRole(role);
    directory.deleteDepartment(east);
    assertNull(directory.getUserById(user));
    assertNull(directory.getRoleById(role));
    assertNull(directory.getDepartmentById(east));
    refused(ErrorCode.NOT_FOUND, () -> directory.getDefaultDepartment(user, "DEPARTMENT"));
  }

  @Test
  public void theFurtherOperationsWorkWithAnIdFullOfReservedCharacters() {
    String id = AWKWARD;
    directory.addFunction(NewFunction.named(id).withId(id));
    FunctionNode function = directory.editFunction(id, FunctionPatch.empty().withAlias("Export"));
    assertEquals(
        new FunctionNode(id, null, id, "Export", null, null, false), directory.getFunctionById(id));
    assertTrue(directory.getFunctions().contains(function));
    directory.addRole(NewRole.named(id).withId(id));
    directory.assignFunctionsToRole(id, List.of(id));
    assertEquals(
        List.of(id),
        directory.searchRoles(new RoleQuery(id, Group.ROOT, id), FIRST).map(Role::id).items());

    directory.addDepartment(NewGroup.named(id).withId(id));
    Group child = directory.addDepartment(NewGroup.named("Child"));
    directory.moveDepartment(child.id(), id);
    refused(ErrorCode.CYCLE, () -> directory.moveDepartment(id, child.id()));
    assertEquals(
        List.of(child.id()), directory.getChildDepartments(id, FIRST).map(Group::id).items());
    assertEquals(
        List.of(id, Group.ROOT),
        directory.getAncestorDepartments(child.id()).stream().map(Group::id).toList());

    directory.addUser(NewUser.named(id).withId(id));
    User other = directory.addUser(NewUser.named("other").withGroupIds(List.of(child.id())));
    assertEquals("{}", directory.editUser(id, UserPatch.empty().withExtended("{}")).extended());
    directory.addUserToGroup(id, id);
    directory.addRoleToUser(id, id);
    assertEquals(List.of(function), directory.getEffectiveFunctions(id));
    assertEquals(
        List.of(directory.getUserByName(id)), directory.getUsersOfDepartment(id, FIRST).items());
    UserQuery below = UserQuery.all().withGroupId(id).withSubgroups(true).withEnabled(true);
    List<User> walked = new ArrayList<>();
    Pages.allItems(page -> directory.searchUsers(below, new PageRequest(page.cursor(), 1)))
        .forEach(walked::add);
    assertEquals(List.of(directory.getUserById(id), other), walked);
    directory.removeRoleFromUser(id, id);
    directory.removeUserFromGroup(id, id);
    assertEquals(
        new User(id, id, null, null, true, "{}", List.of(Group.ROOT), List.of()),
        directory.getUserById(id));
    directory.deleteFunction(id);
    assertNull(directory.getFunctionById(id));
  }

  @Test
  public void anIdThatNothingCanHaveFindsNothingRatherThanEverything() {
    for (String id : List.of("", ".", "..", "%", "a;b", "\0", "\n", "\ud800", "x".repeat(20_000))) {
      assertNull(directory.getUserById(id));
      assertNull(directory.getUserByName(id));
      refused(ErrorCode.NOT_FOUND, () -> directory.getUsersOfRole(id, FIRST));
      refused(ErrorCode.NOT_FOUND, () -> directory.removeRoleFromUser(User.ADMIN, id));
    }
  }

  @Test
  public void aWrongAddressIsAnErrorRatherThanAnAbsentEntry() {
    for (String path : List.of("/wrong", "/api/v1/wrong")) {
      UserManagerService lost = GatehouseClient.of(HOST.url() + path).directory();
      assertThrows(GatehouseException.class, () -> lost.getUserById(User.ADMIN));
    }
  }

  @Test
  public void resourcesAreGrantedAndChecked() {
    Resources resources = admin.resources();
    Permissions permissions = admin.permissions();
    String user = userWith("monitor", BuiltInFunction.MONITOR);
    resources.createResource(NewResource.of(AWKWARD, null, "Finance", "FOLDER"));
    String report = resources.createResource(NewResource.of(null, null, "Draft", "REPORT")).id();
    resources.renameResource(report, "Ledger");
    Resource moved = resources.moveResource(report, AWKWARD);
    assertEquals("/Finance/Ledger", moved.path());
    assertEquals(List.of(moved), resources.getChildren(AWKWARD, FIRST).items());
    assertEquals(List.of(moved), resources.searchResources("LEDGER", FIRST).items());

    Grant grant = Grant.toUser(user, READ);
    resources.setGrants(AWKWARD, List.of(grant));
    assertEquals(List.of(grant), resources.getGrants(AWKWARD));
    assertEquals(
        List.of(new GrantInForce(grant, "monitor", true, AWKWARD, "/Finance")),
        resources.getEffectiveGrants(report));
    assertTrue(permissions.check(user, report, READ).allowed());
    assertEquals(
        List.of(false, true),
        permissions
            .checkAll(List.of(new Check(user, report, WRITE), new Check(user, AWKWARD, READ)))
            .stream()
            .map(Verdict::allowed)
            .toList());
    assertEquals(grant, permissions.explain(user, report, READ).grant());
    assertEquals(
        List.of(new VisibleResource(report, "Ledger", "REPORT")),
        permissions.getVisibleChildren(user, AWKWARD, READ, FIRST).items());
    JavaSdkReviews.assertListed(permissions, user, report);
    resources.setInherits(report, false);
    Explanation shutOut = permissions.explain(user, report, READ);
    assertEquals(Explanation.Basis.NO_GRANT, shutOut.basis());
    assertEquals(report, shutOut.inheritanceOffAt().id());
    assertEquals(user, resources.setOwner(report, user).ownerId());
    assertNull(resources.setOwner(report, null).ownerId());

    assertTrue(permissions.checkFunction(user, BuiltInFunction.MONITOR.id()).allowed());
    assertFalse(permissions.checkFunction(user, BuiltInFunction.AUDIT_READ.id()).allowed());
    refused(ErrorCode.NOT_EMPTY, () -> resources.deleteResource(AWKWARD, false));
    resources.deleteResource(AWKWARD, true);
    assertNull(resources.getResource(report));
  }

  @Test
  public void aPortalLogsUsersInByTicketAndNoSecretIsPrinted() {
    String user = userWith("portal", BuiltInFunction.TICKETS_ISSUE);
    Instant expires = Instant.parse("2099-01-01T00:00:00Z");
    CreatedServiceToken created = admin.tokens().createServiceToken(user, "Portal", expires);
    assertEquals(expires, created.description().expires());
    assertEquals(
        List.of(created.description()), admin.tokens().getServiceTokens(user, FIRST).items());
    Tokens portal = host.withToken("\uFEFF" + created.token() + "\r\n").tokens();
    assertEquals(user, portal.issueTicketByName("PORTAL").userId());
    Ticket ticket = portal.issueTicket(user);
    Login login = host.logInWithTicket(ticket.ticket());
    refused(ErrorCode.LOGIN_FAILED, () -> host.logInWithTicket(ticket.ticket()));
    assertEquals(
        List.of(BuiltInFunction.TICKETS_ISSUE.id()),
        login.client().permissions().getOwnFunctionIds());
    String shown = List.of(created, ticket, login, login.client()).toString();
    assertFalse(
        shown,
        Stream.of(created.token(), ticket.ticket(), login.token()).anyMatch(shown::contains));

    admin.tokens().revokeServiceToken(created.description().id());
    refused(ErrorCode.UNAUTHENTICATED, () -> portal.issueTicket(user));
    login.client().directory().changeOwnPassword(PASSWORD, "密码-a-second-password");
    refused(ErrorCode.LOGIN_FAILED, () -> host.logIn("portal", PASSWORD));
    assertEquals(user, host.logIn("portal", "密码-a-second-password").userId());
    HOST.operator().put("/users/" + user + "/temporary-password", Map.of("password", "once")).ok();
    refused(ErrorCode.PASSWORD_CHANGE_REQUIRED, () -> host.logIn("portal", "once"));
    assertEquals(user, host.replaceTemporaryPassword("portal", "once", PASSWORD).userId());
  }

  @Test
  public void theManualsExampleRunsWithNothingButTheShippedJar() throws IOException {
    Path source =
        Files.writeString(folder.getRoot().toPath().resolve("Example.java"), Manual.block("java"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Manual.runs(new ProcessBuilder(java, "-cp", jar().toString(), source.toString()), HOST);
  }

  @Test
  public void theJarHoldsNothingThatCouldClashWithAUsersLibraries() throws IOException {
    try (ZipFile jar = new ZipFile(jar().toFile())) {
      assertEquals(
          List.of(),
          jar.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.endsWith(".class") && !name.startsWith("dev/gatehouse/client/"))
              .toList());
    }
  }

  private static Path jar() {
    return Distribution.built().root().resolve("sdk/gatehouse-client.jar");
  }

  private static String userWith(String name, BuiltInFunction function) {
    Role role = directory.addRole(NewRole.named(name).withFunctionIds(List.of(function.id())));
    return directory
        .addUser(NewUser.named(name).withPassword(PASSWORD).withRoleIds(List.of(role.id())))
        .id();
  }

  private static GatehouseException refused(ErrorCode code, ThrowingRunnable call) {
    GatehouseException e = assertThrows(GatehouseException.class, call);
    assertEquals(e.getMessage(), code, e.code());
    return e;
  }
}
