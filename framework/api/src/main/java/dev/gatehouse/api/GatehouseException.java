package dev.gatehouse.api;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A refusal with a stable code. Its message is written for the caller and holds no secret. */
public class GatehouseException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final @Nullable String field;
  private final @Nullable Duration retryAfter;

  public GatehouseException(ErrorCode code, String message) {
    this(code, message, null, null);
  }

  public GatehouseException(
      ErrorCode code, String message, @Nullable String field, @Nullable Throwable cause) {
    this(code, message, field, cause, null);
  }

  /** A refusal that may say how long to wait; see {@link #retryAfter()}. */
  public GatehouseException(
      ErrorCode code,
      String message,
      @Nullable String field,
      @Nullable Throwable cause,
      @Nullable Duration retryAfter) {
    super(message, cause);
    this.code = code;
    this.field = field;
    this.retryAfter = retryAfter;
  }

  /** A {@link ErrorCode#THROTTLED} refusal of something that may succeed after this wait. */
  public static GatehouseException throttled(String message, Duration retryAfter) {
    return new GatehouseException(ErrorCode.THROTTLED, message, null, null, retryAfter);
  }

  /** A refusal that one input field is to blame for. */
  public static GatehouseException forField(ErrorCode code, String field, String message) {
    return new GatehouseException(code, message, field, null);
  }

  public ErrorCode code() {
    return code;
  }

  /** The input field at fault, if there is one. */
  public @Nullable String field() {
    return field;
  }

  /**
   * How long to wait before trying again, if that is known. HTTP sends it as {@code Retry-After}.
   */
  public @Nullable Duration retryAfter() {
    return retryAfter;
  }
}
