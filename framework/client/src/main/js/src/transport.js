/** @import { Page, PageRequest, Tagged } from "../gatehouse.js" */
import { onlyKeys, query } from "./arguments.js";
import { GatehouseError, RefusedError, TransportError } from "./errors.js";

/**
 * @typedef {object} Settings
 * @property {string} url
 * @property {string | null} token
 * @property {number} timeout
 * @property {string | null} ifMatch
 * @property {AbortSignal | null} signal
 * @property {typeof fetch} fetch
 * @property {boolean} [asJob]
 */

/** @typedef {{ response: Response, text: string, file?: Blob }} Answer */

/** Anything shorter is no token of the host's, and blanking it would garble ordinary words. */
const SHORTEST_SECRET = 12;

const FOREIGN = "is not Gatehouse's; check the address, any proxy and that the host is running";

const WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

const UNTAGGED = "has no ETag; check any proxy, and that the host is at least 1.1.0";

/** Sends requests, and turns each outcome into a value or a typed error. */
export class Transport {
  /** Private, so that no console or JSON dump shows the token. */
  #settings;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
  }

  /** @param {Partial<Settings>} changes */
  with(changes) {
    return new Transport({ ...this.#settings, ...changes });
  }

  /**
   * For a request that returns nothing.
   * @param {string} method
   * @param {string} target
   * @param {unknown} [body]
   */
  async run(method, target, body) {
    const { response } = await this.#send(method, target, body);
    // A proxy's login page comes with 200, and must not pass for a change that was made.
    if (response.status !== 204) throw this.#foreign(`${method} ${target}`, response, FOREIGN);
  }

  /**
   * @template T
   * @param {string} method
   * @param {string} target
   * @param {unknown} [body]
   * @param {string} [mark] a field by which the host's answer is told from any other JSON
   * @returns {Promise<T>}
   */
  async read(method, target, body, mark = "id") {
    return this.#value(`${method} ${target}`, await this.#send(method, target, body), mark);
  }

  /**
   * @template T
   * @param {string} target
   * @param {string} [mark]
   * @returns {Promise<Tagged<T>>}
   */
  async tagged(target, mark = "id") {
    const answer = await this.#send("GET", target, undefined);
    /** @type {T} */
    const value = this.#value(`GET ${target}`, answer, mark);
    const etag = answer.response.headers.get("ETag");
    if (etag === null) throw this.#foreign(`GET ${target}`, answer.response, UNTAGGED);
    return { value, etag };
  }

  /**
   * @template T
   * @param {string} request
   * @param {Answer} answer
   * @param {string} mark
   * @returns {T}
   */
  #value(request, { response, text }, mark) {
    const json = parse(text);
    if (!(mark in json)) throw this.#foreign(request, response, FOREIGN);
    return /** @type {T} */ (json);
  }

  /**
   * @template T
   * @param {string} path
   * @param {Parameters<typeof query>[0]} filters
   * @param {PageRequest} [page]
   * @returns {Promise<Page<T>>}
   */
  async page(path, filters, page = {}) {
    onlyKeys("page", page, ["cursor", "limit"]);
    return this.read("GET", path + query({ ...filters, ...page }), undefined, "items");
  }

  /** @param {string} target */
  async workbook(target) {
    const { response, file } = await this.#send("GET", target, undefined);
    if (!file) throw this.#foreign(`GET ${target}`, response, FOREIGN);
    return file;
  }

  /**
   * For a list that always comes whole.
   * @template T
   * @param {string} method
   * @param {string} target
   * @param {unknown} [body]
   * @returns {Promise<T[]>}
   */
  async list(method, target, body) {
    /** @type {Page<T>} */
    const page = await this.read(method, target, body, "items");
    return page.items;
  }

  /**
   * @param {string} method
   * @param {string} target
   * @param {unknown} body
   */
  async #send(method, target, body) {
    const request = `${method} ${target}`;
    const answer = await this.#exchange(method, target, body);
    const { response } = answer;
    if (response.ok) return answer;
    if (response.type === "opaqueredirect" || (response.status >= 300 && response.status < 400)) {
      throw this.#foreign(
        request,
        response,
        "is a redirect, which is never followed; use the host's final address",
      );
    }
    const { code, detail, field } = parse(answer.text);
    if (typeof code !== "string" || typeof detail !== "string")
      throw this.#foreign(request, response, FOREIGN);
    const seconds = response.headers.get("Retry-After") ?? "";
    throw new RefusedError(
      code,
      response.status,
      this.#withoutToken(detail),
      typeof field === "string" ? field : null,
      /^\d{1,9}$/.test(seconds) ? Number(seconds) * 1000 : null,
    );
  }

  /**
   * @param {string} method
   * @param {string} target
   * @param {unknown} body
   * @returns {Promise<Answer>}
   */
  async #exchange(method, target, body) {
    const { url, token, timeout, ifMatch, signal, fetch, asJob } = this.#settings;
    /** @type {Record<string, string>} */
    const headers = { Accept: "application/json, application/problem+json" };
    if (token !== null) headers.Authorization = `Bearer ${token}`;
    if (ifMatch !== null && method !== "GET") headers["If-Match"] = ifMatch;
    if (asJob) headers.Prefer = "respond-async";
    if (body !== undefined) headers["Content-Type"] = "application/json";
    // A proxy that strips a sub-path may also merge the slashes of an id.
    const path = new URL(`${url}/api/v1${target}`, "http://localhost").pathname;
    if (!path.startsWith("/api/v1/") || path.includes("%2F")) headers["Gatehouse-Path"] = path;
    const json = JSON.stringify(body);

    const stop = new AbortController();
    const abort = () => stop.abort();
    const timer = setTimeout(abort, timeout);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    try {
      const response = await fetch(`${url}/api/v1${target}`, {
        method,
        headers,
        body: json,
        redirect: "manual",
        credentials: "omit",
        signal: stop.signal,
      });
      return response.headers.get("Content-Type") === WORKBOOK
        ? { response, text: "", file: await response.blob() }
        : { response, text: await response.text() };
    } catch (cause) {
      throw this.#unanswered(`${method} ${target}`, stop.signal.aborted, cause);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  /**
   * @param {string} request
   * @param {boolean} stopped
   * @param {unknown} cause
   */
  #unanswered(request, stopped, cause) {
    const { signal, timeout } = this.#settings;
    if (signal?.aborted) {
      return new TransportError("INTERRUPTED", 0, this.#describe(request, "was aborted"), {
        cause: signal.reason,
      });
    }
    if (stopped) {
      return new TransportError(
        "TIMEOUT",
        0,
        this.#describe(request, `got no whole answer within ${timeout} ms`),
      );
    }
    // A browser does not tell a page whether the network or the cross-origin rules stopped it.
    const origin = globalThis.location?.origin;
    const advice = origin ? `, and that its http.allowed-origins lists ${origin}` : "";
    const reason = (cause instanceof Error && cause.cause) || cause;
    const what = `failed (${reason}); check the address and that the host is running${advice}`;
    return new TransportError("CONNECTION", 0, this.#describe(request, what), { cause });
  }

  /**
   * It never quotes the body: an error page may echo the request.
   * @param {string} request
   * @param {Response} response
   * @param {string} problem
   */
  #foreign(request, { status, headers }, problem) {
    const answer = status
      ? `HTTP ${status} (${headers.get("Content-Type") ?? "no content type"})`
      : "an answer";
    return new TransportError(
      "BAD_RESPONSE",
      status,
      this.#describe(request, `got ${answer}, which ${problem}`),
    );
  }

  /**
   * @param {string} request
   * @param {string} what
   */
  #describe(request, what) {
    return this.#withoutToken(`${request} at ${this.#settings.url} ${what}`);
  }

  /** @param {string} message */
  #withoutToken(message) {
    const { token } = this.#settings;
    return token === null || token.length < SHORTEST_SECRET
      ? message
      : message.replaceAll(token, "[token]");
  }
}

/**
 * The look-up's result, or null if there is no such entry.
 * @template T
 * @param {() => Promise<T>} lookUp
 * @returns {Promise<T | null>}
 */
export async function orNull(lookUp) {
  try {
    return await lookUp();
  } catch (error) {
    if (!(error instanceof GatehouseError)) throw error;
    const code = error instanceof RefusedError ? error.codeName : error.code;
    // The host blames the path when it has no such route, which says nothing about the entry.
    if (code === "NOT_FOUND" && error.field !== "path") return null;
    throw error;
  }
}

/**
 * The JSON object in the text, or else an empty one.
 * @param {string} text
 * @returns {Record<string, unknown>}
 */
function parse(text) {
  try {
    const json = JSON.parse(text);
    return typeof json === "object" && json !== null ? json : {};
  } catch {
    return {};
  }
}
