package dev.gatehouse.sample.changefreeze;

import dev.gatehouse.api.auth.UserManagerModule;
import dev.gatehouse.api.module.IModule;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Deploying this pack starts the freeze, and undeploying it ends it. */
@Component
public class ChangeFreezeModule implements IModule {
  private final UserManagerModule userManagerModule;

  @Activate
  public ChangeFreezeModule(@Reference UserManagerModule userManagerModule) {
    this.userManagerModule = userManagerModule;
  }

  @Override
  public void active() {
    userManagerModule.getConfig().setFunctionAuth(ChangeFreeze.class.getName());
  }
}
