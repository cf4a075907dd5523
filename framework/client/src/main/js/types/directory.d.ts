import type { Page, PageRequest } from "./pages.js";

type Text = string | null;
type Ids = readonly string[];

export interface User {
  id: string;
  name: string;
  alias: Text;
  description: Text;
  enabled: boolean;
  /** Free text for the application's own use. */
  extended: Text;
  /** The members of the JSON object in `extended`. */
  attributes: Record<string, string | string[]>;
  /** The default group first. */
  groupIds: string[];
  /** As assigned, without those inherited through groups. */
  roleIds: string[];
}

export interface RoleForGroup {
  roleId: string;
  /** Whether members of subgroups get the role too. */
  descend: boolean;
}

export interface Group {
  id: string;
  parentId: Text;
  name: string;
  alias: Text;
  description: Text;
  /** The organisation code. */
  code: Text;
  roles: RoleForGroup[];
}

export interface Role {
  id: string;
  name: string;
  alias: Text;
  description: Text;
  /** The group that owns the role; owning does not give it to the members. */
  groupId: Text;
  systemId: Text;
  functionIds: string[];
}

export interface EffectiveRole {
  role: Role;
  /** Whether the role is assigned to the user. */
  direct: boolean;
  /** For each way through a group, the ids from the user's own group up to the one with the role. */
  groupChains: string[][];
}

export interface FunctionNode {
  id: string;
  parentId: Text;
  name: string;
  alias: Text;
  description: Text;
  systemId: Text;
  builtIn: boolean;
}

interface Described {
  alias?: Text;
  description?: Text;
}
interface UserFields extends Described {
  password?: Text;
  enabled?: boolean;
  extended?: Text;
  /** Merged into the stored ones; null removes one. */
  attributes?: Readonly<Record<string, string | readonly string[] | null>>;
  groupIds?: Ids;
  roleIds?: Ids;
}
interface GroupFields extends Described {
  parentId?: Text;
  code?: Text;
  roles?: readonly RoleForGroup[];
}
interface RoleFields extends Described {
  groupId?: Text;
  systemId?: Text;
  functionIds?: Ids;
}
interface FunctionFields extends Described {
  parentId?: Text;
  systemId?: Text;
}

/** Without an id, one is made up. */
type New<Fields> = Fields & { id?: Text; name: string };
/** An absent or null field keeps the stored value, and an empty string or list clears it. */
type Patch<Fields> = Fields & { name?: Text };

/** By default enabled, and in the root group. */
export type NewUser = New<UserFields>;
export type NewGroup = New<GroupFields>;
export type NewRole = New<RoleFields>;
export type NewFunction = New<FunctionFields>;
export type UserPatch = Patch<UserFields> & { removePassword?: boolean };
export type GroupPatch = Patch<GroupFields>;
export type RolePatch = Patch<RoleFields>;
export type FunctionPatch = Patch<FunctionFields>;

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
