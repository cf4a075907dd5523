package dev.gatehouse.web.internal.directory;

import static dev.gatehouse.users.DirectoryOperation.CHANGE_ROLE_GROUPS;
import static dev.gatehouse.users.DirectoryOperation.CHANGE_ROLE_USERS;
import static dev.gatehouse.users.DirectoryOperation.CREATE_ROLE;
import static dev.gatehouse.users.DirectoryOperation.DELETE_ROLE;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_ROLE;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RolePatch;
import dev.gatehouse.api.directory.RoleQuery;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.web.internal.directory.EntryViews.RoleView;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Roles, and who and what they are assigned to. */
@Component(service = Routes.class)
public final class RoleRoutes extends DirectoryRouteSupport {

  /** A {@link NewRole} whose list may be left out. */
  record RoleToCreate(
      @Nullable String id,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String groupId,
      @Nullable String systemId,
      @Nullable List<String> functionIds) {
    NewRole value() {
      return new NewRole(id, name, alias, description, groupId, systemId, orNone(functionIds));
    }
  }

  @Activate
  public RoleRoutes(@Reference UserManagers managers, @Reference Store store) {
    super(managers, store);
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/roles", "searchRoles", READ)
            .summary("Lists roles by name.")
            .query("q", SEARCH)
            .query("exact", EXACT)
            .query("name", NAME)
            .query("groupId", "The group that owns them.")
            .query("functionId", "A function granted to them.")
            .paged()
            .returnsPage(RoleView.class)
            .handle(this::search),
        Route.get("/roles/{id}", "getRole", READ)
            .versioned(tags::role)
            .summary("One role.")
            .returns(RoleView.class)
            .handle(call -> view(found(service(call).getRoleById(id(call)), "role", call))),
        Route.post("/roles", "createRole", Access.of(CREATE_ROLE))
            .summary("Creates a role.")
            .body(RoleToCreate.class)
            .creates(RoleView.class)
            .handle(call -> view(service(call).addRole(call.body(RoleToCreate.class).value()))),
        Route.patch("/roles/{id}", "editRole", Access.of(UPDATE_ROLE))
            .versioned(tags::role)
            .summary("Changes the fields given. An empty string clears one.")
            .body(RolePatch.class)
            .returns(RoleView.class)
            .handle(call -> view(service(call).editRole(id(call), call.body(RolePatch.class)))),
        Route.delete("/roles/{id}", "deleteRole", Access.of(DELETE_ROLE))
            .versioned(tags::role)
            .summary("Deletes a role with its links and grants.")
            .run(call -> service(call).deleteRole(id(call))),
        Route.put("/roles/{id}/users", "assignUsersToRole", Access.of(CHANGE_ROLE_USERS))
            .versioned(tags::role)
            .summary("Replaces the users that have the role directly.")
            .bodyList(String.class)
            .run(call -> service(call).assignUsersToRole(id(call), call.bodyList(String.class))),
        Route.put("/roles/{id}/groups", "assignGroupsToRole", Access.of(CHANGE_ROLE_GROUPS))
            .versioned(tags::role)
            .summary(
                "Replaces the groups that have the role. One that had it keeps its descend flag.")
            .bodyList(String.class)
            .run(
                call ->
                    service(call).assignDepartmentsToRole(id(call), call.bodyList(String.class))),
        Route.put("/roles/{id}/functions", "assignFunctionsToRole", Access.of(UPDATE_ROLE))
            .versioned(tags::role)
            .summary("Replaces the role's functions. A parent does not bring its children.")
            .bodyList(String.class)
            .run(
                call ->
                    service(call).assignFunctionsToRole(id(call), call.bodyList(String.class))));
  }

  private Page<RoleView> search(Call call) {
    UserManagerService service = service(call);
    RoleQuery query =
        new RoleQuery(call.query("q"), call.query("groupId"), call.query("functionId"));
    if (call.flag("exact")) {
      boolean filtered = query.groupId() != null || query.functionId() != null;
      return exact(call, EntryKind.ROLE, filtered, service::getRoleById).map(views()::role);
    }
    return namedOr(
            call,
            !query.equals(RoleQuery.all()),
            service::getRoleByName,
            () -> service.searchRoles(query, call.page()))
        .map(views()::role);
  }

  private RoleView view(Role role) {
    return views().role(role);
  }
}
