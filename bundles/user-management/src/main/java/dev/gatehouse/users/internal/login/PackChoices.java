package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.auth.UserManagerConfig;
import dev.gatehouse.api.auth.UserManagerModule;
import dev.gatehouse.extensions.Strategies;
import org.osgi.framework.Bundle;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** One instance for each pack, so that a choice is recorded for the pack that made it. */
@Component(service = UserManagerModule.class, scope = ServiceScope.BUNDLE)
public final class PackChoices implements UserManagerModule, UserManagerConfig {
  private final Bundle pack;
  private final Strategies strategies;

  @Activate
  public PackChoices(ComponentContext context, @Reference Strategies strategies) {
    pack = context.getUsingBundle();
    this.strategies = strategies;
  }

  @Override
  public UserManagerConfig getConfig() {
    return this;
  }

  @Override
  public void setAuthentication(String className) {
    strategies.choose(pack, LoginPoints.AUTHENTICATION, className);
  }

  @Override
  public void setAuthentication(IAuthentication authentication) {
    strategies.choose(pack, LoginPoints.AUTHENTICATION, authentication);
  }

  @Override
  public void setFunctionAuth(String className) {
    strategies.choose(pack, LoginPoints.FUNCTION, className);
  }

  @Override
  public void setFunctionAuth(IFunctionAuth functionAuth) {
    strategies.choose(pack, LoginPoints.FUNCTION, functionAuth);
  }
}
