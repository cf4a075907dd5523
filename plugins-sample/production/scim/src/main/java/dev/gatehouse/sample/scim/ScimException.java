package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.web.WebResponse;
import org.jspecify.annotations.Nullable;

/** A refusal in SCIM's terms (RFC 7644, section 3.12). Its message never quotes a stored value. */
final class ScimException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int SHOWN_LENGTH = 80;

  private final int status;
  private final @Nullable String scimType;

  ScimException(int status, @Nullable String scimType, String detail) {
    super(detail);
    this.status = status;
    this.scimType = scimType;
  }

  static ScimException invalidSyntax(String detail) {
    return new ScimException(400, "invalidSyntax", detail);
  }

  static ScimException invalidValue(String detail) {
    return new ScimException(400, "invalidValue", detail);
  }

  static ScimException invalidPath(String detail) {
    return new ScimException(400, "invalidPath", detail);
  }

  static ScimException invalidFilter(String detail) {
    return new ScimException(400, "invalidFilter", detail);
  }

  static ScimException noTarget(String detail) {
    return new ScimException(400, "noTarget", detail);
  }

  static ScimException mutability(String detail) {
    return new ScimException(400, "mutability", detail);
  }

  static ScimException notFound(String noun, String id) {
    return new ScimException(404, null, "There is no " + noun + " " + quoted(id));
  }

  static ScimException of(GatehouseException refusal) {
    String detail = String.valueOf(refusal.getMessage());
    return switch (refusal.code()) {
      case DUPLICATE_NAME, DUPLICATE_ID -> new ScimException(409, "uniqueness", detail);
      case INVALID, TOO_LONG -> invalidValue(detail);
      default -> new ScimException(refusal.code().status(), null, detail);
    };
  }

  /** Ends a long loop once the host has given up on the request. */
  static void throwIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new ScimException(503, null, "The request took too long, and changed nothing");
    }
  }

  static String quoted(String text) {
    return "'" + ScimJson.cut(text, SHOWN_LENGTH) + (text.length() > SHOWN_LENGTH ? "...'" : "'");
  }

  @Nullable String scimType() {
    return scimType;
  }

  WebResponse response() {
    JsonObject error = ScimJson.message(ScimJson.MESSAGES + "Error");
    error.addProperty("status", Integer.toString(status));
    if (scimType != null) {
      error.addProperty("scimType", scimType);
    }
    error.addProperty("detail", getMessage());
    return ScimJson.response(status, error);
  }
}
