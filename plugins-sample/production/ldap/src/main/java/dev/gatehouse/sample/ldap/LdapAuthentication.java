package dev.gatehouse.sample.ldap;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.LoginThrottle;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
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
public final class LdapAuthentication implements IAuthentication {
  static final String PID = "dev.gatehouse.sample.ldap";

  private final @Nullable DirectoryLogin login;

  @Activate
  public LdapAuthentication(Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, LdapSettings.class);
    login = settings.isEmpty() ? null : new DirectoryLogin(settings, false);
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    return authenticate(userName, password, "", accountName -> true);
  }

  @Override
  public AuthenticationResult authenticate(
      String userName, char[] password, String address, LoginThrottle throttle) throws IOException {
    if (login == null) {
      throw new IOException("LDAP login has no settings in conf/extensions/" + PID + ".properties");
    }
    return login.logIn(userName, password, throttle).result();
  }

  @Deactivate
  void stop() {
    if (login != null) {
      login.close();
    }
  }
}
