package dev.gatehouse.web.internal.login;

import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.login.UserLogins;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** A user's last login, open logins and temporary password. */
@Component
public final class UserLoginRoutes implements Routes {
  private static final BuiltInFunction MANAGE = DirectoryOperation.UPDATE_USER.function();
  private static final Access SELF_OR_MANAGE = Access.selfOr(MANAGE);

  /** In a request, null asks for a random password. */
  record TemporaryPassword(@Nullable String password) {}

  private final UserLogins logins;

  @Activate
  public UserLoginRoutes(@Reference UserLogins logins) {
    this.logins = logins;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/users/{id}/login-status", "getLoginStatus", SELF_OR_MANAGE)
            .summary("The user's last login, and whether their password is temporary.")
            .returns(UserLogins.LoginStatus.class)
            .handle(call -> logins.status(userId(call))),
        Route.get("/users/{id}/logins", "listLogins", SELF_OR_MANAGE)
            .summary("The user's open logins, newest first.")
            .paged()
            .returnsPage(UserLogins.OpenLogin.class)
            .handle(call -> logins.list(userId(call), call.token(), call.page())),
        Route.delete("/users/{id}/logins", "endLogins", SELF_OR_MANAGE)
            .summary("Ends all the user's logins and tickets, but not their service tokens.")
            .run(call -> logins.endAll(call.caller(), userId(call))),
        Route.delete("/users/{id}/logins/{loginId}", "endLogin", SELF_OR_MANAGE)
            .summary("Ends one login, also at the applications behind the gateway.")
            .run(call -> logins.end(call.caller(), userId(call), call.path("loginId"))),
        Route.put("/users/{id}/temporary-password", "setTemporaryPassword", Access.function(MANAGE))
            .summary(
                "Sets a password that must be replaced at the next login, and ends the user's"
                    + " logins. Only a random password is returned.")
            .body(TemporaryPassword.class)
            .returns(TemporaryPassword.class)
            .queued()
            .handle(this::setTemporary));
  }

  private TemporaryPassword setTemporary(Call call) {
    String given = call.body(TemporaryPassword.class).password();
    String password = logins.setTemporaryPassword(call.caller(), call.path("id"), given);
    return new TemporaryPassword(given == null ? password : null);
  }

  private static String userId(Call call) {
    call.requireSelfOrFunction(call.path("id"));
    return call.path("id");
  }
}
