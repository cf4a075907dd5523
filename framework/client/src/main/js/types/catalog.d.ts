import type { Page, PageRequest } from "./pages.js";

/** Each includes those before it. */
export type Permission = "REFERENCE" | "READ" | "WRITE" | "GRANT";

export interface Grant {
  to: "USER" | "ROLE" | "GROUP" | "EVERYONE";
  /** The user, role or group; none for everyone. */
  id?: string | null;
  permission: Permission;
  /** For a group: whether members of its subgroups are included. */
  descend?: boolean;
}

/** A grant that holds for a resource, and the resource on which it was made. */
export interface GrantInForce {
  grant: Grant;
  holderName: string | null;
  inherited: boolean;
  resourceId: string;
  resourcePath: string;
}

/** It has no path, which could name a resource that is hidden from the user. */
export interface VisibleResource {
  id: string;
  name: string;
  type: string;
}

export interface Resource extends VisibleResource {
  /** The names from the root down, such as `/Finance/Q3`. */
  path: string;
  parentId: string | null;
  ownerId: string | null;
  /** Whether grants above it hold for it. */
  inherits: boolean;
}

/** By default it lies below `ROOT`, inherits, and is owned by the caller. */
export interface NewResource {
  id?: string | null;
  parentId?: string | null;
  name: string;
  type?: string | null;
  ownerId?: string | null;
  inherits?: boolean;
  grants?: readonly Grant[];
}

/** What the asker knows of the occasion, for the strategy in force. */
export type Context = Readonly<Record<string, string>>;

export interface Check {
  userId: string;
  resourceId: string;
  permission: Permission;
  context?: Context;
}

export interface Verdict {
  allowed: boolean;
  /** The class name of the deciding strategy, or `built-in`. */
  decidedBy: string;
  reason: string;
}

export interface Step {
  kind: "USER" | "GROUP" | "ROLE" | "RESOURCE";
  id: string;
  name: string;
}

export interface Explanation extends Verdict {
  /** The rule that decided. A newer host may name others. */
  basis:
    | "ADMINISTRATOR"
    | "OWNER"
    | "GRANT"
    | "NO_GRANT"
    | "UNKNOWN_USER"
    | "DISABLED_USER"
    | "NO_ROLE"
    | "UNKNOWN_RESOURCE"
    | "STRATEGY"
    | "STRATEGY_FAILED"
    | (string & {});
  /** The user, then the groups and the role through which the permission comes. */
  holders: Step[];
  /** The deciding grant; after `NO_GRANT`, the user's strongest lesser one. */
  grant: Grant | null;
  /** From where the grant was made down to what was asked about. */
  resources: Step[];
  /** After `NO_GRANT`: the resource that shuts out grants above it. */
  inheritanceOffAt: Step | null;
}

/** Users may ask about themselves; asking about others needs `gatehouse.checks.ask`. */
export interface Permissions {
  /** An unknown user or resource is a denial. */
  check(
    userId: string,
    resourceId: string,
    permission: Permission,
    context?: Context,
  ): Promise<Verdict>;
  /** Answers up to 1,000 checks in order, from one state of the data. */
  checkAll(checks: readonly Check[]): Promise<Verdict[]>;
  explain(
    userId: string,
    resourceId: string,
    permission: Permission,
    context?: Context,
  ): Promise<Explanation>;
  /** The children on which the user holds the permission, by name. */
  getVisibleChildren(
    userId: string,
    resourceId: string,
    permission: Permission,
    page?: PageRequest,
  ): Promise<Page<VisibleResource>>;
  checkFunction(userId: string, functionId: string): Promise<Verdict>;
  /** The ids of the functions that the caller may use. */
  getOwnFunctionIds(): Promise<string[]>;
}

export interface Resources {
  createResource(resource: NewResource): Promise<Resource>;
  /** Null if there is none that the caller may reference. */
  getResource(id: string): Promise<Resource | null>;
  getChildren(id: string, page?: PageRequest): Promise<Page<Resource>>;
  /** The resources with this id, or with this text in their name. */
  searchResources(text: string, page?: PageRequest): Promise<Page<Resource>>;
  renameResource(id: string, name: string): Promise<Resource>;
  moveResource(id: string, parentId: string): Promise<Resource>;
  /** Null leaves the resource without an owner. */
  setOwner(id: string, userId: string | null): Promise<Resource>;
  setInherits(id: string, inherits: boolean): Promise<Resource>;
  /** One that has children is refused unless `recursive` is set. */
  deleteResource(id: string, recursive?: boolean): Promise<void>;
  /** The resource's own grants. */
  getGrants(id: string): Promise<Grant[]>;
  /** The resource's own grants, then those it inherits, nearest first. */
  getEffectiveGrants(id: string): Promise<GrantInForce[]>;
  /** Replaces the resource's own grants. */
  setGrants(id: string, grants: readonly Grant[]): Promise<void>;
}
