import type { Grant, Permissions, Resources } from "./types/catalog.js";
import type { Group, Role, User, UserManagerService } from "./types/directory.js";
import type { Page, PageRequest } from "./types/pages.js";
import type { Problem } from "./types/shapes.js";
import type { Tokens } from "./types/tokens.js";

export type * from "./types/catalog.js";
export type * from "./types/directory.js";
export type * from "./types/pages.js";
export type * from "./types/tokens.js";

/** A Gatehouse host, as seen with one token or with none. The `with` methods return a copy. */
export class GatehouseClient {
  private constructor();
  /** A client without a token, for an address such as `https://gatehouse.example.com`. */
  static of(url: string | URL, options?: ClientOptions): GatehouseClient;
  /** Acts with a service token or a login's token. White space around it is ignored. */
  withToken(token: string): GatehouseClient;
  /** Limits each request, to the last byte of the answer. In milliseconds; 30,000 by default. */
  withTimeout(timeout: number): GatehouseClient;
  /** Gives up the copy's requests when the signal aborts. */
  withSignal(signal: AbortSignal): GatehouseClient;
  /**
   * Writes only if the entry is still as it was when `tagged()` read it with this tag. If not, the
   * host refuses with `PRECONDITION_FAILED`. Use the copy for one write.
   */
  withIfMatch(etag: string): GatehouseClient;
  /**
   * Logs in. This client stays as it is; the login's `client` acts as the user.
   * @param address the user's IP address, so that a stranger's wrong guesses do not count against
   *   them. To pass it on, this client needs a service token with `gatehouse.logins.relay`.
   */
  logIn(userName: string, password: string, address?: string): Promise<Login>;
  /** Replaces a password that `logIn` has refused with `PASSWORD_CHANGE_REQUIRED`, and logs in. */
  replaceTemporaryPassword(userName: string, password: string, newPassword: string): Promise<Login>;
  logInWithTicket(ticket: string): Promise<Login>;
  /** Ends the login whose token this client holds. A service token is revoked instead. */
  logOut(): Promise<void>;
  directory(): UserManagerService;
  permissions(): Permissions;
  resources(): Resources;
  tokens(): Tokens;
  tagged(): TaggedReads;
}

/** What was read, with the version that it was read at. */
export interface Tagged<T> {
  value: T;
  /** For `withIfMatch`. */
  etag: string;
}

/** Reads an entry with its ETag. An entry that does not exist is refused with `NOT_FOUND`. */
export interface TaggedReads {
  user(id: string): Promise<Tagged<User>>;
  /** The tag also covers the group's members. List them after this call, not before. */
  group(id: string): Promise<Tagged<Group>>;
  /** The tag also covers the role's users and groups. List them after this call, not before. */
  role(id: string): Promise<Tagged<Role>>;
  /** A resource's own grants. The tag also covers the resource's fields. */
  grants(resourceId: string): Promise<Tagged<Grant[]>>;
}

export interface ClientOptions {
  /** Replaces the global `fetch`, for a proxy or for tracing. It must pass on all it is given. */
  fetch?: typeof fetch;
}

export interface Login {
  client: GatehouseClient;
  /** Not enumerable, so that logging the login does not show it. */
  readonly token: string;
  userId: string;
  /** ISO 8601. */
  expires: string;
}

/** Every item of a list, such as `(page) => directory.getUsersOfRole(roleId, page)`. */
export function allItems<T>(list: (page: PageRequest) => Promise<Page<T>>): AsyncIterable<T>;

export type ErrorCode = Problem["code"];

/** Every failure. As itself, it refuses an argument that cannot be sent. */
export class GatehouseError extends Error {
  constructor(
    code: ErrorCode,
    message: string,
    options?: { field?: string | null; cause?: unknown },
  );
  readonly code: ErrorCode;
  /** The input field at fault, if there is one. */
  readonly field: string | null;
}

/** The host's own refusal. */
export class RefusedError extends GatehouseError {
  constructor(
    codeName: string,
    status: number,
    message: string,
    field?: string | null,
    retryAfter?: number | null,
  );
  /** The code as sent. If only a newer host knows it, `code` is the general one of its status. */
  readonly codeName: string;
  readonly status: number;
  /** How many milliseconds to wait before trying again, if the host said so, as with a 429. */
  readonly retryAfter: number | null;
}

/** `BAD_RESPONSE`: something else answered, such as a proxy. `INTERRUPTED`: the signal aborted. */
export type TransportErrorKind = "CONNECTION" | "TIMEOUT" | "INTERRUPTED" | "BAD_RESPONSE";

/** No answer of the host's arrived, so a change may or may not have been made. */
export class TransportError extends GatehouseError {
  constructor(
    kind: TransportErrorKind,
    status: number,
    message: string,
    options?: { cause?: unknown },
  );
  readonly kind: TransportErrorKind;
  /** The HTTP status of a `BAD_RESPONSE`, where it is known; otherwise 0. */
  readonly status: number;
}
