package dev.gatehouse.web.internal.login;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Host;
import dev.gatehouse.users.login.LoginFlows;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.users.login.Passwords;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.BrowserCookies;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import dev.gatehouse.web.internal.route.SessionCookie;
import dev.gatehouse.web.internal.server.WebSettings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** What the login page asks before anyone has logged in. */
@Component
public final class LoginPageRoutes implements Routes {
  /**
   * A button.
   *
   * @param url where it leads; it takes the parameter {@code next}
   */
  record LoginFlowView(String id, Map<String, String> titles, String url) {}

  /** The ways in, whether the browser's cookie holds a login, and what a new password needs. */
  record LoginOptions(boolean signedIn, List<LoginFlowView> flows, int minPasswordLength) {}

  /**
   * A ticket that a browser has brought.
   *
   * @param origin of the page that sent the browser, if it is known
   */
  record ShownTicket(String ticket, @Nullable String origin) {}

  /**
   * Whom a ticket logs in.
   *
   * @param confirm whether to ask the person first, as someone else may have sent them the link
   */
  record TicketPreview(String userName, boolean confirm) {}

  private final Logins logins;
  private final LoginFlows flows;
  private final Passwords passwords;
  private final List<String> portals;
  private final @Nullable String publicUrl;

  @Activate
  public LoginPageRoutes(
      @Reference Logins logins,
      @Reference LoginFlows flows,
      @Reference Passwords passwords,
      @Reference Host host) {
    this.passwords = passwords;
    this.logins = logins;
    this.flows = flows;
    portals = WebSettings.origins(host.settings(), WebSettings.PORTAL_ORIGINS);
    publicUrl = host.settings().get(WebSettings.PUBLIC_URL).configured();
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/login-options", "getLoginOptions", Access.ANYONE)
            .summary("The login flows that packs offer, and whether the browser is logged in.")
            .returns(LoginOptions.class)
            .handle(this::options),
        Route.post("/tickets/preview", "previewTicket", Access.ANYONE)
            .summary("Says whom a ticket logs in, without using it up.")
            .body(ShownTicket.class)
            .returns(TicketPreview.class)
            .handle(this::preview));
  }

  private Reply options(Call call) {
    String base = publicUrl == null ? "" : publicUrl + "/";
    List<LoginFlowView> views =
        flows.buttons().stream()
            .map(its -> new LoginFlowView(its.id(), its.titles(), base + "login/" + its.id()))
            .toList();
    Reply reply =
        Reply.json(200, new LoginOptions(userIdOf(call) != null, views, passwords.minLength()));
    BrowserCookies cookies = call.cookies();
    // Set ahead of any click, or two tabs that start together would each get a secret of their own.
    return views.isEmpty() || cookies.read(SessionCookie.FLOW_NAME) != null
        ? reply
        : reply.with("Set-Cookie", cookies.set(SessionCookie.FLOW_NAME, flows.browserSecret(null)));
  }

  private TicketPreview preview(Call call) {
    ShownTicket shown = call.body(ShownTicket.class);
    User holder = logins.holderOfTicket(shown.ticket());
    String present = userIdOf(call);
    // A host with neither setting may serve a portal written for 1.0.0, whose links never asked.
    boolean expected =
        portals.isEmpty()
            ? present == null && publicUrl == null
            : portals.stream().anyMatch(portal -> portal.equalsIgnoreCase(shown.origin()));
    return new TicketPreview(holder.name(), !expected && !holder.id().equals(present));
  }

  private @Nullable String userIdOf(Call call) {
    String token = call.cookies().read(SessionCookie.NAME);
    try {
      return token == null ? null : logins.identify(token).userId();
    } catch (GatehouseException e) {
      if (e.code() != ErrorCode.UNAUTHENTICATED) {
        throw e;
      }
      return null;
    }
  }
}
