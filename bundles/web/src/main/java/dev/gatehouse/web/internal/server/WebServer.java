package dev.gatehouse.web.internal.server;

import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Jobs;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.Site;
import dev.gatehouse.host.text.Translator;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.login.LoginFlows;
import dev.gatehouse.users.login.Logins;
import dev.gatehouse.web.internal.gateway.GatewayHandler;
import dev.gatehouse.web.internal.packs.AccessGuard;
import dev.gatehouse.web.internal.packs.WebPoint;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.Routes;
import dev.gatehouse.web.internal.route.SentPath;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.CrossOriginHandler;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the routes and pages. It does not listen until the packs have started. */
@Component(
    service = {},
    reference =
        @Reference(
            name = "packs",
            service = Condition.class,
            target = "(osgi.condition.id=" + Host.PACKS_STARTED + ")"))
public final class WebServer {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final int THREADS = 200;

  private final Server server;
  private final OperatorFile operator;
  private final PasswordQueue queue = new PasswordQueue();

  @Activate
  public WebServer(
      @Reference Host host,
      @Reference Logins logins,
      @Reference LoginFlows flows,
      @Reference FunctionGuard functions,
      @Reference Jobs jobs,
      @Reference Translator translator,
      @Reference WebPoint packRoutes,
      @Reference AccessGuard packAccess,
      @Reference GatewayHandler gateway,
      @Reference List<Routes> areas,
      @Reference List<HealthCheck> checks,
      @Reference List<Site> sites)
      throws Exception {
    Settings settings = host.settings();
    ServerThreads threads = new ServerThreads(THREADS);
    server = new Server(threads);
    operator = new OperatorFile(host.home());

    Json json = new Json();
    Responder responder = new Responder(json, translator);
    PublicUrl base = settings.get(WebSettings.PUBLIC_URL);
    Router router =
        new Router(
            OpenApi.addTo(areas.stream().flatMap(area -> area.routes().stream()).toList(), base));
    JettyCall.Context context =
        new JettyCall.Context(
            json,
            new RequestAuthorizer(logins, functions, operator.token(), base),
            jobs,
            host.scratch(),
            base);
    int bodyLimit = settings.get(WebSettings.MAX_JSON_MIB) << 20;
    Handler api = new ApiHandler(router, context, responder, queue, bodyLimit);
    Handler packs = new PackHandler(packRoutes, packAccess, context, responder, bodyLimit);
    Handler all =
        new DrainingHandler(
            threads,
            crossOrigin(
                settings,
                new SubPathHandler(
                    base,
                    new Handler.Sequence(
                        api,
                        gateway.forServer(),
                        new FlowHandler(flows, logins, base, responder),
                        packs,
                        new PageHandler(checks, sites, responder)))));
    server.setHandler(new PipelinedRequestHandler(all));
    server.setErrorHandler(responder);
    server.setStopTimeout(settings.get(NodeSettings.DRAIN_TIMEOUT).toMillis());

    Tls tls = Tls.configured(host);
    URI url = HttpConnector.open(server, settings, tls);
    // Before the first answer, so that whoever has seen the host ready can use the command line.
    operator.write(url, tls);
    try {
      server.start();
    } catch (Exception e) {
      stop();
      throw e;
    }
    LOG.info("Listening on {}", url);
  }

  @Deactivate
  void stop() throws Exception {
    operator.delete();
    try {
      server.stop();
    } catch (TimeoutException e) {
      LOG.warn("Some requests were cut off, as they outlasted http.drain-timeout");
    } finally {
      queue.close();
    }
  }

  private static Handler crossOrigin(Settings settings, Handler handler) {
    List<String> origins = WebSettings.origins(settings, WebSettings.ALLOWED_ORIGINS);
    if (origins.isEmpty()) {
      return handler;
    }
    CrossOriginHandler cors = new CrossOriginHandler();
    cors.setAllowedOriginPatterns(origins.stream().map(Pattern::quote).collect(Collectors.toSet()));
    // Other origins send bearer tokens; the cookie is the console's alone.
    cors.setAllowCredentials(false);
    cors.setAllowedMethods(Set.of("GET", "POST", "PUT", "PATCH", "DELETE"));
    cors.setAllowedHeaders(
        Set.of("Authorization", "Content-Type", "Prefer", "If-Match", SentPath.HEADER));
    cors.setExposedHeaders(Set.of("Location", "Content-Disposition", "ETag", "Retry-After"));
    cors.setDeliverPreflightRequests(false);
    cors.setHandler(handler);
    return cors;
  }
}
