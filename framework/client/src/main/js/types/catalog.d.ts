import type { NotNull } from "./narrowing.js";
import type { Page, PageRequest } from "./pages.js";
import type * as shapes from "./shapes.js";

/** Each includes those before it. */
export type Permission = shapes.Grant["permission"];

/**
 * `id` is the user, role or group; none for everyone. For a group, `descend` includes the members
 * of its subgroups.
 */
export interface Grant extends shapes.Grant {}

/** A grant that holds for a resource, and the resource on which it was made. */
export interface GrantInForce
  extends Pick<shapes.GrantView, "inherited" | "resourceId" | "resourcePath"> {
  grant: Grant;
  holderName: shapes.GrantView["name"];
}

/** It has no path, which could name a resource that is hidden from the user. */
export interface VisibleResource extends shapes.VisibleResource {}

/**
 * `path` has the names from the root down, such as `/Finance/Q3`. `inherits` says whether grants
 * above the resource hold for it.
 */
export interface Resource
  extends VisibleResource,
    Pick<shapes.ResourceView, "path" | "parentId" | "ownerId" | "inherits"> {}

/** By default it lies below `ROOT`, inherits, and is owned by the caller. */
export interface NewResource extends NotNull<shapes.ResourceRequest, "inherits" | "grants"> {}

/** What the asker knows of the occasion, for the strategy in force. */
export type Context = NonNullable<shapes.Check["context"]>;

export interface Check extends NotNull<shapes.Check, "context"> {}

/** `decidedBy` is the class name of the deciding strategy, or `built-in`. */
export interface Verdict extends shapes.Answer {}

export interface Step extends shapes.Step {}

/**
 * - `holders`: the user, then the groups and the role through which the permission comes.
 * - `grant`: the deciding grant; after `NO_GRANT`, the user's strongest lesser one.
 * - `resources`: from where the grant was made down to what was asked about.
 * - `inheritanceOffAt`: after `NO_GRANT`, the resource that shuts out grants above it.
 */
export interface Explanation extends Omit<shapes.Explanation, "basis"> {
  /** The rule that decided. A newer host may name others. */
  basis: shapes.Explanation["basis"] | (string & {});
}

/** A user who holds the permission on a resource, and why. */
export interface AccessEntry
  extends Omit<shapes.AccessEntry, "basis">,
    Pick<Explanation, "basis"> {}

export type WorkbookLanguage = "en" | "zh";

/** Hears how far long work has come. `total` is 0 while it is unknown. To cancel, throw. */
export type OnProgress = (progress: Pick<shapes.JobView, "phase" | "done" | "total">) => void;

/**
 * Reviews need `gatehouse.checks.ask`, and those of a resource also `gatehouse.directory.read`. If
 * the strategy fails, they are refused with `UNAVAILABLE`. With `onProgress`, the host runs one as
 * a job, which may outlast the time-out and is cancelled when the client's signal aborts.
 */
export interface AccessReviews {
  /** Who holds the permission on the resource, by login name. */
  getResourceAccess(
    resourceId: string,
    permission: Permission,
    page?: PageRequest,
    onProgress?: OnProgress,
  ): Promise<Page<AccessEntry>>;
  /** What the user holds the permission on, by path. */
  getUserAccess(
    userId: string,
    permission: Permission,
    page?: PageRequest,
    onProgress?: OnProgress,
  ): Promise<Page<AccessEntry>>;
  /** The whole of `getResourceAccess` as an .xlsx. */
  exportResourceAccess(
    resourceId: string,
    permission: Permission,
    language: WorkbookLanguage,
    onProgress?: OnProgress,
  ): Promise<Blob>;
  /** The whole of `getUserAccess` as an .xlsx. */
  exportUserAccess(
    userId: string,
    permission: Permission,
    language: WorkbookLanguage,
    onProgress?: OnProgress,
  ): Promise<Blob>;
}

/** Users may ask about themselves; asking about others needs `gatehouse.checks.ask`. */
export interface Permissions extends AccessReviews {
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
