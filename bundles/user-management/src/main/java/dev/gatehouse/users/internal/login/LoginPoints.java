package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.StrategyDeadlines;
import dev.gatehouse.host.Host;
import dev.gatehouse.store.Store;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Opens the extension points at which packs decide who may log in and who may use a function. */
@Component(immediate = true)
public final class LoginPoints {
  static final ExtensionPoint<IAuthentication> AUTHENTICATION =
      ExtensionPoint.one("authentication", IAuthentication.class);
  static final ExtensionPoint<IFunctionAuth> FUNCTION =
      ExtensionPoint.one("function", IFunctionAuth.class);

  private final List<ExtensionPoints.Registration> registrations;

  @Activate
  public LoginPoints(
      @Reference ExtensionPoints points, @Reference Host host, @Reference Store store) {

    registrations =
        List.of(
            points.register(
                AUTHENTICATION.withDeadline(host.settings().get(StrategyDeadlines.LOGIN))),
            points.register(
                FUNCTION.withDeadline(host.settings().get(StrategyDeadlines.CHECK)),
                new FunctionTrial(store)));
  }

  @Deactivate
  void close() {
    registrations.forEach(ExtensionPoints.Registration::close);
  }
}
