package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.BrowserCookies;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.SessionCookie;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Recognises the caller of a request and applies the route's {@link Access}. */
final class RequestAuthorizer {
  /** A caller, and the secret they showed. */
  record Visitor(Caller caller, String token) {
    Visitor requiring(Runnable condition) {
      return new Visitor(caller.requiring(condition), token);
    }

    @Override
    public String toString() {
      return caller.toString();
    }
  }

  private static final String BEARER = "Bearer ";

  private final Logins logins;
  private final FunctionGuard functions;
  private final byte[] operatorToken;
  private final PublicUrl base;

  RequestAuthorizer(Logins logins, FunctionGuard functions, String operatorToken, PublicUrl base) {
    this.base = base;
    this.logins = logins;
    this.functions = functions;
    this.operatorToken = operatorToken.getBytes(StandardCharsets.UTF_8);
  }

  /**
   * The visitor, or null on a route open to anyone. All that admitted them becomes the caller's
   * conditions, to be confirmed when the work is done.
   */
  @Nullable Visitor admit(Request request, Access access) {
    if (access.level() == Access.Level.ANYONE) {
      return null;
    }
    Visitor visitor = recognise(request);
    Caller caller = visitor.caller();
    if (access.level() == Access.Level.FUNCTION) {
      return new Visitor(
          functions.admit(caller, Objects.requireNonNull(access.function())), visitor.token());
    }
    if (access.level() == Access.Level.ADMINS) {
      return new Visitor(functions.admitAdmin(caller), visitor.token());
    }
    if (access.level() == Access.Level.OPERATOR && caller.kind() != Caller.Kind.OPERATOR) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN, "Only the command line on the host's own machine may do this");
    }
    return visitor;
  }

  void requireFunction(Caller caller, Access access) {
    functions.require(caller, Objects.requireNonNull(access.function()));
  }

  private Visitor recognise(Request request) {
    String authorization = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    // Another scheme is meant for a proxy in front of us, so the cookie still counts.
    if (authorization == null
        || !authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return byCookie(request);
    }
    String token = authorization.substring(BEARER.length()).strip();
    boolean operator =
        token.length() == operatorToken.length
            && MessageDigest.isEqual(operatorToken, token.getBytes(StandardCharsets.UTF_8));
    return operator ? new Visitor(Caller.OPERATOR, token) : holderOf(token);
  }

  private Visitor holderOf(String token) {
    return new Visitor(logins.identify(token).requiring(() -> logins.identify(token)), token);
  }

  private Visitor byCookie(Request request) {
    String token = new BrowserCookies(base, request).read(SessionCookie.NAME);
    if (token == null) {
      throw new GatehouseException(
          ErrorCode.UNAUTHENTICATED,
          "Log in, and send the token as \"Authorization: Bearer <token>\"");
    }
    Visitor visitor = holderOf(token);
    if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
      String proof =
          Objects.requireNonNullElse(request.getHeaders().get(SessionCookie.PROOF_HEADER), "");
      if (!MessageDigest.isEqual(
          SessionCookie.proof(token).getBytes(StandardCharsets.UTF_8),
          proof.getBytes(StandardCharsets.UTF_8))) {
        throw GatehouseException.forField(
            ErrorCode.FORBIDDEN,
            SessionCookie.PROOF_HEADER,
            "A request made with the cookie must carry its login's "
                + SessionCookie.PROOF_HEADER
                + " header");
      }
    }
    return visitor;
  }
}
