package dev.gatehouse.web.internal.route;

import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.users.DirectoryOperation;
import org.jspecify.annotations.Nullable;

/**
 * Who may call a route. It is checked before the body is read.
 *
 * @param function the function that the level {@code FUNCTION} or {@code SELF_OR_FUNCTION} asks for
 */
public record Access(Level level, @Nullable BuiltInFunction function) {
  /** The kinds of guard. */
  public enum Level {
    ANYONE,
    SIGNED_IN,
    SELF_OR_FUNCTION,
    FUNCTION,
    ADMINS,
    OPERATOR
  }

  public static final Access ANYONE = new Access(Level.ANYONE, null);
  public static final Access SIGNED_IN = new Access(Level.SIGNED_IN, null);

  /** Holders of the role {@code ADMINS}, whatever a pack says. */
  public static final Access ADMINS = new Access(Level.ADMINS, null);

  /** The local command line alone. */
  public static final Access OPERATOR = new Access(Level.OPERATOR, null);

  public static Access of(DirectoryOperation operation) {
    return function(operation.function());
  }

  public static Access function(BuiltInFunction function) {
    return new Access(Level.FUNCTION, function);
  }

  /**
   * Anyone signed in gets as far as the handler, which must call {@link
   * Call#requireSelfOrFunction}.
   */
  public static Access selfOr(BuiltInFunction function) {
    return new Access(Level.SELF_OR_FUNCTION, function);
  }
}
