package dev.gatehouse.web.internal.catalog;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.web.internal.packs.CallerQueries;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Answer;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.DeferredAnswer;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Objects;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Questions about what a user may do. Anyone may ask about themselves. */
@Component
public final class CheckRoutes implements Routes {
  private static final Access ASK = Access.selfOr(BuiltInFunction.CHECKS_ASK);

  /** It has no path, which could name a resource that is hidden from the user. */
  record VisibleResource(String id, String name, String type) {}

  private final Checks checks;
  private final FunctionGuard functions;

  @Activate
  public CheckRoutes(@Reference Checks checks, @Reference FunctionGuard functions) {
    this.checks = checks;
    this.functions = functions;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.post("/checks", "check", ASK)
            .summary("Asks whether a user may do something to a resource. Unknown ids are denied.")
            .body(Check.class)
            .returns(Answer.class)
            .quick()
            .handle(this::check),
        Route.post("/checks/batch", "checkAll", ASK)
            .summary("Answers up to 1000 checks in order, by one version of the strategy.")
            .bodyList(Check.class)
            .returnsPage(Answer.class)
            .handle(this::checkAll),
        Route.post("/checks/explanation", "explain", ASK)
            .summary("Answers a check, with the grant and the chain behind it or what is missing.")
            .body(Check.class)
            .returns(Explanation.class)
            .handle(this::explain),
        Route.get("/resources/{id}/visible-children", "listVisibleChildren", ASK)
            .summary("Lists the children on which a user holds a permission, by name.")
            .query("userId", "The user; by default the caller.")
            .query("permission", "REFERENCE (the default), READ, WRITE or GRANT.")
            .paged()
            .returnsPage(VisibleResource.class)
            .handle(this::visibleChildren));
  }

  private DeferredAnswer check(Call call) {
    Check check = call.body(Check.class);
    Disclosure disclosure = admit(call, List.of(check));
    return disclosure == Disclosure.FULL
        ? send -> checks.submit(check, verdict -> send.accept(Answer.of(verdict)))
        : send -> send.accept(Answer.of(checks.checkAll(List.of(check), disclosure).get(0)));
  }

  private Page<Answer> checkAll(Call call) {
    List<Check> batch = call.bodyList(Check.class);
    return Page.of(checks.checkAll(batch, admit(call, batch))).map(Answer::of);
  }

  private Explanation explain(Call call) {
    Check check = call.body(Check.class);
    return checks.explain(check, admit(call, List.of(check)));
  }

  private Page<VisibleResource> visibleChildren(Call call) {
    String given = call.query("userId");
    String userId = given == null ? call.caller().userId() : given;
    if (userId == null) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "userId", "userId is required, as the caller is not a user.");
    }
    Permission permission =
        Objects.requireNonNullElse(
            call.choice("permission", Permission.class), Permission.REFERENCE);
    Check check = new Check(userId, call.path("id"), permission);
    return checks
        .visibleChildren(check, call.page(), admit(call, List.of(check)))
        .map(child -> new VisibleResource(child.id(), child.name(), child.type()));
  }

  private Disclosure admit(Call call, List<Check> batch) {
    return new CallerQueries(checks, functions, call.caller()).admit(batch);
  }
}
