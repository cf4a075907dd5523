package dev.gatehouse.web.internal.directory;

import static dev.gatehouse.users.DirectoryOperation.CREATE_USER;
import static dev.gatehouse.users.DirectoryOperation.DELETE_USER;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_USER;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.directory.UserQuery;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.web.internal.directory.EntryViews.EffectiveRoleView;
import dev.gatehouse.web.internal.directory.EntryViews.GroupView;
import dev.gatehouse.web.internal.directory.EntryViews.UserView;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Users, and the caller as one. */
@Component(service = Routes.class)
public final class UserRoutes extends DirectoryRouteSupport {
  private static final Access SELF_OR_READ = Access.selfOr(DirectoryOperation.READ);

  /** A {@link NewUser} whose lists may be left out, and whose flag may not. */
  record UserToCreate(
      @Nullable String id,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String password,
      Boolean enabled,
      @Nullable String extended,
      @Nullable Attributes attributes,
      @Nullable List<String> groupIds,
      @Nullable List<String> roleIds) {
    NewUser value() {
      return new NewUser(
          id,
          name,
          alias,
          description,
          password,
          enabled,
          extended,
          orNone(groupIds),
          orNone(roleIds),
          attributes);
    }
  }

  private final FunctionGuard guard;

  @Activate
  public UserRoutes(
      @Reference UserManagers managers, @Reference Store store, @Reference FunctionGuard guard) {
    super(managers, store);
    this.guard = guard;
  }

  @Override
  public List<Route> routes() {
    return Stream.concat(reading().stream(), writing().stream()).toList();
  }

  private List<Route> reading() {
    return List.of(
        Route.get("/me", "getCurrentUser", Access.SIGNED_IN)
            .summary("The caller, as a user. The local command line is shown as admin.")
            .returns(UserView.class)
            .handle(call -> view(service(call).getCurrentUser())),
        Route.get("/me/functions", "listOwnFunctions", Access.SIGNED_IN)
            .summary("The ids of the functions the caller may use, by the strategy in force.")
            .returnsPage(String.class)
            .handle(call -> Page.of(guard.allowedFunctionIds(call.caller()))),
        Route.get("/users", "searchUsers", READ)
            .summary("Lists users by name.")
            .query("q", SEARCH)
            .query("exact", EXACT)
            .query("name", NAME)
            .query("groupId", "A group they are members of.")
            .query("subgroups", "true to include members of the groups below groupId.")
            .query("roleId", "A role assigned to them directly.")
            .query("enabled", "true or false.")
            .query(
                "natural", "true to order numbers in names by value. Each page reads all matches.")
            .paged()
            .returnsPage(UserView.class)
            .handle(this::search),
        Route.get("/users/{id}", "getUser", SELF_OR_READ)
            .versioned(tags::user)
            .summary("One user.")
            .returns(UserView.class)
            .handle(call -> view(found(about(call).getUserById(id(call)), "user", call))),
        Route.get("/users/{id}/default-group", "getDefaultGroup", SELF_OR_READ)
            .summary("The user's default group.")
            .returns(GroupView.class)
            .handle(this::defaultGroup),
        Route.get("/users/{id}/effective-roles", "listEffectiveRoles", SELF_OR_READ)
            .summary("The user's own and inherited roles, and where each comes from.")
            .returnsPage(EffectiveRoleView.class)
            .handle(
                call ->
                    Page.of(about(call).getEffectiveRoles(id(call))).map(views()::effectiveRole)),
        Route.get("/users/{id}/effective-functions", "listEffectiveFunctions", SELF_OR_READ)
            .summary("The functions granted to the user's effective roles.")
            .returnsPage(FunctionNode.class)
            .handle(call -> Page.of(about(call).getEffectiveFunctions(id(call)))));
  }

  private List<Route> writing() {
    return List.of(
        Route.post("/users", "createUser", Access.of(CREATE_USER))
            .summary("Creates a user; in the root group unless groupIds says otherwise.")
            .body(UserToCreate.class)
            .creates(UserView.class)
            .handle(call -> view(service(call).addUser(call.body(UserToCreate.class).value()))),
        Route.patch("/users/{id}", "editUser", Access.of(UPDATE_USER))
            .versioned(tags::user)
            .summary("Changes the fields given. An empty string clears one; attributes are merged.")
            .body(UserPatch.class)
            .returns(UserView.class)
            .handle(call -> view(service(call).editUser(id(call), call.body(UserPatch.class)))),
        Route.delete("/users/{id}", "deleteUser", Access.of(DELETE_USER))
            .versioned(tags::user)
            .summary("Deletes a user with their links, grants and tokens.")
            .run(call -> service(call).deleteUser(id(call))),
        Route.put("/users/{id}/groups", "assignGroupsToUser", Access.of(UPDATE_USER))
            .versioned(tags::user)
            .summary("Replaces the user's groups. The first is the default one.")
            .bodyList(String.class)
            .run(
                call ->
                    service(call).assignDepartmentsToUser(id(call), call.bodyList(String.class))),
        Route.put("/users/{id}/roles", "assignRolesToUser", Access.of(UPDATE_USER))
            .versioned(tags::user)
            .summary("Replaces the user's own roles.")
            .bodyList(String.class)
            .run(call -> service(call).assignRolesToUser(id(call), call.bodyList(String.class))),
        Route.put("/users/{id}/roles/{roleId}", "addRoleToUser", Access.of(UPDATE_USER))
            .versioned(tags::user)
            .summary("Assigns one more role.")
            .run(call -> service(call).addRoleToUser(id(call), call.path("roleId"))),
        Route.delete("/users/{id}/roles/{roleId}", "removeRoleFromUser", Access.of(UPDATE_USER))
            .versioned(tags::user)
            .summary("Takes one role away.")
            .run(call -> service(call).removeRoleFromUser(id(call), call.path("roleId"))));
  }

  private Page<UserView> search(Call call) {
    UserManagerService service = service(call);
    UserQuery query =
        new UserQuery(
            call.query("q"),
            call.query("groupId"),
            call.flag("subgroups"),
            call.query("roleId"),
            call.query("enabled") == null ? null : call.flag("enabled"));
    if (call.flag("exact")) {
      boolean filtered = !query.equals(new UserQuery(query.text(), null, false, null, null));
      return exact(call, EntryKind.USER, filtered, service::getUserById).map(views()::user);
    }
    return namedOr(
            call,
            !query.equals(UserQuery.all()),
            service::getUserByName,
            () ->
                call.flag("natural")
                    ? managers.searchInNaturalOrder(query, call.page())
                    : service.searchUsers(query, call.page()))
        .map(views()::user);
  }

  private GroupView defaultGroup(Call call) {
    Group group = about(call).getDefaultDepartment(id(call), UserManagerService.HIERARCHY);
    return views().group(found(group, "group of the user", call));
  }

  private UserManagerService about(Call call) {
    call.requireSelfOrFunction(id(call));
    return service(call);
  }

  private UserView view(User user) {
    return views().user(user);
  }
}
