package dev.gatehouse.web.internal.packs;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.web.internal.packs.WebDeclarations.ScriptedPage;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Shows what packs serve, and gives the console their pages. */
@Component
public final class WebPointRoutes implements Routes {
  private static final String JAVASCRIPT = "text/javascript; charset=utf-8";

  record PackRouteView(@Nullable String pack, String method, String path, WebAccess access) {}

  /**
   * A pack's page.
   *
   * @param revision changes with the script, which a browser otherwise loads only once
   */
  record ConsolePageView(String id, Map<String, String> titles, String revision) {}

  private final WebPoint point;
  private final AccessGuard guard;

  @Activate
  public WebPointRoutes(@Reference WebPoint point, @Reference AccessGuard guard) {
    this.point = point;
    this.guard = guard;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get(
                "/extension-routes",
                "listPackRoutes",
                Access.function(BuiltInFunction.EXTENSIONS_READ))
            .summary("The routes that packs serve on this node, and who may call each.")
            .returnsPage(PackRouteView.class)
            .handle(
                call -> Page.of(point.serving().stream().flatMap(WebPointRoutes::views).toList())),
        Route.get("/console-pages", "listConsolePages", Access.SIGNED_IN)
            .summary("The pages that packs add to the console, as far as the caller may see them.")
            .returnsPage(ConsolePageView.class)
            .handle(call -> Page.of(visible(call, pages()).map(WebPointRoutes::view).toList())),
        Route.get("/console-pages/{id}/script", "getConsolePageScript", Access.SIGNED_IN)
            .summary("The JavaScript module that draws a pack's page.")
            .returnsFile(JAVASCRIPT)
            .handle(this::script));
  }

  private Reply script(Call call) {
    ScriptedPage page =
        visible(call, pages().filter(each -> each.page().id().equals(call.path("id"))))
            .findFirst()
            .orElseThrow(
                () ->
                    new GatehouseException(
                        ErrorCode.NOT_FOUND, "No pack has this page, or it is hidden from you"));
    return Reply.bytes(
        JAVASCRIPT, out -> out.write(page.script().getBytes(StandardCharsets.UTF_8)));
  }

  private Stream<ScriptedPage> pages() {
    return point.serving().stream().flatMap(each -> each.offer().pages().stream());
  }

  private Stream<ScriptedPage> visible(Call call, Stream<ScriptedPage> pages) {
    return pages.filter(each -> guard.allows(call.caller(), each.page().access()));
  }

  private static ConsolePageView view(ScriptedPage each) {
    return new ConsolePageView(each.page().id(), each.page().titles(), each.revision());
  }

  private static Stream<PackRouteView> views(WebPoint.Offered offered) {
    return offered.offer().mappings().stream()
        .map(WebDeclarations.Mapping::route)
        .map(
            route ->
                new PackRouteView(
                    offered.extension().pack(), route.method(), route.path(), route.access()));
  }
}
