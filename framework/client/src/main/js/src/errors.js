/** @import { ErrorCode, TransportErrorKind } from "../gatehouse.js" */

/** The codes of each status, the most general first. */
const CODES = /** @type {const} */ ({
  400: ["INVALID", "TOO_LONG"],
  401: ["UNAUTHENTICATED", "LOGIN_FAILED"],
  403: ["FORBIDDEN", "ESCALATION", "PASSWORD_CHANGE_REQUIRED"],
  404: ["NOT_FOUND"],
  405: ["METHOD_NOT_ALLOWED"],
  409: [
    "CONFLICT",
    "DUPLICATE_ID",
    "DUPLICATE_NAME",
    "CYCLE",
    "BUILT_IN",
    "NOT_EMPTY",
    "LAST_ADMINISTRATOR",
    "CANCELLED",
  ],
  412: ["PRECONDITION_FAILED"],
  413: ["TOO_LARGE"],
  414: ["TOO_LARGE"],
  422: ["DATA_REJECTED", "PACK_REJECTED"],
  429: ["THROTTLED"],
  431: ["TOO_LARGE"],
  500: ["INTERNAL"],
  503: ["UNAVAILABLE"],
});

/** @typedef {(typeof CODES)[keyof typeof CODES][number]} KnownCode */

export class GatehouseError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {{ field?: string | null, cause?: unknown }} [options]
   */
  constructor(code, message, options = {}) {
    super(message, options);
    this.name = "GatehouseError";
    this.code = code;
    this.field = options.field ?? null;
  }
}

export class RefusedError extends GatehouseError {
  /**
   * @param {string} codeName
   * @param {number} status
   * @param {string} message
   * @param {string | null} [field]
   * @param {number | null} [retryAfter] in milliseconds
   */
  constructor(codeName, status, message, field, retryAfter) {
    const known = Object.values(CODES)
      .flat()
      .find((code) => code === codeName);
    const general = /** @type {Record<number, readonly ErrorCode[]>} */ (CODES)[status]?.[0];
    super(known ?? general ?? (status < 500 ? "INVALID" : "INTERNAL"), message, {
      field,
    });
    this.name = "RefusedError";
    this.codeName = codeName;
    this.status = status;
    this.retryAfter = retryAfter ?? null;
  }
}

export class TransportError extends GatehouseError {
  /**
   * @param {TransportErrorKind} kind
   * @param {number} status
   * @param {string} message
   * @param {{ cause?: unknown }} [options]
   */
  constructor(kind, status, message, options) {
    super("UNAVAILABLE", message, options);
    this.name = "TransportError";
    this.kind = kind;
    this.status = status;
  }
}
