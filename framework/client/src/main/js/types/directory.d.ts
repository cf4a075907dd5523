import type { NotNull } from "./narrowing.js";
import type { Page, PageRequest } from "./pages.js";
import type * as shapes from "./shapes.js";

type Text = string | null;
type Ids = readonly string[];

type Named = "id" | "name" | "alias" | "description";

/**
 * `extended` is free text for the application's own use, and `attributes` are the members of the
 * JSON object in it; a 1.0.0 host sends none. `groupIds` has the default group first. `roleIds` are
 * as assigned, without those inherited through groups.
 */
export interface User
  extends Pick<shapes.UserView, Named | "enabled" | "extended" | "groupIds" | "roleIds">,
    Partial<Pick<shapes.UserView, "attributes">> {}

/** With `descend`, members of subgroups get the role too. */
export interface RoleForGroup extends Required<shapes.RoleForGroup> {}

/** `code` is the organisation code. */
export interface Group extends Pick<shapes.GroupView, Named | "parentId" | "code"> {
  roles: RoleForGroup[];
}

/** `groupId` is the group that owns the role; owning does not give it to the members. */
export interface Role extends shapes.Role {}

/**
 * `direct` says whether the role is assigned to the user. `groupChains` has, for each way through a
 * group, the ids from the user's own group up to the one with the role.
 */
export interface EffectiveRole
  extends Pick<shapes.EffectiveRoleView, "role" | "direct" | "groupChains"> {}

export interface FunctionNode extends shapes.FunctionNode {}

type GroupRoles = { roles?: readonly RoleForGroup[] };

/** By default enabled, and in the root group. Without an id, any new entry gets a made-up one. */
export type NewUser = NotNull<
  shapes.UserToCreate,
  "enabled" | "attributes" | "groupIds" | "roleIds"
>;
export type NewGroup = Omit<shapes.GroupToCreate, "roles"> & GroupRoles;
export type NewRole = NotNull<shapes.RoleToCreate, "functionIds">;
export type NewFunction = shapes.NewFunction;
/**
 * In any patch, an absent or null field keeps the stored value, and an empty string or list clears
 * it. `attributes` are merged into the stored ones; null removes one.
 */
export type UserPatch = NotNull<
  shapes.UserPatch,
  "enabled" | "attributes" | "groupIds" | "roleIds"
>;
export type GroupPatch = Omit<shapes.GroupPatch, "roles"> & GroupRoles;
export type RolePatch = NotNull<shapes.RolePatch, "functionIds">;
export type FunctionPatch = shapes.FunctionPatch;

export interface UserQuery {
  /** Part of the id, name or alias, in any letter case. */
  text?: Text;
  groupId?: Text;
  /** Whether members of the groups below `groupId` count too. */
  subgroups?: boolean;
  roleId?: Text;
  enabled?: boolean | null;
}

export interface GroupQuery {
  text?: Text;
  parentId?: Text;
  roleId?: Text;
}

export interface RoleQuery {
  text?: Text;
  groupId?: Text;
  functionId?: Text;
}

/**
 * Users, groups (departments), roles and functions. Each change is one audited transaction.
 *
 * `create*` returns the new id and `add*` the new entry. `update*` sets every field it takes, so
 * null clears one; `edit*` changes only what its patch names. `assign*` replaces the whole set. A
 * look-up by id or name gives null if nothing matches.
 */
