/** The console's only way to the host: the public HTTP API, with the login in a cookie. */

import { locale, t } from "./i18n.js";

/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */
/** @typedef {{ query?: Query, body?: unknown, headers?: Record<string, string> }} Options */

export class ApiError extends Error {
  /** @param {Api.Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * Dispatches `expired` when the login has ended, `changed` after each write, and `other-login` with
 * the name of the user that another tab has logged in as, or null once it is this tab's user again.
 */
export const host = new EventTarget();

/** Tells the browser's other tabs of a login, since they all share its cookie. */
export const tabs = new BroadcastChannel("gatehouse.login");

let login = { userId: "", name: "", csrfToken: "" };
let otherLogin = false;

/** @param {Api.Session} session */
export function setLogin(session) {
  login = session;
  otherLogin = false;
  tabs.postMessage(null);
}

/**
 * Takes over a login made in another tab, but only the same user's. Without the CSRF token of
 * anyone else's, this tab cannot write in their name.
 */
export async function followLogin() {
  /** @type {Api.Session} */
  const session = await get("/sessions/current");
  const same = session.userId === login.userId;
  if (same) login = session;
  otherLogin = !same;
  host.dispatchEvent(new CustomEvent("other-login", { detail: same ? null : session.name }));
  return same;
}

export const otherLoginAdvice = () =>
  t("This tab saves nothing until you log in as {name} again, which you can do in another tab.", {
    name: login.name,
  });

/** @param {Response} response */
async function refusesCsrfToken(response) {
  if (response.status !== 403) return false;
  const problem = await response
    .clone()
    .json()
    .catch(() => null);
  return problem?.field === "X-CSRF-Token";
}

/**
 * `fetch` for any path of the host, with the login's CSRF token. The token goes to no other site.
 * An API path is repeated in a header, since a proxy may merge the slashes of an id. A write is
 * sent again if the same user has logged in afresh meanwhile.
 * @param {string} path
 * @param {RequestInit} [init]
 */
export function fetchFromHost(path, init = {}) {
  if (!path.startsWith("/")) throw new TypeError(`The path must start with /, unlike ${path}`);
  const headers = new Headers(init.headers);
  if (!headers.has("Accept-Language")) headers.set("Accept-Language", locale);
  if (path.startsWith("/api/v1/"))
    headers.set("Gatehouse-Path", new URL(`.${path}`, document.baseURI).pathname);
  const send = () => {
    headers.set("X-CSRF-Token", login.csrfToken);
    return fetch(`.${path}`, { ...init, headers, mode: "same-origin" });
  };
  return send().then(async (response) => {
    if (!(await refusesCsrfToken(response))) return response;
    if (await followLogin()) return send();
    throw new ApiError({ code: "CONFLICT", detail: otherLoginAdvice() });
  });
}

/**
 * A path whose values are escaped: at`/users/${id}`.
 * @param {TemplateStringsArray} parts
 * @param {string[]} values
 */
export function at(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** @param {Query} query */
export function queryString(query) {
  const given = Object.entries(query).filter(
    ([, value]) => value != null && value !== "" && value !== false,
  );
  return given.length
    ? `?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}`
    : "";
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 * @returns {Promise<Response>}
 */
async function exchange(method, path, options) {
  const { query = {}, body, headers } = options;
  const file = body instanceof Blob;
  const response = await fetchFromHost(`/api/v1${path}${queryString(query)}`, {
    method,
    headers: {
      "Content-Type": file ? "application/octet-stream" : "application/json",
      ...headers,
    },
    body: file ? body : JSON.stringify(body),
  }).catch((error) => {
    throw error instanceof ApiError ? error : new ApiError({ code: "UNREACHABLE", detail: "" });
  });
  if (response.ok) return response;
  /** @type {Api.Problem} */
  const problem = await response.json().catch(() => fromProxy(response.status));

  if (problem.code === "UNAUTHENTICATED") host.dispatchEvent(new Event("expired"));
  throw new ApiError(problem);
}

/**
 * An answer that is not the host's own.
 * @param {number} status
 */
function fromProxy(status) {
  if (status !== 413) return { code: "UNREACHABLE", detail: `HTTP ${status}` };
  const detail = t(
    "A proxy in front of Gatehouse refused the size. Raise its limit: in nginx, client_max_body_size.",
  );
  return { code: "TOO_LARGE", detail };
}

/** Ends the login, and returns where its provider would end its own, if anywhere. */
export async function logOut() {
  return (await exchange("DELETE", "/sessions/current", {})).headers.get("Location");
}

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<T>}
 */
export async function call(method, path, options = {}) {
  const text = await (await exchange(method, path, options)).text();
  return JSON.parse(text || "null");
}

/**
 * @template T
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export function get(path, query) {
  return call("GET", path, { query });
}

/**
 * Every page of a list that is known to be of modest size.
 * @template T
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<T[]>}
 */
export async function getAll(path, query) {
  /** @type {T[]} */
  const items = [];
  /** @type {string | null} */
  let cursor = null;
  do {
    /** @type {Api.Page<T>} */
    const page = await get(path, { ...query, cursor, limit: 1000 });
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

/**
 * Writes, and has everything on the page read again: even a refused write may leave a trace.
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 * @param {Query} [query]
 * @returns {Promise<T>}
 */
export function write(method, path, body, query) {
  return /** @type {Promise<T>} */ (call(method, path, { body, query })).finally(refresh);
}

/** How often {@link amend} starts over when someone else writes between its reading and writing. */
const ATTEMPTS = 5;

/**
 * Writes a change that is worked out from what is stored right now, and only while that still is.
 * @template S, T
 * @param {string} source where to read the entry
 * @param {"PUT" | "PATCH"} method
 * @param {string} path
 * @param {(stored: S) => unknown} bodyFor
 * @returns {Promise<T>}
 */
export async function amend(source, method, path, bodyFor) {
  try {
    for (let attempt = 1; ; attempt++) {
      const read = await exchange("GET", source, {});
      const tag = read.headers.get("ETag");
      const body = bodyFor(await read.json());
      try {
        return await call(method, path, { body, headers: tag ? { "If-Match": tag } : {} });
      } catch (error) {
        const overtaken = error instanceof ApiError && error.problem.code === "PRECONDITION_FAILED";
        if (!overtaken || attempt === ATTEMPTS) throw error;
      }
    }
  } finally {
    refresh();
  }
}

/** Waits a moment, so that a page whose subject was just deleted can leave before it reads again. */
export function refresh() {
  // Reading as someone with fewer rights would replace the page and its open form by an error.
  if (otherLogin) return;
  setTimeout(() => host.dispatchEvent(new Event("changed")));
}

/**
 * Has the browser save an answer as a file.
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 */
export async function download(method, path, options) {
  const response = await exchange(method, path, options);
  const name = /filename\*=UTF-8''(.+)/.exec(response.headers.get("Content-Disposition") ?? "");
  const link = document.createElement("a");
  link.download = decodeURIComponent(name?.[1] ?? "gatehouse");
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
