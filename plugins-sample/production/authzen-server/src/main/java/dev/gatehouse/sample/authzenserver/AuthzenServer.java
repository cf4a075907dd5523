package dev.gatehouse.sample.authzenserver;

import com.google.gson.JsonObject;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.api.web.WebRequest;
import dev.gatehouse.api.web.WebResponse;
import dev.gatehouse.api.web.WebRoute;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The HTTP binding. Every question is asked with the rights of the token's holder. */
@Component(configurationPid = AuthzenServer.PID)
public final class AuthzenServer implements WebExtension {
  static final String PID = "dev.gatehouse.sample.authzenserver";

  private static final String PREFIX = "/access/v1/";
  private static final String METADATA = "/.well-known/authzen-configuration";
  private static final String REQUEST_ID = "X-Request-ID";

  private record Operation(
      String metadataName, String path, BiFunction<AccessQueries, JsonFields, JsonObject> answer) {}

  private final List<Operation> operations;

  @Activate
  public AuthzenServer(
      @Reference CatalogService catalog,
      @Reference UserManagerService directory,
      Map<String, ?> properties) {
    NameMapping names =
        new NameMapping(
            new PackSettings(properties, AuthzenServerSettings.class), catalog, directory);
    Evaluations evaluations = new Evaluations(names);
    Searches searches = new Searches(names);
    operations =
        List.of(
            new Operation("access_evaluation_endpoint", "evaluation", evaluations::one),
            new Operation("access_evaluations_endpoint", "evaluations", evaluations::many),
            new Operation("search_subject_endpoint", "search/subject", searches::subjects),
            new Operation("search_resource_endpoint", "search/resource", searches::resources),
            new Operation("search_action_endpoint", "search/action", searches::actions));
  }

  @Override
  public List<WebRoute> routes() {
    List<WebRoute> routes = new ArrayList<>();
    for (Operation operation : operations) {
      WebRoute route =
          WebRoute.post(
              PREFIX + operation.path(),
              WebAccess.SERVICE_TOKEN,
              request -> json(request, operation.answer().apply(request.access(), body(request))));
      // Batches and searches may compute for a long time.
      routes.add(operation.path().equals("evaluation") ? route.neverBlocking() : route);
    }
    routes.add(WebRoute.get(METADATA + "/{tenant...}", WebAccess.ANYONE, this::metadata));
    routes.add(
        new WebRoute(
            WebRoute.ANY_METHOD,
            PREFIX + "{rest...}",
            WebAccess.SERVICE_TOKEN,
            request -> {
              throw new GatehouseException(
                  ErrorCode.NOT_FOUND, "There is no such endpoint; " + METADATA + " lists them");
            }));
    return routes;
  }

  /** The specification's errors are a status and a message. */
  @Override
  public WebResponse refusal(WebRequest request, GatehouseException refusal) {
    return echo(
        request,
        WebResponse.of(
            refusal.code().status(), "text/plain", String.valueOf(refusal.getMessage())));
  }

  private WebResponse metadata(WebRequest request) {
    // Clients append the sub-path of a decision point to the well-known one.
    String tenant = request.variable("tenant");
    if (!tenant.isEmpty() && !URI.create(request.baseUrl()).getPath().equals("/" + tenant)) {
      throw new GatehouseException(ErrorCode.NOT_FOUND, "There is no decision point at that path");
    }
    JsonObject metadata = new JsonObject();
    metadata.addProperty("policy_decision_point", request.baseUrl());
    for (Operation operation : operations) {
      metadata.addProperty(operation.metadataName(), request.baseUrl() + PREFIX + operation.path());
    }
    return json(request, metadata);
  }

  private static JsonFields body(WebRequest request) {
    String type = String.valueOf(request.header("Content-Type"));
    int parameters = type.indexOf(';');
    if (!(parameters < 0 ? type : type.substring(0, parameters))
        .strip()
        .equalsIgnoreCase("application/json")) {
      throw JsonFields.invalid("Content-Type", "must be application/json");
    }
    return JsonFields.parse(request.text());
  }

  private static WebResponse json(WebRequest request, JsonObject body) {
    return echo(request, WebResponse.json(body.toString()));
  }

  private static WebResponse echo(WebRequest request, WebResponse response) {
    String id = request.header(REQUEST_ID);
    return id != null && id.chars().allMatch(c -> c == '\t' || (c >= ' ' && c <= '~'))
        ? response.withHeader(REQUEST_ID, id)
        : response;
  }
}