export interface UserManagerService {
  getCurrentUser(): Promise<User>;
  /** Also ends all of the user's logins, this one too. */
  changeOwnPassword(oldPassword: string, newPassword: string): Promise<void>;
  getUserById(id: string): Promise<User | null>;
  getUserByName(name: string): Promise<User | null>;
  searchUsers(query?: UserQuery, page?: PageRequest): Promise<Page<User>>;
  getUsersOfDepartment(groupId: string, page?: PageRequest): Promise<Page<User>>;
  /** The users the role is assigned to directly. */
  getUsersOfRole(roleId: string, page?: PageRequest): Promise<Page<User>>;
  getEffectiveRoles(userId: string): Promise<EffectiveRole[]>;
  getEffectiveFunctions(userId: string): Promise<FunctionNode[]>;
  addUser(user: NewUser): Promise<User>;
  createUser(
    parentGroupId: Text,
    userName: string,
    userAlias: Text,
    desc: Text,
    password: Text,
    isEnabled: boolean,
  ): Promise<string>;
  editUser(userId: string, patch: UserPatch): Promise<User>;
  /** A null password keeps the old one. */
  updateUser(
    userId: string,
    alias: Text,
    desc: Text,
    password: Text,
    isEnabled: boolean,
  ): Promise<void>;
  deleteUser(userId: string): Promise<void>;
  /** The first is the default group; none means the root group. */
  assignDepartmentsToUser(userId: string, groupIdList: Ids): Promise<void>;
  assignRolesToUser(userId: string, roleIdList: Ids): Promise<void>;
  addRoleToUser(userId: string, roleId: string): Promise<void>;
  removeRoleFromUser(userId: string, roleId: string): Promise<void>;

  getDepartmentById(id: string): Promise<Group | null>;
  getDepartmentByName(name: string): Promise<Group | null>;
  /** Null if SQL left the user without any group. */
  getDefaultDepartment(userId: string, hierId: "DEPARTMENT"): Promise<Group | null>;
  searchDepartments(query?: GroupQuery, page?: PageRequest): Promise<Page<Group>>;
  getChildDepartments(groupId: string, page?: PageRequest): Promise<Page<Group>>;
  getDepartmentsOfRole(roleId: string, page?: PageRequest): Promise<Page<Group>>;
  /** The groups above this one, nearest first. */
  getAncestorDepartments(groupId: string): Promise<Group[]>;
  addDepartment(group: NewGroup): Promise<Group>;
  createDepartment(
    parentGroupId: Text,
    groupName: string,
    groupAlias: Text,
    desc: Text,
    departmentCode: Text,
  ): Promise<string>;
  editDepartment(groupId: string, patch: GroupPatch): Promise<Group>;
  updateDepartment(
    groupId: string,
    groupAlias: Text,
    desc: Text,
    departmentCode: Text,
  ): Promise<void>;
  moveDepartment(groupId: string, parentGroupId: string): Promise<void>;
  /** Refused while the group has a member or subgroup, or owns a role. */
  deleteDepartment(groupId: string): Promise<void>;
  assignRolesToDepartment(
    groupId: string,
    roleForGroupList: readonly RoleForGroup[],
  ): Promise<void>;
  /** One who loses their last group goes to the root group. */
  assignUsersToGroup(groupId: string, userIdList: Ids): Promise<void>;
  addUserToGroup(groupId: string, userId: string): Promise<void>;
  removeUserFromGroup(groupId: string, userId: string): Promise<void>;

  getRoleById(id: string): Promise<Role | null>;
  getRoleByName(name: string): Promise<Role | null>;
  searchRoles(query?: RoleQuery, page?: PageRequest): Promise<Page<Role>>;
  addRole(role: NewRole): Promise<Role>;
  createRole(roleName: string, roleAlias: Text, desc: Text, groupId: Text): Promise<string>;
  editRole(roleId: string, patch: RolePatch): Promise<Role>;
  updateRole(roleId: string, roleAlias: Text, desc: Text): Promise<void>;
  deleteRole(roleId: string): Promise<void>;
  /** A group that had the role keeps its descend flag; a new one has none. */
  assignDepartmentsToRole(roleId: string, groupIdList: Ids): Promise<void>;
  assignUsersToRole(roleId: string, userIdList: Ids): Promise<void>;
  /** A parent function does not bring its children. */
  assignFunctionsToRole(roleId: string, functionIdList: Ids): Promise<void>;

  getFunctionById(id: string): Promise<FunctionNode | null>;
  getFunctions(): Promise<FunctionNode[]>;
  /** Also grants it to `ADMINS`. */
  addFunction(newFunction: NewFunction): Promise<FunctionNode>;
  editFunction(functionId: string, patch: FunctionPatch): Promise<FunctionNode>;
  deleteFunction(functionId: string): Promise<void>;
}
