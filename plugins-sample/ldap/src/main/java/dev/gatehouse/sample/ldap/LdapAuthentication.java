package dev.gatehouse.sample.ldap;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/**
 * Logs users in against the directory that the pack's settings name. Settings that cannot be used
 * stop this instance of the pack from starting, so the one with the last good settings stays.
 */
@Component(configurationPid = LdapAuthentication.PID, immediate = true)
public final class LdapAuthentication implements IAuthentication, SettingsTester {
  static final String PID = "dev.gatehouse.sample.ldap";

  private final @Nullable DirectoryLogin login;

  @Activate
  public LdapAuthentication(Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, LdapSettings.class);
    login = settings.isEmpty() ? null : new DirectoryLogin(settings);
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    if (login == null) {
      throw new IOException("LDAP login has no settings in conf/extensions/" + PID + ".properties");
    }
    // Servers take an empty password for an anonymous bind, and report success.
    if (password.length == 0 || userName.isBlank()) {
      return AuthenticationResult.reject();
    }
    return login.authenticate(userName, password);
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) {
    if (login == null) {
      throw PackSettings.invalid("url", "is required");
    }
    return login.tryServers();
  }

  @Deactivate
  void stop() {
    if (login != null) {
      login.close();
    }
  }
}
