package dev.gatehouse.web.internal.directory;

import static dev.gatehouse.users.DirectoryOperation.CHANGE_GROUP_USERS;
import static dev.gatehouse.users.DirectoryOperation.CREATE_GROUP;
import static dev.gatehouse.users.DirectoryOperation.DELETE_GROUP;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_GROUP;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupPatch;
import dev.gatehouse.api.directory.GroupQuery;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.UserManagers;
import dev.gatehouse.web.internal.directory.EntryViews.GroupView;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The tree of groups. */
@Component(service = Routes.class)
public final class GroupRoutes extends DirectoryRouteSupport {

  /** A {@link NewGroup} whose list may be left out. */
  record GroupToCreate(
      @Nullable String id,
      @Nullable String parentId,
      String name,
      @Nullable String alias,
      @Nullable String description,
      @Nullable String code,
      @Nullable List<RoleForGroup> roles) {
    NewGroup value() {
      return new NewGroup(id, parentId, name, alias, description, code, orNone(roles));
    }
  }

  @Activate
  public GroupRoutes(@Reference UserManagers managers, @Reference Store store) {
    super(managers, store);
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/groups", "searchGroups", READ)
            .summary("Lists groups by name.")
            .query("q", SEARCH)
            .query("exact", EXACT)
            .query("name", NAME)
            .query("parentId", "The group directly above them; the root is DEPARTMENT.")
            .query("roleId", "A role assigned to them.")
            .paged()
            .returnsPage(GroupView.class)
            .handle(this::search),
        Route.get("/groups/{id}", "getGroup", READ)
            .versioned(tags::group)
            .summary("One group.")
            .returns(GroupView.class)
            .handle(call -> view(found(service(call).getDepartmentById(id(call)), "group", call))),
        Route.get("/groups/{id}/ancestors", "listGroupAncestors", READ)
            .summary("The groups above this one, nearest first.")
            .returnsPage(GroupView.class)
            .handle(
                call ->
                    Page.of(service(call).getAncestorDepartments(id(call))).map(views()::group)),
        Route.post("/groups", "createGroup", Access.of(CREATE_GROUP))
            .summary("Creates a group; below the root unless parentId says otherwise.")
            .body(GroupToCreate.class)
            .creates(GroupView.class)
            .handle(
                call -> view(service(call).addDepartment(call.body(GroupToCreate.class).value()))),
        Route.patch("/groups/{id}", "editGroup", Access.of(UPDATE_GROUP))
            .versioned(tags::group)
            .summary(
                "Changes the fields given; parentId moves the group. An empty string clears a field.")
            .body(GroupPatch.class)
            .returns(GroupView.class)
            .handle(
                call -> view(service(call).editDepartment(id(call), call.body(GroupPatch.class)))),
        Route.delete("/groups/{id}", "deleteGroup", Access.of(DELETE_GROUP))
            .versioned(tags::group)
            .summary("Deletes a group that has no member or subgroup and owns no role.")
            .run(call -> service(call).deleteDepartment(id(call))),
        Route.put("/groups/{id}/roles", "assignRolesToGroup", Access.of(UPDATE_GROUP))
            .versioned(tags::group)
            .summary("Replaces the group's roles.")
            .bodyList(RoleForGroup.class)
            .run(
                call ->
                    service(call)
                        .assignRolesToDepartment(id(call), call.bodyList(RoleForGroup.class))),
        Route.put("/groups/{id}/users", "assignUsersToGroup", Access.of(CHANGE_GROUP_USERS))
            .versioned(tags::group)
            .summary(
                "Replaces the group's members. One who loses their last group goes to the root.")
            .bodyList(String.class)
            .run(call -> service(call).assignUsersToGroup(id(call), call.bodyList(String.class))),
        Route.put("/groups/{id}/users/{userId}", "addUserToGroup", Access.of(CHANGE_GROUP_USERS))
            .versioned(tags::group)
            .summary("Adds one member.")
            .run(call -> service(call).addUserToGroup(id(call), call.path("userId"))),
        Route.delete(
                "/groups/{id}/users/{userId}", "removeUserFromGroup", Access.of(CHANGE_GROUP_USERS))
            .versioned(tags::group)
            .summary("Removes one member.")
            .run(call -> service(call).removeUserFromGroup(id(call), call.path("userId"))));
  }

  private Page<GroupView> search(Call call) {
    UserManagerService service = service(call);
    GroupQuery query =
        new GroupQuery(call.query("q"), call.query("parentId"), call.query("roleId"));
    if (call.flag("exact")) {
      boolean filtered = query.parentId() != null || query.roleId() != null;
      return exact(call, EntryKind.GROUP, filtered, service::getDepartmentById).map(views()::group);
    }
    return namedOr(
            call,
            !query.equals(GroupQuery.all()),
            service::getDepartmentByName,
            () -> service.searchDepartments(query, call.page()))
        .map(views()::group);
  }

  private GroupView view(Group group) {
    return views().group(group);
  }
}
