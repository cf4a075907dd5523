package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.api.web.WebRequest;
import dev.gatehouse.api.web.WebResponse;
import dev.gatehouse.api.web.WebRoute;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Serves SCIM 2.0 to the holder of a service token. It keeps nothing between requests. */
@Component(configurationPid = ScimPack.PID)
public final class ScimPack implements WebExtension {
  static final String PID = "dev.gatehouse.sample.scim";

  private static final String PREFIX = "/scim/v2";
  private static final String SEARCH = ".search";

  private final String source;
  private final String parentGroupId;
  private final boolean storesPasswords;
  private final MappedAssignments assignments;

  @Activate
  public ScimPack(Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, ScimSettings.class);
    source = settings.required("source");
    if (!source.matches("[^\\p{Cc}\\p{Cs}]{1,100}")) {
      throw PackSettings.invalid("source", "must be 1 to 100 printable characters");
    }
    parentGroupId = settings.required("parent-group");
    storesPasswords = settings.flag("store-passwords");
    assignments = new MappedAssignments(settings);
  }

  /** One route, as clients write {@code /users} and {@code /Users/} too. */
  @Override
  public List<WebRoute> routes() {
    return List.of(
        new WebRoute(
            WebRoute.ANY_METHOD, PREFIX + "/{path...}", WebAccess.SERVICE_TOKEN, this::handle));
  }

  @Override
  public WebResponse refusal(WebRequest request, GatehouseException refusal) {
    return ScimException.of(refusal).response();
  }

  static WebResponse onlyAllowing(String methods) {
    return new ScimException(405, null, "This endpoint takes only " + methods)
        .response()
        .withHeader("Allow", methods);
  }

  private WebResponse handle(WebRequest request) {
    String[] path = request.variable("path").replaceFirst("/$", "").split("/", 2);
    try {
      return dispatch(request, path[0], path.length > 1 ? path[1] : "");
    } catch (ScimException e) {
      return e.response();
    }
  }

  private WebResponse dispatch(WebRequest request, String endpoint, String id) {
    String baseUrl = request.baseUrl() + PREFIX;
    List<ScimResources> kinds =
        List.of(
            new UserResources(assignments, storesPasswords, baseUrl),
            new GroupResources(assignments, parentGroupId, baseUrl));
    for (ScimResources resources : kinds) {
      if (resources.type().endpoint().equalsIgnoreCase("/" + endpoint)) {
        if (id.equals(SEARCH)) {
          return search(request, List.of(resources));
        }
        ResourceEndpoint answer =
            new ResourceEndpoint(request, request.directory(source), resources);
        return id.isEmpty() ? answer.collection(baseUrl) : answer.resource(id);
      }
    }
    DiscoveryDocuments discovery = new DiscoveryDocuments(baseUrl);
    String whole = id.isEmpty() ? endpoint : endpoint + "/" + id;
    return switch (endpoint.toLowerCase(Locale.ROOT)) {
      case "schemas" -> read(request, () -> listOrOne(request, discovery.schemas(), "schema", id));
      case "resourcetypes" ->
          read(request, () -> listOrOne(request, discovery.resourceTypes(), "resource type", id));
      default ->
          switch (whole.toLowerCase(Locale.ROOT)) {
            case "serviceproviderconfig", "serviceproviderconfigs", "serviceconfiguration" ->
                read(request, () -> discovery.configuration(storesPasswords));
            case "" ->
                read(
                    request,
                    () -> new Search(request::query).run(request.directory(source).read(), kinds));
            case SEARCH -> search(request, kinds);
            case "bulk", "me" ->
                throw new ScimException(
                    501, null, "/" + whole + " is not supported; use /Users and /Groups");
            default -> throw ScimException.notFound("endpoint", "/" + whole);
          };
    };
  }

  private WebResponse search(WebRequest request, List<ScimResources> kinds) {
    return request.method().equals("POST")
        ? ScimJson.response(
            200, Search.of(request.text()).run(request.directory(source).read(), kinds))
        : onlyAllowing("POST");
  }

  private static WebResponse read(WebRequest request, Supplier<JsonObject> answer) {
    return request.method().matches("GET|HEAD")
        ? ScimJson.response(200, answer.get())
        : onlyAllowing("GET, HEAD");
  }

  private static JsonObject listOrOne(
      WebRequest request, List<JsonObject> all, String noun, String id) {
    if (request.query("filter") != null) {
      throw new ScimException(403, null, "This endpoint takes no filter; leave it out");
    }
    return id.isEmpty()
        ? ScimJson.list(all, all.size(), 1)
        : all.stream()
            .filter(each -> id.equalsIgnoreCase(ScimJson.text(each, "id")))
            .findFirst()
            .orElseThrow(() -> ScimException.notFound(noun, id));
  }
}
