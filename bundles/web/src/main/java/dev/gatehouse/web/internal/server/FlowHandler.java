package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.users.login.LoginFlows;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.web.internal.login.ReturnPath;
import dev.gatehouse.web.internal.route.BrowserCookies;
import dev.gatehouse.web.internal.route.IpAddresses;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.SentPath;
import dev.gatehouse.web.internal.route.SessionCookie;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code /login/<flow>} and its callback. A browser is always answered with a redirect: on a
 * failure to the login page, which has the words for it, and no code or ticket in its address.
 */
final class FlowHandler extends Handler.Abstract {
  private static final Pattern PATH = Pattern.compile("/login/([a-z][a-z0-9-]{0,63})(/callback)?");

  private final LoginFlows flows;
  private final Logins logins;
  private final PublicUrl base;
  private final Responder responder;

  FlowHandler(LoginFlows flows, Logins logins, PublicUrl base, Responder responder) {
    this.flows = flows;
    this.logins = logins;
    this.base = base;
    this.responder = responder;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    Matcher path = PATH.matcher(String.valueOf(request.getHttpURI().getPath()));
    if (!path.matches()) {
      return false;
    }
    boolean returning = path.group(2) != null;
    Callback drained = Callback.from(new BodyDrain(request, callback), callback::failed);
    response
        .getHeaders()
        .put(HttpHeader.CACHE_CONTROL, "no-store")
        .put("Referrer-Policy", "no-referrer");
    if (request.getMethod().equals("GET")) {
      response.setStatus(303);
      response
          .getHeaders()
          .put(HttpHeader.LOCATION, destination(request, response, path.group(1), returning));
      response.write(true, null, drained);
    } else if (returning && request.getMethod().equals("POST")) {
      new BodyReader(
              request,
              ApiHandler.SMALL_LIMIT,
              body -> endSessions(request, response, drained, path.group(1), body),
              failure -> responder.fail(response, drained, failure))
          .run();
    } else {
      String methods = returning ? "GET, POST" : "GET";
      response.getHeaders().put(HttpHeader.ALLOW, methods);
      responder.fail(
          response,
          drained,
          new GatehouseException(ErrorCode.METHOD_NOT_ALLOWED, "This path takes " + methods));
    }
    return true;
  }

  private String destination(Request request, Response response, String flowId, boolean returning) {
    BrowserCookies cookies = new BrowserCookies(base, request);
    String secret = flows.browserSecret(cookies.read(SessionCookie.FLOW_NAME));
    LoginFlows.Visit visit = new LoginFlows.Visit(flowId, secret, IpAddresses.of(request));
    String next = "/";
    try {
      Map<String, String> query = fields("query", request.getHttpURI().getQuery());
      if (!returning) {
        next = ReturnPath.orHome(query.get("next"));
        String url =
            flows.start(visit, base.trusted(request) + "/login/" + flowId + "/callback", next);
        response
            .getHeaders()
            .add(HttpHeader.SET_COOKIE, cookies.set(SessionCookie.FLOW_NAME, secret));
        return url;
      }
      LoginFlows.Returned returned = flows.resume(visit, query);
      next = returned.next();
      String cookie = SessionCookie.replace(cookies, returned.finish().token(), logins);
      response.getHeaders().add(HttpHeader.SET_COOKIE, cookie);
      return SentPath.subPath(request, base) + next;
    } catch (GatehouseException e) {
      // Relative, so that it also holds behind a proxy whose sub-path we have not been told.
      return (returning ? "../../" : "../")
          + "?failed="
          + e.code()
          + (next.equals("/") ? "" : "&next=" + URLEncoder.encode(next, StandardCharsets.UTF_8));
    }
  }

  private void endSessions(
      Request request, Response response, Callback callback, String flowId, byte[] body) {
    try {
      flows.endSessions(
          flowId,
          fields("body", new String(body, StandardCharsets.UTF_8)),
          IpAddresses.of(request));
      response.write(true, null, callback);
    } catch (GatehouseException e) {
      // Providers expect 400 for a message that is refused.
      responder.fail(
          response,
          callback,
          e.code() == ErrorCode.LOGIN_FAILED
              ? new GatehouseException(ErrorCode.INVALID, String.valueOf(e.getMessage()))
              : e);
    } catch (RuntimeException e) {
      responder.fail(response, callback, e);
    }
  }

  private static Map<String, String> fields(String where, @Nullable String encoded) {
    Map<String, String> fields = new HashMap<>();
    PackRequest.parameters(where, encoded == null ? "" : encoded)
        .forEach(
            (name, values) -> {
              if (values.size() > 1) {
                throw JettyCall.invalid(where, "has a parameter more than once");
              }
              fields.put(name, values.get(0));
            });
    return Map.copyOf(fields);
  }
}
