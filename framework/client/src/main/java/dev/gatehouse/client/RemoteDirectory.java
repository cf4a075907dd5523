package dev.gatehouse.client;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.GroupPatch;
import dev.gatehouse.api.directory.GroupQuery;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RolePatch;
import dev.gatehouse.api.directory.RoleQuery;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.api.directory.UserQuery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The directory over HTTP. Each change is one request, and so one transaction. */
final class RemoteDirectory implements UserManagerService {
  private final Transport host;

  RemoteDirectory(Transport host) {
    this.host = host;
  }

  @Override
  public User getCurrentUser() {
    return host.read(Request.get("/me"), User.class);
  }

  @Override
  public void changeOwnPassword(String oldPassword, String newPassword) {
    record PasswordChange(String oldPassword, String newPassword) {}
    host.run(Request.put("/me/password").body(new PasswordChange(oldPassword, newPassword)));
  }

  @Override
  public @Nullable User getUserById(String id) {
    return byId("/users/{id}", id, User.class);
  }

  @Override
  public @Nullable User getUserByName(String name) {
    return byName("/users", name, User.class);
  }

  @Override
  public Page<User> searchUsers(UserQuery query, PageRequest page) {
    Arguments.given("query", query);
    return host.page(
        Request.get("/users")
            .query("q", query.text())
            .filter("groupId", query.groupId())
            .query("subgroups", query.subgroups())
            .filter("roleId", query.roleId())
            .query("enabled", query.enabled())
            .page(page),
        User.class);
  }

  @Override
  public List<EffectiveRole> getEffectiveRoles(String userId) {
    return host.list(Request.get("/users/{userId}/effective-roles", userId), EffectiveRole.class);
  }

  @Override
  public List<FunctionNode> getEffectiveFunctions(String userId) {
    return host.list(
        Request.get("/users/{userId}/effective-functions", userId), FunctionNode.class);
  }

  @Override
  public User addUser(NewUser user) {
    return host.read(Request.post("/users").body(user), User.class);
  }

  @Override
  public User editUser(String userId, UserPatch patch) {
    return host.read(Request.patch("/users/{userId}", userId).body(patch), User.class);
  }

  @Override
  public void deleteUser(String userId) {
    host.run(Request.delete("/users/{userId}", userId));
  }

  @Override
  public void addRoleToUser(String userId, String roleId) {
    host.run(Request.put("/users/{userId}/roles/{roleId}", userId, roleId));
  }

  @Override
  public void removeRoleFromUser(String userId, String roleId) {
    host.run(Request.delete("/users/{userId}/roles/{roleId}", userId, roleId));
  }

  @Override
  public @Nullable Group getDepartmentById(String id) {
    return byId("/groups/{id}", id, Group.class);
  }

  @Override
  public @Nullable Group getDepartmentByName(String name) {
    return byName("/groups", name, Group.class);
  }

  @Override
  public @Nullable Group getDefaultDepartment(String userId, String hierId) {
    if (!HIERARCHY.equals(hierId)) {
      throw Arguments.invalid("hierId", "must be " + HIERARCHY);
    }
    Group group = byId("/users/{userId}/default-group", userId, Group.class);
    if (group == null) {
      // The route answers alike for a user without a group and an unknown one, which is refused.
      host.read(Request.get("/users/{userId}", userId), User.class);
    }
    return group;
  }

  @Override
  public Page<Group> searchDepartments(GroupQuery query, PageRequest page) {
    Arguments.given("query", query);
    return host.page(
        Request.get("/groups")
            .query("q", query.text())
            .filter("parentId", query.parentId())
            .filter("roleId", query.roleId())
            .page(page),
        Group.class);
  }

  @Override
  public List<Group> getAncestorDepartments(String groupId) {
    return host.list(Request.get("/groups/{groupId}/ancestors", groupId), Group.class);
  }

  @Override
  public Group addDepartment(NewGroup group) {
    return host.read(Request.post("/groups").body(group), Group.class);
  }

  @Override
  public Group editDepartment(String groupId, GroupPatch patch) {
    return host.read(Request.patch("/groups/{groupId}", groupId).body(patch), Group.class);
  }

  @Override
  public void deleteDepartment(String groupId) {
    host.run(Request.delete("/groups/{groupId}", groupId));
  }

  @Override
  public void assignUsersToGroup(String groupId, List<String> userIdList) {
    host.run(Request.put("/groups/{groupId}/users", groupId).body(userIdList));
  }

  @Override
  public void addUserToGroup(String groupId, String userId) {
    host.run(Request.put("/groups/{groupId}/users/{userId}", groupId, userId));
  }

  @Override
  public void removeUserFromGroup(String groupId, String userId) {
    host.run(Request.delete("/groups/{groupId}/users/{userId}", groupId, userId));
  }

  @Override
  public @Nullable Role getRoleById(String id) {
    return byId("/roles/{id}", id, Role.class);
  }

  @Override
  public @Nullable Role getRoleByName(String name) {
    return byName("/roles", name, Role.class);
  }

  @Override
  public Page<Role> searchRoles(RoleQuery query, PageRequest page) {
    Arguments.given("query", query);
    return host.page(
        Request.get("/roles")
            .query("q", query.text())
            .filter("groupId", query.groupId())
            .filter("functionId", query.functionId())
            .page(page),
        Role.class);
  }

  @Override
  public Role addRole(NewRole role) {
    return host.read(Request.post("/roles").body(role), Role.class);
  }

  @Override
  public Role editRole(String roleId, RolePatch patch) {
    return host.read(Request.patch("/roles/{roleId}", roleId).body(patch), Role.class);
  }

  @Override
  public void deleteRole(String roleId) {
    host.run(Request.delete("/roles/{roleId}", roleId));
  }

  @Override
  public void assignDepartmentsToRole(String roleId, List<String> groupIdList) {
    host.run(Request.put("/roles/{roleId}/groups", roleId).body(groupIdList));
  }

  @Override
  public void assignUsersToRole(String roleId, List<String> userIdList) {
    host.run(Request.put("/roles/{roleId}/users", roleId).body(userIdList));
  }

  @Override
  public @Nullable FunctionNode getFunctionById(String id) {
    return byId("/functions/{id}", id, FunctionNode.class);
  }

  @Override
  public List<FunctionNode> getFunctions() {
    return host.list(Request.get("/functions"), FunctionNode.class);
  }

  @Override
  public FunctionNode addFunction(NewFunction function) {
    return host.read(Request.post("/functions").body(function), FunctionNode.class);
  }

  @Override
  public FunctionNode editFunction(String functionId, FunctionPatch patch) {
    return host.read(
        Request.patch("/functions/{functionId}", functionId).body(patch), FunctionNode.class);
  }

  @Override
  public void deleteFunction(String functionId) {
    host.run(Request.delete("/functions/{functionId}", functionId));
  }

  private <T> @Nullable T byId(String template, String id, Class<T> type) {
    return Transport.orNull(() -> host.read(Request.get(template, id), type));
  }

  private <T> @Nullable T byName(String path, String name, Class<T> type) {
    List<T> found =
        Transport.orNull(
            () -> host.list(Request.get(path).filter("name", Arguments.given("name", name)), type));
    return found == null || found.isEmpty() ? null : found.get(0);
  }
}
