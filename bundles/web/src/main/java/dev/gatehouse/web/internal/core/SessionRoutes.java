package dev.gatehouse.web.internal.core;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.login.LoginFlows;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.IpAddresses;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import dev.gatehouse.web.internal.route.SessionCookie;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Logging in and out, with a bearer token or a browser's cookie. */
@Component
public final class SessionRoutes implements Routes {
  /**
   * A name and a password, or else a single-sign-on ticket.
   *
   * @param newPassword replaces the password, which must be a temporary one
   * @param address the user's IP address, from a service that logs them in
   * @param cookie whether to set the login as a cookie instead of returning its token
   */
  record Credentials(
      @Nullable String userName,
      @Nullable String password,
      @Nullable String newPassword,
      @Nullable String ticket,
      @Nullable String address,
      boolean cookie) {}

  /** A new login: a token, or for a cookie its CSRF token. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record NewSession(
      @Nullable String token, @Nullable String csrfToken, String userId, Instant expires) {}

  /** Who the request was recognised as. */
  record Session(
      Caller.Kind kind, @Nullable String userId, String name, boolean admin, String csrfToken) {}

  private final Logins logins;
  private final LoginFlows flows;
  private final FunctionGuard functions;

  @Activate
  public SessionRoutes(
      @Reference Logins logins, @Reference LoginFlows flows, @Reference FunctionGuard functions) {
    this.flows = flows;
    this.logins = logins;
    this.functions = functions;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.post("/sessions", "logIn", Access.ANYONE)
            .summary("Logs in with a name and a password, or with a single-sign-on ticket.")
            .body(Credentials.class)
            .creates(NewSession.class)
            .queued()
            .handle(this::logIn),
        Route.get("/sessions/current", "getSession", Access.SIGNED_IN)
            .summary("Says who the caller is.")
            .returns(Session.class)
            .handle(this::current),
        Route.delete("/sessions/current", "logOut", Access.SIGNED_IN)
            .summary(
                "Logs out. After a login flow, Location may say where to log out at its provider.")
            .handle(this::logOut));
  }

  private Reply logIn(Call call) {
    Credentials credentials = call.body(Credentials.class);
    // Another site's form cannot send this type, so it cannot log a browser in as someone else.
    if (credentials.cookie()
        && !String.valueOf(call.header("Content-Type"))
            .toLowerCase(Locale.ROOT)
            .startsWith("application/json")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "Content-Type",
          "Content-Type must be application/json to log in with a cookie");
    }
    Logins.Login login = login(credentials, call);
    if (!credentials.cookie()) {
      return Reply.json(201, new NewSession(login.token(), null, login.userId(), login.expires()));
    }
    return Reply.json(
            201,
            new NewSession(
                null, SessionCookie.proof(login.token()), login.userId(), login.expires()))
        .with("Set-Cookie", SessionCookie.replace(call.cookies(), login.token(), logins));
  }

  private Logins.Login login(Credentials credentials, Call call) {
    String ticket = credentials.ticket();
    if (ticket == null) {
      String relayed = credentials.address();
      Caller relay = relayed == null ? null : relay(call);
      String userName = required("userName", credentials.userName());
      char[] password = required("password", credentials.password()).toCharArray();
      String address = relayed == null ? call.address() : ipAddress(relayed);
      String newPassword = credentials.newPassword();
      return newPassword == null
          ? logins.logIn(userName, password, address, relay)
          : logins.replaceTemporaryPassword(
              userName, password, newPassword.toCharArray(), address, relay);
    }
    if (credentials.userName() != null
        || credentials.password() != null
        || credentials.newPassword() != null
        || credentials.address() != null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "ticket",
          "ticket goes without userName, password, newPassword and address");
    }
    return logins.redeem(ticket, call.address());
  }

  /** Whoever may choose the address can dodge the limits on guessing that go by address. */
  private static Caller relay(Call call) {
    Caller caller = call.require(Access.function(BuiltInFunction.LOGINS_RELAY));
    if (caller.kind() == Caller.Kind.LOGIN) {
      throw GatehouseException.forField(
          ErrorCode.FORBIDDEN,
          "address",
          "address is taken only with a service token, not with a login");
    }
    return caller;
  }

  private static String ipAddress(String given) {
    String address = IpAddresses.canonical(given);
    if (address == null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          "address",
          "address must be one IP address without a port, such as 192.0.2.7 or 2001:db8::7");
    }
    return address;
  }

  private Session current(Call call) {
    Caller caller = call.caller();
    return new Session(
        caller.kind(),
        caller.userId(),
        caller.name(),
        functions.isAdmin(caller),
        SessionCookie.proof(call.token()));
  }

  private Reply logOut(Call call) {
    if (call.caller().kind() != Caller.Kind.LOGIN) {
      throw new GatehouseException(
          ErrorCode.CONFLICT, "Only a login can log out; a service token is revoked instead");
    }
    String provider = flows.logOut(call.token(), call.baseUrl() + "/");
    Reply reply =
        Reply.json(204, null).with("Set-Cookie", call.cookies().clear(SessionCookie.NAME));
    return provider == null ? reply : reply.with("Location", provider);
  }

  private static String required(String field, @Nullable String value) {
    if (value == null) {
      throw GatehouseException.forField(ErrorCode.INVALID, field, field + " is required");
    }
    return value;
  }
}
