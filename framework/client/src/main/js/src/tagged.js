/** @import * as api from "../gatehouse.js" */
/** @import { Transport } from "./transport.js" */
import { path } from "./arguments.js";
import { grant } from "./catalog.js";

/**
 * @param {Transport} host
 * @returns {api.TaggedReads}
 */
export function tagged(host) {
  return {
    user: async (id) => host.tagged(path`/users/${id}`),
    group: async (id) => host.tagged(path`/groups/${id}`),
    role: async (id) => host.tagged(path`/roles/${id}`),
    async grants(resourceId) {
      /** @type {api.Tagged<api.Page<api.Grant>>} */
      const { value, etag } = await host.tagged(path`/resources/${resourceId}/grants`, "items");
      return { value: value.items.map(grant), etag };
    },
  };
}
