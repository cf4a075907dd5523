package dev.gatehouse.web.internal.route;

import dev.gatehouse.host.Sha256;
import dev.gatehouse.users.login.Logins;

/**
 * A browser's login: a cookie that scripts cannot read, and a proof that only our own pages know.
 */
public final class SessionCookie {
  public static final String NAME = "gatehouse_session";

  /** The cookie that ties attempts of login flows to a browser: one for all its tabs. */
  public static final String FLOW_NAME = "gatehouse_flow";

  public static final String PROOF_HEADER = "X-CSRF-Token";

  private SessionCookie() {}

  /**
   * The {@code Set-Cookie} value for a new login. It ends the one before, which the browser could
   * no longer log out of.
   */
  public static String replace(BrowserCookies cookies, String token, Logins logins) {
    String earlier = cookies.read(NAME);
    if (earlier != null) {
      logins.logOut(earlier);
    }
    return cookies.set(NAME, token);
  }

  /**
   * The CSRF token of a login. It is derived, so every node knows it and it gives no login away.
   */
  public static String proof(String token) {
    return Sha256.hex("csrf:" + token);
  }
}
