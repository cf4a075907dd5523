package dev.gatehouse.sample.jwt;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.UserManagerModule;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Takes a signed token in place of the password. Without settings the pack chooses nothing. A
 * change of settings starts a new instance, and bad ones stop it, which leaves the old one serving.
 */
@Component(configurationPid = JwtAuthentication.PID, immediate = true)
public final class JwtAuthentication implements IAuthentication, IModule, SettingsTester {
  static final String PID = "dev.gatehouse.sample.jwt";

  private final UserManagerModule users;
  private final @Nullable TokenLogin login;

  @Activate
  public JwtAuthentication(@Reference UserManagerModule users, Map<String, ?> properties) {
    this.users = users;
    PackSettings settings = new PackSettings(properties, JwtSettings.class);
    login = settings.isEmpty() ? null : new TokenLogin(settings);
  }

  @Override
  public void active() {
    if (login != null) {
      users.getConfig().setAuthentication(this);
    }
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    if (login == null) {
      throw new IOException("conf/extensions/" + PID + ".properties has no settings");
    }
    return login.authenticate(userName, password);
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) {
    if (login == null) {
      throw PackSettings.invalid("issuer", "is required");
    }
    return login.tryKeys();
  }
}
