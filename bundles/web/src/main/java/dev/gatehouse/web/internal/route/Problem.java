package dev.gatehouse.web.internal.route;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.Map;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/**
 * An RFC 9457 problem.
 *
 * @param members further members, which are written beside the others
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Problem(
    String type,
    String title,
    int status,
    ErrorCode code,
    String detail,
    @Nullable String field,
    @JsonIgnore @Nullable Object members) {
  public static Problem of(GatehouseException refusal) {
    return of(refusal.code().status(), refusal);
  }

  /** A problem under a status more exact than its code's own. */
  public static Problem of(int status, GatehouseException refusal) {
    return new Problem(
        "about:blank",
        HttpStatus.getMessage(status),
        status,
        refusal.code(),
        String.valueOf(refusal.getMessage()),
        refusal.field(),
        refusal instanceof DetailedRefusal rejection ? rejection.members() : null);
  }

  @JsonUnwrapped
  @Nullable Object getRecordMembers() {
    return members instanceof Map<?, ?> ? null : members;
  }

  @JsonAnyGetter
  Map<?, ?> getMapMembers() {
    return members instanceof Map<?, ?> map ? map : Map.of();
  }
}
