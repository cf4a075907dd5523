package dev.gatehouse.web.internal.extensions;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.StrategyChoices.PointStatus;
import dev.gatehouse.extensions.StrategyChoices.StrategyStatus;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.Comparator;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** What is in force, the operator's choice, and the start and end of a shadow run. */
@Component
public final class StrategyRoutes implements Routes {
  private static final Access READ = Access.function(BuiltInFunction.EXTENSIONS_READ);
  private static final String SHADOW = "/strategies/resource/shadow";

  /** Programs may count on these coming first, in this order. */
  private static final List<String> FIRST = List.of("authentication", "resource", "function");

  /** A class of a deployed pack. */
  public record StrategyClass(String className) {}

  private final StrategyChoices choices;
  private final Rehearsals rehearsals;

  @Activate
  public StrategyRoutes(@Reference StrategyChoices choices, @Reference Rehearsals rehearsals) {
    this.choices = choices;
    this.rehearsals = rehearsals;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/extension-points", "listExtensionPoints", READ)
            .summary("Every extension point of the host and of packs, and who answers it.")
            .returnsPage(PointStatus.class)
            .handle(call -> Page.of(choices.points())),
        Route.get("/strategies", "listStrategies", READ)
            .summary(
                "For each point with one strategy: what is in force, who chose it, and the candidates.")
            .returnsPage(StrategyStatus.class)
            .handle(call -> Page.of(strategies())),
        Route.get("/strategies/{point}", "getStrategy", READ)
            .summary("One extension point, such as authentication, resource or function.")
            .returns(StrategyStatus.class)
            .handle(call -> choices.status(call.path("point"))),
        Route.put("/strategies/{point}", "setStrategy", Access.ADMINS)
            .summary("Makes the operator's choice on all nodes: a class, or built-in.")
            .query("force", PackRoutes.FORCE)
            .body(StrategyClass.class)
            .returns(StrategyStatus.class)
            .handle(
                call ->
                    choices.set(
                        call.caller(), call.path("point"), className(call), call.flag("force"))),
        Route.delete("/strategies/{point}", "clearStrategy", Access.ADMINS)
            .summary("Withdraws the operator's choice.")
            .returns(StrategyStatus.class)
            .handle(call -> choices.clear(call.caller(), call.path("point"))),
        Route.post(SHADOW, "startShadow", Access.ADMINS)
            .summary("Lets a deployed resource authorizer see live checks without deciding them.")
            .body(StrategyClass.class)
            .creates(StrategyStatus.class)
            .handle(call -> after(() -> rehearsals.startShadow(call.caller(), className(call)))),
        Route.post(SHADOW + "/promotion", "promoteShadow", Access.ADMINS)
            .summary("Ends the shadow run and puts its authorizer in force.")
            .query("force", PackRoutes.FORCE)
            .returns(StrategyStatus.class)
            .handle(call -> after(() -> rehearsals.promote(call.caller(), call.flag("force")))),
        Route.delete(SHADOW, "discardShadow", Access.ADMINS)
            .summary("Ends the shadow run and changes nothing else.")
            .returns(StrategyStatus.class)
            .handle(call -> after(() -> rehearsals.discard(call.caller()))));
  }

  private StrategyStatus after(Runnable change) {
    change.run();
    return choices.status("resource");
  }

  private static String className(Call call) {
    String className = call.body(StrategyClass.class).className();
    if (className.isBlank() || className.length() > 500) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "className", "className must have 1 to 500 characters");
    }
    return className;
  }

  private List<StrategyStatus> strategies() {
    return choices.strategies().stream()
        .sorted(
            Comparator.comparingInt(
                one -> FIRST.contains(one.point()) ? FIRST.indexOf(one.point()) : FIRST.size()))
        .toList();
  }
}
