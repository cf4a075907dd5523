package dev.gatehouse.api;

/** Why a request was refused. Codes are stable; later releases may add more. */
public enum ErrorCode {
  /** A value is missing, malformed or out of range. */
  INVALID(400),
  /** A value is longer than its column. */
  TOO_LONG(400),
  /** No token, or one that is unknown, expired or revoked. */
  UNAUTHENTICATED(401),
  /** The login was refused. It does not say whether the user exists. */
  LOGIN_FAILED(401),
  /** The caller lacks a function, a role or a permission on the resource. */
  FORBIDDEN(403),
  /** The change would hand out more than the caller holds. */
  ESCALATION(403),
  /** An id names nothing. */
  NOT_FOUND(404),
  /** The route does not take this HTTP method. */
  METHOD_NOT_ALLOWED(405),
  /** The id is taken. */
  DUPLICATE_ID(409),
  /** The name is taken, regardless of letter case. */
  DUPLICATE_NAME(409),
  /** The change would make something its own ancestor. */
  CYCLE(409),
  /** Built-in entries cannot be deleted or changed this way. */
  BUILT_IN(409),
  /** The entry still holds something. */
  NOT_EMPTY(409),
  /** The change would leave no enabled administrator. */
  LAST_ADMINISTRATOR(409),
  /** The request does not fit the present state. */
  CONFLICT(409),
  /** The caller cancelled the work; nothing was changed. */
  CANCELLED(409),
  /** The request is past a size limit. */
  TOO_LARGE(413),
  /** A pack did not start; the version before it keeps serving. */
  PACK_REJECTED(422),
  /** A file or source has errors; nothing was changed. */
  DATA_REJECTED(422),
  /** Too many attempts; try later. */
  THROTTLED(429),
  /** A fault in Gatehouse; its log has the detail. */
  INTERNAL(500),
  /** The database or another system cannot be reached; try later. */
  UNAVAILABLE(503),
  /** The entry has changed since the caller read it; nothing was changed. */
  PRECONDITION_FAILED(412),
  /** The user has a temporary password, and is not logged in until they replace it. */
  PASSWORD_CHANGE_REQUIRED(403);

  private final int status;

  ErrorCode(int status) {
    this.status = status;
  }

  /** The HTTP status that carries this code. */
  public int status() {
    return status;
  }
}
