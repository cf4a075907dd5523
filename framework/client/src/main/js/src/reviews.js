/** @import * as api from "../gatehouse.js" */
/** @import { JobView } from "../types/shapes.js" */
/** @import { Transport } from "./transport.js" */
import { key, onlyKeys, path, query } from "./arguments.js";
import { RefusedError } from "./errors.js";

const SLOWEST_POLL = 500;

/**
 * Has the host answer as a job, and follows that to its end. Whatever ends the wait, such as a
 * signal, also cancels the job.
 * @param {Transport} host
 * @param {string} target
 * @param {api.OnProgress} onProgress
 */
async function runJob(host, target, onProgress) {
  /** @type {JobView} */
  let job = await host.with({ asJob: true }).read("GET", target, undefined, "state");
  const address = path`/jobs/${job.id}`;
  try {
    for (let pause = 20; job.state === "RUNNING"; pause = Math.min(pause * 2, SLOWEST_POLL)) {
      onProgress({ phase: job.phase, done: job.done, total: job.total });
      await new Promise((resume) => setTimeout(resume, pause));
      job = await host.read("GET", address, undefined, "state");
    }
  } catch (error) {
    // The first error is the one to tell.
    await host
      .with({ signal: null })
      .read("DELETE", address)
      .catch(() => {});
    throw error;
  }
  const { problem } = job;
  if (problem) throw new RefusedError(problem.code, problem.status, problem.detail, problem.field);
  return { address, result: job.result };
}

/**
 * @param {Transport} host
 * @returns {api.AccessReviews}
 */
export function reviews(host) {
  /**
   * @param {string} route
   * @param {api.Permission} permission
   * @param {api.PageRequest} [page]
   * @param {api.OnProgress} [onProgress]
   * @returns {Promise<api.Page<api.AccessEntry>>}
   */
  async function list(route, permission, page = {}, onProgress = undefined) {
    const filters = { permission: key("permission", permission) };
    onlyKeys("page", page, ["cursor", "limit"]);
    // Further pages come from the review that the first one made.
    if (!onProgress || page.cursor) return host.page(route, filters, page);
    const { result } = await runJob(host, route + query({ ...filters, ...page }), onProgress);
    return /** @type {api.Page<api.AccessEntry>} */ (result);
  }

  /**
   * @param {string} route
   * @param {api.Permission} permission
   * @param {api.WorkbookLanguage} language
   * @param {api.OnProgress} [onProgress]
   */
  async function workbook(route, permission, language, onProgress) {
    const target = `${route}/workbook${query({
      permission: key("permission", permission),
      language: key("language", language),
    })}`;
    if (!onProgress) return host.workbook(target);
    const { address } = await runJob(host, target, onProgress);
    return host.workbook(`${address}/file`);
  }

  return {
    getResourceAccess: async (resourceId, ...rest) =>
      list(path`/resources/${resourceId}/access`, ...rest),
    getUserAccess: async (userId, ...rest) => list(path`/users/${userId}/access`, ...rest),
    exportResourceAccess: async (resourceId, ...rest) =>
      workbook(path`/resources/${resourceId}/access`, ...rest),
    exportUserAccess: async (userId, ...rest) => workbook(path`/users/${userId}/access`, ...rest),
  };
}
