package dev.gatehouse.client;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The host's own refusal. */
public final class RefusedException extends GatehouseException {
  private static final long serialVersionUID = 1L;

  private final String codeName;
  private final int status;

  RefusedException(
      String codeName,
      int status,
      String message,
      @Nullable String field,
      @Nullable Duration retryAfter) {
    super(nearest(codeName, status), message, field, null, retryAfter);
    this.codeName = codeName;
    this.status = status;
  }

  /**
   * The code as the host sent it. If only a newer host knows it, {@link #code()} is the general
   * code of the same HTTP status.
   */
  public String codeName() {
    return codeName;
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  private static ErrorCode nearest(String codeName, int status) {
    for (ErrorCode code : ErrorCode.values()) {
      if (code.name().equals(codeName)) {
        return code;
      }
    }
    return switch (status) {
      case 401 -> ErrorCode.UNAUTHENTICATED;
      case 403 -> ErrorCode.FORBIDDEN;
      case 404 -> ErrorCode.NOT_FOUND;
      case 405 -> ErrorCode.METHOD_NOT_ALLOWED;
      case 409 -> ErrorCode.CONFLICT;
      case 412 -> ErrorCode.PRECONDITION_FAILED;
      case 413, 414, 431 -> ErrorCode.TOO_LARGE;
      case 422 -> ErrorCode.DATA_REJECTED;
      case 429 -> ErrorCode.THROTTLED;
      case 503 -> ErrorCode.UNAVAILABLE;
      default -> status < 500 ? ErrorCode.INVALID : ErrorCode.INTERNAL;
    };
  }
}
