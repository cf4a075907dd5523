package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.JobView;
import dev.gatehouse.web.internal.route.Payload;
import dev.gatehouse.web.internal.route.Problem;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.SessionCookie;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Describes the routes as an OpenAPI 3.1 document. */
final class OpenApi {
  private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)}");
  private static final String JSON = "application/json";

  private final Schemas schemas = new Schemas();

  /** What a probe answers. */
  private record Health(String status) {}

  private OpenApi() {}

  /** The routes, and one more that serves the document of them all. */
  static List<Route> addTo(List<Route> routes, PublicUrl base) {
    List<Route> all = new ArrayList<>(routes);
    all.add(
        Route.get("/openapi.json", "getOpenApi", Access.ANYONE)
            .summary("The OpenAPI document.")
            .returns(Map.class)
            .handle(call -> new OpenApi().document(all, base)));
    all.sort(Comparator.comparing(Route::path).thenComparing(Route::method));
    return all;
  }

  private Map<String, Object> document(List<Route> routes, PublicUrl base) {
    routes.forEach(route -> content(route.request()));
    schemas.endOfRequests();
    Map<String, Map<String, Object>> paths = new LinkedHashMap<>();
    for (String probe : List.of("live", "ready")) {
      Map<String, Object> healthy =
          Map.of(
              "description",
              "The host is " + probe + ".",
              "content",
              content(new Payload.Value(Health.class)));
      Map<String, Object> answers = Map.of("200", healthy, "default", problem());
      paths.put(
          "/health/" + probe,
          Map.of(
              "get",
              Map.of(
                  "operationId",
                  probe,
                  "summary",
                  "Whether the host is " + probe + ".",
                  "security",
                  List.of(),
                  "x-access",
                  Access.Level.ANYONE,
                  "responses",
                  answers)));
    }
    for (Route route : routes) {
      paths
          .computeIfAbsent(Route.PREFIX + route.path(), path -> new LinkedHashMap<>())
          .put(route.method().toLowerCase(Locale.ROOT), operation(route));
    }
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("openapi", "3.1.0");
    document.put("info", Map.of("title", "Gatehouse", "version", "1"));
    if (!base.path().isEmpty()) {
      // Relative, so that it holds at the host's own port too.
      document.put("servers", List.of(Map.of("url", base.path())));
    }
    document.put("security", List.of(Map.of("bearer", List.of()), Map.of("cookie", List.of())));
    document.put("paths", paths);
    document.put(
        "components",
        Map.of(
            "schemas",
            schemas.named(),
            "securitySchemes",
            Map.of(
                "bearer",
                Map.of("type", "http", "scheme", "bearer"),
                "cookie",
                Map.of("type", "apiKey", "in", "cookie", "name", SessionCookie.NAME))));
    return document;
  }

  private Map<String, Object> operation(Route route) {
    Map<String, Object> operation = new LinkedHashMap<>();
    operation.put("operationId", route.name());
    operation.put("summary", route.summary());
    operation.put("tags", List.of(route.path().split("/", -1)[1]));
    operation.put("x-access", route.access().level());
    BuiltInFunction function = route.access().function();
    if (function != null) {
      operation.put("x-function", function.id());
    }
    if (route.access().level() == Access.Level.ANYONE) {
      operation.put("security", List.of());
    }
    operation.put("parameters", parameters(route));
    if (!(route.request() instanceof Payload.None)) {
      operation.put("requestBody", Map.of("required", true, "content", content(route.request())));
    }
    Map<String, Object> answers = new TreeMap<>();
    Map<String, Object> done = new TreeMap<>();
    done.put("description", "Done.");
    if (!(route.response() instanceof Payload.None)) {
      done.put("content", content(route.response()));
    }
    answers.put(Integer.toString(route.status()), done);
    if (takesIfMatch(route)) {
      answers.put("412", problem("The entry has changed since its ETag was read."));
    } else if (route.version() != null) {
      Map<String, Object> tag =
          Map.of(
              "description",
              "This version of the entry, for If-Match.",
              "schema",
              schemas.of(String.class));
      done.put("headers", Map.of("ETag", tag));
    }
    if (route.async()) {
      answers.put(
          "202",
          Map.of(
              "description",
              "A job to follow.",
              "content",
              content(new Payload.Value(JobView.class))));
    }
    answers.put("default", problem());
    operation.put("responses", answers);
    return operation;
  }

  private List<Object> parameters(Route route) {
    List<Object> parameters = new ArrayList<>();
    Map<String, Object> text = schemas.of(String.class);
    VARIABLE
        .matcher(route.path())
        .results()
        .forEach(
            variable ->
                parameters.add(
                    Map.of(
                        "name",
                        variable.group(1),
                        "in",
                        "path",
                        "required",
                        true,
                        "schema",
                        text)));
    route
        .query()
        .forEach(
            (name, description) ->
                parameters.add(
                    Map.of(
                        "name", name, "in", "query", "description", description, "schema", text)));
    if (route.async()) {
      parameters.add(header("Prefer", "respond-async: answer 202 with a job to follow."));
    }
    if (takesIfMatch(route)) {
      parameters.add(
          header(
              "If-Match",
              "The ETag with which the entry {id} was read: write only if it has not changed since."));
    }
    return parameters;
  }

  private static boolean takesIfMatch(Route route) {
    return route.version() != null && !route.method().equals("GET");
  }

  private Map<String, Object> header(String name, String description) {
    return Map.of(
        "name",
        name,
        "in",
        "header",
        "description",
        description,
        "schema",
        schemas.of(String.class));
  }

  private Map<String, Object> content(Payload payload) {
    if (payload instanceof Payload.Value value) {
      return Map.of(JSON, Map.of("schema", schemas.of(value.type())));
    }
    if (payload instanceof Payload.ListOf list) {
      return Map.of(JSON, Map.of("schema", schemas.list(list.item())));
    }
    if (payload instanceof Payload.PageOf page) {
      return Map.of(JSON, Map.of("schema", schemas.page(page.item())));
    }
    if (payload instanceof Payload.Bytes bytes) {
      Map<String, Object> schema =
          bytes.mediaType().matches("text/(plain|javascript).*")
              ? schemas.of(String.class)
              : Map.of("type", "string", "format", "binary");
      return Map.of(bytes.mediaType(), Map.of("schema", schema));
    }
    return Map.of();
  }

  private Map<String, Object> problem() {
    return problem("A refusal.");
  }

  private Map<String, Object> problem(String description) {
    return Map.of(
        "description",
        description,
        "content",
        Map.of("application/problem+json", Map.of("schema", schemas.of(Problem.class))));
  }
}
