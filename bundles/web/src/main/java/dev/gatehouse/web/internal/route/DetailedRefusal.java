package dev.gatehouse.web.internal.route;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;

/** A refusal whose problem document has further members, such as an import's {@code errors}. */
public final class DetailedRefusal extends GatehouseException {
  private static final long serialVersionUID = 1L;

  private final transient Object members;

  /** The members are a record or a map, whose entries are added to the problem. */
  public DetailedRefusal(ErrorCode code, String message, Object members) {
    super(code, message);
    this.members = members;
  }

  Object members() {
    return members;
  }
}
