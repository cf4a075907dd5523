package dev.gatehouse.sample.ldap;

import dev.gatehouse.api.auth.UserManagerModule;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.api.module.PackSettings;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Chooses LDAP login if the pack has settings. When they change, the host starts the pack anew. */
@Component(configurationPid = LdapAuthentication.PID)
public final class LdapModule implements IModule {
  private final UserManagerModule users;
  private final boolean configured;

  @Activate
  public LdapModule(@Reference UserManagerModule users, Map<String, ?> properties) {
    this.users = users;
    configured = !new PackSettings(properties).isEmpty();
  }

  @Override
  public void active() {
    if (configured) {
      users.getConfig().setAuthentication(LdapAuthentication.class.getName());
    }
  }
}
