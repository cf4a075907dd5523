/** @import * as api from "../gatehouse.js" */
import { bareToken, hostUrl, invalid, milliseconds, onlyKeys } from "./arguments.js";
import { permissions, resources } from "./catalog.js";
import { directory } from "./directory.js";
import { tagged } from "./tagged.js";
import { concealing, tokens } from "./tokens.js";
import { Transport } from "./transport.js";

const DEFAULT_TIMEOUT = 30_000;

export class GatehouseClient {
  #transport;

  /**
   * @private
   * @param {Transport} transport
   */
  constructor(transport) {
    if (!(transport instanceof Transport))
      throw invalid("url", "goes to GatehouseClient.of(url), not to the constructor");
    this.#transport = transport;
  }

  /**
   * @param {string | URL} url
   * @param {api.ClientOptions} [options]
   */
  static of(url, options = {}) {
    onlyKeys("options", options, ["fetch"]);
    return new GatehouseClient(
      new Transport({
        url: hostUrl(url),
        token: null,
        timeout: DEFAULT_TIMEOUT,
        signal: null,
        ifMatch: null,
        fetch: options.fetch ?? ((input, init) => fetch(input, init)),
      }),
    );
  }

  /** @param {string} token */
  withToken(token) {
    return new GatehouseClient(this.#transport.with({ token: bareToken(token) }));
  }

  /** @param {number} timeout */
  withTimeout(timeout) {
    return new GatehouseClient(this.#transport.with({ timeout: milliseconds(timeout) }));
  }

  /** @param {string} etag */
  withIfMatch(etag) {
    if (typeof etag !== "string" || !/^[!-~]+$/.test(etag))
      throw invalid("etag", "must be as the host sent it");
    return new GatehouseClient(this.#transport.with({ ifMatch: etag }));
  }

  /** @param {AbortSignal} signal */
  withSignal(signal) {
    return new GatehouseClient(this.#transport.with({ signal }));
  }

  /**
   * @param {string} userName
   * @param {string} password
   * @param {string} [address]
   */
  logIn(userName, password, address) {
    return this.#open({ userName, password, ...(address === undefined ? {} : { address }) });
  }

  /**
   * @param {string} userName
   * @param {string} password
   * @param {string} newPassword
   */
  replaceTemporaryPassword(userName, password, newPassword) {
    return this.#open({ userName, password, newPassword });
  }

  /** @param {string} ticket */
  logInWithTicket(ticket) {
    return this.#open({ ticket });
  }

  logOut() {
    return this.#transport.run("DELETE", "/sessions/current");
  }

  directory() {
    return directory(this.#transport);
  }

  permissions() {
    return permissions(this.#transport);
  }

  resources() {
    return resources(this.#transport);
  }

  tagged() {
    return tagged(this.#transport);
  }

  tokens() {
    return tokens(this.#transport);
  }

  /**
   * @param {Record<string, string>} credentials
   * @returns {Promise<api.Login>}
   */
  async #open(credentials) {
    /** @type {Omit<api.Login, "client">} */
    const login = await this.#transport
      .with("address" in credentials ? {} : { token: null })
      .read("POST", "/sessions", credentials, "token");
    return concealing("token", { ...login, client: this.withToken(login.token) });
  }
}
