package dev.gatehouse.api.web;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Who may call a route or see a page. The host checks it before it reads a request's body.
 *
 * @param functionId a function that the caller needs too, by the strategy in force; or null
 */
public record WebAccess(Level level, @Nullable String functionId) {
  /** The kinds of caller. The local command line passes as each of them. */
  public enum Level {
    ANYONE,
    SIGNED_IN,
    SERVICE_TOKEN,
    ADMINS
  }

  /** Nobody is recognised, even if they send a token. */
  public static final WebAccess ANYONE = new WebAccess(Level.ANYONE, null);

  /** The holder of a login, as a bearer token or the console's cookie, or of a service token. */
  public static final WebAccess SIGNED_IN = new WebAccess(Level.SIGNED_IN, null);

  /** The holder of a service token, and not of a login. */
  public static final WebAccess SERVICE_TOKEN = new WebAccess(Level.SERVICE_TOKEN, null);

  /** Whoever is signed in and holds the role {@code ADMINS}. */
  public static final WebAccess ADMINS = new WebAccess(Level.ADMINS, null);

  public WebAccess {
    Objects.requireNonNull(level, "level");
    if (level == Level.ANYONE && functionId != null) {
      throw new IllegalArgumentException(
          "ANYONE recognises no caller, so it cannot need " + functionId + "; use SIGNED_IN");
    }
  }

  /**
   * Only those of these callers who may use the function. It is a built-in one, or one of {@link
   * WebExtension#functions()}.
   *
   * @throws IllegalStateException if this needs a function already; see {@link WebRequest#require}
   */
  public WebAccess needing(String function) {
    if (functionId != null) {
      throw new IllegalStateException(
          "This access needs "
              + functionId
              + " already; ask for "
              + function
              + " with WebRequest.require");
    }
    return new WebAccess(level, Objects.requireNonNull(function, "function"));
  }
}
