package dev.gatehouse.web.internal.gateway;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.PooledThread;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.login.ApplicationPasses;
import dev.gatehouse.web.internal.route.AcceptLanguage;
import dev.gatehouse.web.internal.route.BrowserCookies;
import dev.gatehouse.web.internal.route.DeferredAnswer;
import dev.gatehouse.web.internal.route.IpAddresses;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.SessionCookie;
import dev.gatehouse.web.internal.server.WebSettings;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code /gateway/}: the proxies' questions, and the browser's part of a hand-over. */
@Component(service = GatewayHandler.class)
public final class GatewayHandler {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayHandler.class);

  /** A proxy that sends this header gets it back, with the cookies that the application may see. */
  private static final String OTHER_COOKIES = "Gatehouse-Other-Cookies";

  /** Marks a denial for want of an answer. nginx sends it back when it asks for the page. */
  private static final String UNDECIDED = "Gatehouse-Undecided";

  private final ApplicationStore applications;
  private final DemoApplication demo;
  private final PassExchange handOver;
  private final RequestVerifier verifier;
  private final PublicUrl publicUrl;

  /** Writing to the log waits for the disk, and for whoever reads the host's output. */
  private final DenialLog denials =
      new DenialLog(
          InstantSource.system(), line -> PooledThread.runOrDispatch(() -> LOG.info(line)));

  @Activate
  public GatewayHandler(
      @Reference Host host,
      @Reference ApplicationStore applications,
      @Reference DemoApplication demo,
      @Reference ApplicationPasses passes,
      @Reference Store store,
      @Reference Checks checks) {
    this.applications = applications;
    this.demo = demo;
    handOver = new PassExchange(passes);
    verifier = new RequestVerifier(store, checks, handOver, denials);
    publicUrl = host.settings().get(WebSettings.PUBLIC_URL);
  }

  /** A handler for one server. */
  public Handler forServer() {
    return new Handler.Abstract() {
      @Override
      public boolean handle(Request request, Response response, Callback callback) {
        String path = request.getHttpURI().getPath();
        return path != null
            && path.startsWith("/gateway/")
            && new Exchange(request, response, callback).serve(path);
      }
    };
  }

  private final class Exchange {
    private final Request request;
    private final Response response;
    private final Callback callback;

    Exchange(Request request, Response response, Callback callback) {
      this.request = request;
      this.response = response;
      this.callback = callback;
    }

    boolean serve(String path) {
      try {
        switch (path) {
          case "/gateway/verify" -> verify(false);
          case "/gateway/forward" -> verify(isBrowser());
          case "/gateway/denied" -> denied();
          case PassExchange.ENTER, PassExchange.RETRY -> enter(path.equals(PassExchange.RETRY));
          default -> {
            return path.equals(DemoApplication.PATH) && serveDemo();
          }
        }
      } catch (GatehouseException e) {
        switch (e.code()) {
          case INVALID -> {
            denials.addUnchecked(String.valueOf(e.getMessage()));
            show(GatewayPage.badHeader(String.valueOf(e.field())), ownBase());
          }
          case UNAVAILABLE -> show(GatewayPage.unavailable(), ownBase());
          default -> throw e;
        }
      }
      return true;
    }

    /** The query is never read: Caddy appends the page's own. */
    private void verify(boolean redirects) {
      ForwardedRequest asked = ForwardedRequest.from(request);
      verifier.verify(
          applications.withUrl(asked.origin()),
          asked,
          this::ownBase,
          deferred(answer -> tellProxy(asked, answer, redirects)));
    }

    private Consumer<GatewayAnswer> deferred(Consumer<GatewayAnswer> send) {
      return answer -> {
        try {
          DeferredAnswer.prepare(response);
          send.accept(answer);
        } catch (RuntimeException e) {
          callback.failed(e);
        }
      };
    }

    private void tellProxy(ForwardedRequest asked, GatewayAnswer answer, boolean redirects) {
      if (answer instanceof GatewayAnswer.Allow allow) {
        HttpFields.Mutable headers = start(200);
        allow.identity().forEach(headers::add);
        // Only on request, as large cookies would overflow the buffer of an nginx not set up for
        // it.
        if (request.getHeaders().contains(OTHER_COOKIES)) {
          headers.add(OTHER_COOKIES, asked.cookies().others());
        }
        response.write(true, null, callback);
      } else {
        turnAway(answer, redirects ? 302 : 401, ownBase());
      }
    }

    private void denied() {
      ForwardedRequest asked = ForwardedRequest.from(request);
      show(
          request.getHeaders().contains(UNDECIDED)
              ? GatewayPage.undecided()
              : verifier.denial(applications.withUrl(asked.origin()), asked),
          ownBase());
    }

    /** The link names an application and a path, never an address, so it can lead nowhere else. */
    private void enter(boolean failed) {
      String base = publicUrl.of(request);
      Fields query = query();
      String id = String.valueOf(query.getValue("app"));
      AccessRules rules = applications.withId(id);
      if (rules == null && id.equals(DemoApplication.ID)) {
        rules = demo.at(base);
      }
      String uri =
          rules == null
              ? null
              : PassExchange.returnUri(
                  rules, Objects.requireNonNullElse(query.getValue("path"), ""));
      if (rules == null || uri == null) {
        show(GatewayPage.badLink(), base);
      } else if (failed) {
        show(
            GatewayPage.unfinished(rules.application().name(), rules.application().url() + uri),
            base);
      } else {
        String login = new BrowserCookies(publicUrl, request).read(SessionCookie.NAME);
        turnAway(
            handOver.enter(
                rules.application(), uri, String.valueOf(query.getValue("state")), login, base),
            302,
            base);
      }
    }

    private boolean serveDemo() {
      String base = publicUrl.of(request);
      AccessRules rules = demo.at(base);
      if (rules == null) {
        return false;
      }
      ForwardedRequest asked =
          new ForwardedRequest(
              request.getMethod(),
              rules.application().url(),
              publicUrl.path() + request.getHttpURI().getPathQuery(),
              IpAddresses.of(request),
              GatewayCookies.in(request.getHeaders()));
      verifier.verify(rules, asked, () -> base, deferred(answer -> showDemo(answer, base)));
      return true;
    }

    private void showDemo(GatewayAnswer answer, String base) {
      if (answer instanceof GatewayAnswer.Allow allow) {
        show(DemoApplication.page(allow.identity()), base);
      } else {
        turnAway(answer, 302, base);
      }
    }

    private void turnAway(GatewayAnswer answer, int redirectStatus, String base) {
      if (answer instanceof GatewayAnswer.Redirect redirect) {
        HttpFields.Mutable headers =
            start(redirectStatus).put(HttpHeader.LOCATION, redirect.location());
        if (redirect.cookie() != null) {
          headers.put(HttpHeader.SET_COOKIE, redirect.cookie());
        }
        response.write(true, null, callback);
      } else if (answer instanceof GatewayAnswer.Deny deny) {
        show(deny.page(), base);
      } else {
        response.getHeaders().put(UNDECIDED, "true");
        show(GatewayPage.undecided(), base);
      }
    }

    private void show(GatewayPage page, String base) {
      boolean chinese = AcceptLanguage.prefersChinese(request.getHeaders());
      start(page.status())
          .put(HttpHeader.CONTENT_TYPE, "text/html; charset=utf-8")
          .put("X-Content-Type-Options", "nosniff")
          .put("Content-Security-Policy", GatewayPage.POLICY)
          .put("Referrer-Policy", "no-referrer");
      response.write(true, StandardCharsets.UTF_8.encode(page.html(chinese, base)), callback);
    }

    private HttpFields.Mutable start(int status) {
      response.setStatus(status);
      return response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-store");
    }

    private Fields query() {
      try {
        return Request.extractQueryParameters(request);
      } catch (RuntimeException malformed) {
        return Fields.EMPTY;
      }
    }

    /** A script can make nothing of a login page. */
    private boolean isBrowser() {
      HttpFields headers = request.getHeaders();
      return String.valueOf(headers.get(HttpHeader.ACCEPT)).contains("text/html")
          && !"XMLHttpRequest".equals(headers.get("X-Requested-With"));
    }

    /** For a proxy's question, whose {@code Host} may be the application's or a client's choice. */
    private String ownBase() {
      String configured = publicUrl.configured();
      return configured == null ? PublicUrl.local(request) : configured;
    }
  }
}
