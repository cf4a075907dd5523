package dev.gatehouse.web.internal.extensions;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.users.Listeners;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** How far the packs' listeners have got. */
@Component
public final class ListenerRoutes implements Routes {
  private final Listeners listeners;

  @Activate
  public ListenerRoutes(@Reference Listeners listeners) {
    this.listeners = listeners;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/listeners", "listListeners", Access.function(BuiltInFunction.EXTENSIONS_READ))
            .summary("Lists the listeners, each with its lag and why it fails.")
            .returnsPage(Listeners.ListenerStatus.class)
            .handle(call -> Page.of(listeners.list())),
        Route.post("/listeners/{name}/skips", "skipListenerEvent", Access.ADMINS)
            .summary("Gives up the one event that a listener is failing on.")
            .run(call -> listeners.skip(call.caller(), call.path("name"))),
        Route.delete("/listeners/{name}", "forgetListener", Access.ADMINS)
            .summary("Stops keeping events for a listener whose pack is gone.")
            .run(call -> listeners.forget(call.caller(), call.path("name"))));
  }
}
