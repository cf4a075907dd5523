package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.users.DirectoryOperation.CHANGE_GROUP_USERS;
import static dev.gatehouse.users.DirectoryOperation.CHANGE_ROLE_GROUPS;
import static dev.gatehouse.users.DirectoryOperation.CHANGE_ROLE_USERS;
import static dev.gatehouse.users.DirectoryOperation.CREATE_FUNCTION;
import static dev.gatehouse.users.DirectoryOperation.CREATE_GROUP;
import static dev.gatehouse.users.DirectoryOperation.CREATE_ROLE;
import static dev.gatehouse.users.DirectoryOperation.CREATE_USER;
import static dev.gatehouse.users.DirectoryOperation.DELETE_FUNCTION;
import static dev.gatehouse.users.DirectoryOperation.DELETE_GROUP;
import static dev.gatehouse.users.DirectoryOperation.DELETE_ROLE;
import static dev.gatehouse.users.DirectoryOperation.DELETE_USER;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_FUNCTION;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_GROUP;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_ROLE;
import static dev.gatehouse.users.DirectoryOperation.UPDATE_USER;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.EffectiveRole;
import dev.gatehouse.api.directory.EntryKind;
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
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Directory;
import dev.gatehouse.users.DirectoryOperation;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The service for one caller. */
class BoundUserManager implements UserManagerService {
  /** Returns the caller if they may use a function, and throws if not. */
  @FunctionalInterface
  interface FunctionGate {
    Caller admit(BuiltInFunction function);
  }

  private final DirectoryServices services;
  private final Caller caller;
  private final FunctionGate gate;

  BoundUserManager(DirectoryServices services, Caller caller, FunctionGate gate) {
    this.services = services;
    this.caller = caller;
    this.gate = gate;
  }

  @Override
  public User getCurrentUser() {
    String id = Objects.requireNonNullElse(caller.userId(), User.ADMIN);
    return DirectoryQueries.found(
        new DirectoryQueries(services.directory()).user(id), EntryKind.USER, id);
  }

  @Override
  public void changeOwnPassword(String oldPassword, String newPassword) {
    services
        .logins()
        .changeOwnPassword(
            caller,
            given("oldPassword", oldPassword).toCharArray(),
            given("newPassword", newPassword).toCharArray());
  }

  @Override
  public @Nullable User getUserById(String id) {
    return about(id).user(id);
  }

  @Override
  public @Nullable User getUserByName(String name) {
    DirectoryQueries queries = queries();
    return queries.named(EntryKind.USER, given("name", name), queries::user);
  }

  @Override
  public Page<User> searchUsers(UserQuery query, PageRequest page) {
    return queries().users(query, page);
  }

  @Override
  public List<EffectiveRole> getEffectiveRoles(String userId) {
    return about(userId).effectiveRoles(userId);
  }

  @Override
  public List<FunctionNode> getEffectiveFunctions(String userId) {
    return about(userId).effectiveFunctions(userId);
  }

  @Override
  public User addUser(NewUser user) {
    Caller admitted = gate.admit(CREATE_USER.function());
    String id = idOr(user.id());
    String hash = services.hash(user.password());
    return services.write(
        admitted, CREATE_USER.auditAction(), id, draft -> draft.addUser(id, user, hash));
  }

  @Override
  public User editUser(String userId, UserPatch patch) {
    Caller admitted = gate.admit(UPDATE_USER.function());
    requireUsablePassword(patch);
    String hash = services.hash(patch.password());
    return services.write(
        admitted,
        UPDATE_USER.auditAction(),
        given("userId", userId),
        draft -> {
          User edited = draft.editUser(userId, patch, hash);
          if (Objects.equals(patch.enabled(), false)) {
            draft.keepDisabled(userId);
          }
          return edited;
        });
  }

  @Override
  public void deleteUser(String userId) {
    run(DELETE_USER, userId, draft -> draft.deleteUser(userId));
  }

  @Override
  public void addRoleToUser(String userId, String roleId) {
    run(UPDATE_USER, userId, draft -> draft.setUserRole(userId, given("roleId", roleId), true));
  }

  @Override
  public void removeRoleFromUser(String userId, String roleId) {
    run(UPDATE_USER, userId, draft -> draft.setUserRole(userId, given("roleId", roleId), false));
  }

  @Override
  public @Nullable Group getDepartmentById(String id) {
    return readable().group(given("id", id));
  }

  @Override
  public @Nullable Group getDepartmentByName(String name) {
    Directory directory = readable();
    return new DirectoryQueries(directory)
        .named(EntryKind.GROUP, given("name", name), directory::group);
  }

  @Override
  public @Nullable Group getDefaultDepartment(String userId, String hierId) {
    if (!HIERARCHY.equals(hierId)) {
      throw GatehouseException.forField(ErrorCode.INVALID, "hierId", "hierId must be " + HIERARCHY);
    }
    return about(userId).defaultGroup(userId);
  }

  @Override
  public Page<Group> searchDepartments(GroupQuery query, PageRequest page) {
    return queries().groups(query, page);
  }

