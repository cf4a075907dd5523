/** @import * as api from "../gatehouse.js" */
/** @import { Transport } from "./transport.js" */
import { flag, key, path, query, text } from "./arguments.js";
import { reviews } from "./reviews.js";
import { orNull } from "./transport.js";

/** @typedef {api.Grant & Omit<api.GrantInForce, "grant" | "holderName"> & { name: string | null }} GrantRow */

/**
 * The grant alone, so that it can be sent back: the host refuses a row's other fields.
 * @type {(row: api.Grant) => api.Grant}
 */
export const grant = ({ to, id, permission, descend }) => ({ to, id, permission, descend });

/**
 * @param {Transport} host
 * @returns {api.Permissions}
 */
export function permissions(host) {
  return {
    ...reviews(host),
    check: (userId, resourceId, permission, context) =>
      host.read("POST", "/checks", { userId, resourceId, permission, context }, "decidedBy"),
    checkAll: (checks) => host.list("POST", "/checks/batch", checks),
    explain: (userId, resourceId, permission, context) =>
      host.read(
        "POST",
        "/checks/explanation",
        { userId, resourceId, permission, context },
        "decidedBy",
      ),
    getVisibleChildren: async (userId, resourceId, permission, page) =>
      host.page(
        path`/resources/${resourceId}/visible-children`,
        { userId: key("userId", userId), permission: key("permission", permission) },
        page,
      ),
    checkFunction: (userId, functionId) =>
      host.read("POST", "/function-checks", { userId, functionId }, "decidedBy"),
    getOwnFunctionIds: () => host.list("GET", "/me/functions"),
  };
}

/**
 * @param {Transport} host
 * @returns {api.Resources}
 */
export function resources(host) {
  /** @type {(id: string, fields: object) => Promise<api.Resource>} */
  const change = (id, fields) => host.read("PATCH", path`/resources/${id}`, fields);

  /** @type {(id: string, inherited: boolean) => Promise<GrantRow[]>} */
  const grantRows = (id, inherited) =>
    host.list("GET", path`/resources/${id}/grants` + query({ inherited }));

  return {
    createResource: (resource) => host.read("POST", "/resources", resource),
    getResource: (id) => orNull(() => host.read("GET", path`/resources/${id}`)),
    getChildren: async (id, page) => host.page(path`/resources/${id}/children`, {}, page),
    searchResources: (q, page) => host.page("/resources", { q }, page),
    renameResource: async (id, name) => change(id, { name: text("name", name) }),
    moveResource: async (id, parentId) => change(id, { parentId: text("parentId", parentId) }),
    setOwner: async (id, userId) =>
      change(id, { ownerId: userId === null ? "" : text("userId", userId) }),
    setInherits: async (id, inherits) => change(id, { inherits: flag("inherits", inherits) }),
    deleteResource: async (id, recursive = false) =>
      host.run(
        "DELETE",
        path`/resources/${id}` + query({ recursive: flag("recursive", recursive) }),
      ),
    getGrants: async (id) => (await grantRows(id, false)).map(grant),
    getEffectiveGrants: async (id) =>
      (await grantRows(id, true)).map((row) => ({
        grant: grant(row),
        holderName: row.name,
        inherited: row.inherited,
        resourceId: row.resourceId,
        resourcePath: row.resourcePath,
      })),
    setGrants: async (id, grants) => host.run("PUT", path`/resources/${id}/grants`, grants),
  };
}