  @Override
  public List<Group> getAncestorDepartments(String groupId) {
    return queries().ancestors(given("groupId", groupId));
  }

  @Override
  public Group addDepartment(NewGroup group) {
    String id = idOr(group.id());
    return write(CREATE_GROUP, id, draft -> draft.addGroup(id, group));
  }

  @Override
  public Group editDepartment(String groupId, GroupPatch patch) {
    return write(UPDATE_GROUP, groupId, draft -> draft.editGroup(groupId, patch));
  }

  @Override
  public void deleteDepartment(String groupId) {
    run(DELETE_GROUP, groupId, draft -> draft.deleteGroup(groupId));
  }

  @Override
  public void assignUsersToGroup(String groupId, List<String> userIdList) {
    run(CHANGE_GROUP_USERS, groupId, draft -> draft.setMembers(groupId, ids(userIdList)));
  }

  @Override
  public void addUserToGroup(String groupId, String userId) {
    run(
        CHANGE_GROUP_USERS,
        groupId,
        draft -> draft.setMember(groupId, given("userId", userId), true));
  }

  @Override
  public void removeUserFromGroup(String groupId, String userId) {
    run(
        CHANGE_GROUP_USERS,
        groupId,
        draft -> draft.setMember(groupId, given("userId", userId), false));
  }

  @Override
  public @Nullable Role getRoleById(String id) {
    return readable().role(given("id", id));
  }

  @Override
  public @Nullable Role getRoleByName(String name) {
    Directory directory = readable();
    return new DirectoryQueries(directory)
        .named(EntryKind.ROLE, given("name", name), directory::role);
  }

  @Override
  public Page<Role> searchRoles(RoleQuery query, PageRequest page) {
    return queries().roles(query, page);
  }

  @Override
  public Role addRole(NewRole role) {
    String id = idOr(role.id());
    return write(CREATE_ROLE, id, draft -> draft.addRole(id, role));
  }

  @Override
  public Role editRole(String roleId, RolePatch patch) {
    return write(UPDATE_ROLE, roleId, draft -> draft.editRole(roleId, patch));
  }

  @Override
  public void deleteRole(String roleId) {
    run(DELETE_ROLE, roleId, draft -> draft.deleteRole(roleId));
  }

  @Override
  public void assignDepartmentsToRole(String roleId, List<String> groupIdList) {
    run(CHANGE_ROLE_GROUPS, roleId, draft -> draft.setGroupsOfRole(roleId, ids(groupIdList)));
  }

  @Override
  public void assignUsersToRole(String roleId, List<String> userIdList) {
    run(CHANGE_ROLE_USERS, roleId, draft -> draft.setUsersOfRole(roleId, ids(userIdList)));
  }

  @Override
  public @Nullable FunctionNode getFunctionById(String id) {
    return readable().function(given("id", id));
  }

  @Override
  public List<FunctionNode> getFunctions() {
    return queries().functions();
  }

  @Override
  public FunctionNode addFunction(NewFunction function) {
    String id = idOr(function.id());
    return write(CREATE_FUNCTION, id, draft -> draft.addFunction(id, function));
  }

  @Override
  public FunctionNode editFunction(String functionId, FunctionPatch patch) {
    return write(UPDATE_FUNCTION, functionId, draft -> draft.editFunction(functionId, patch));
  }

  @Override
  public void deleteFunction(String functionId) {
    run(DELETE_FUNCTION, functionId, draft -> draft.deleteFunction(functionId));
  }

  private Directory readable() {
    gate.admit(DirectoryOperation.READ);
    return services.directory();
  }

  private DirectoryQueries queries() {
    return new DirectoryQueries(readable());
  }

  /** A user may ask about themselves without a function. */
  private DirectoryQueries about(String userId) {
    return given("userId", userId).equals(caller.userId())
        ? new DirectoryQueries(services.directory())
        : queries();
  }

  private <T> T write(
      DirectoryOperation operation, String target, Function<DraftOperations, T> change) {
    return services.write(
        gate.admit(operation.function()), operation.auditAction(), given("id", target), change);
  }

  private void run(DirectoryOperation operation, String target, Consumer<DraftOperations> change) {
    write(
        operation,
        target,
        draft -> {
          change.accept(draft);
          return true;
        });
  }

  static void requireUsablePassword(UserPatch patch) {
    if (patch.password() != null && (patch.password().isEmpty() || patch.removePassword())) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "password",
          "password must not be empty or go with removePassword; leave it out to keep the old one");
    }
  }

  static String idOr(@Nullable String chosen) {
    return chosen != null ? chosen : UUID.randomUUID().toString();
  }

  private static List<String> ids(List<String> ids) {
    given("the list of ids", ids).forEach(id -> given("each id", id));
    return ids;
  }

  /** Packs are not all compiled with a null checker. */
  private static <T> T given(String field, @Nullable T value) {
    if (value == null) {
      throw GatehouseException.forField(ErrorCode.INVALID, field, field + " is required");
    }
    return value;
  }
}
