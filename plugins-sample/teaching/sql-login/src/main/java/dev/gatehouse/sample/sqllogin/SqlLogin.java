package dev.gatehouse.sample.sqllogin;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.UserManagerModule;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Logs users in with the passwords that another system keeps in a table. Users who are not in it
 * keep their stored passwords. The pack comes into force once it has settings.
 */
@Component(configurationPid = SqlLogin.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class SqlLogin implements IModule, IAuthentication {
  static final String PID = "dev.gatehouse.sample.sqllogin";

  private final UserManagerModule users;
  private final PasswordHashes hashes;
  private final UserTable table;

  @Activate
  public SqlLogin(@Reference UserManagerModule users, Map<String, ?> properties)
      throws SQLException {
    PackSettings settings = new PackSettings(properties, SqlLoginSettings.class);
    this.users = users;
    hashes = new PasswordHashes(settings.choice("hash", "bcrypt", "sha-256", "md5"));
    table = new UserTable(settings);
  }

  @Override
  public void active() {
    users.getConfig().setAuthentication(this);
  }

  @Deactivate
  void stop() {
    table.close();
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    List<String> found = hashesOf(userName);
    if (found.isEmpty()) {
      return AuthenticationResult.abstain();
    }
    // With two rows of one name there is no telling who is meant.
    return found.size() == 1 && password.length > 0 && hashes.matches(password, found.get(0))
        ? AuthenticationResult.accept()
        : AuthenticationResult.reject();
  }

  /** The other system's users change their passwords there. */
  @Override
  public AuthenticationResult changePassword(
      String userName, char[] oldPassword, char[] newPassword) throws IOException {
    return hashesOf(userName).isEmpty()
        ? AuthenticationResult.abstain()
        : AuthenticationResult.reject();
  }

  private List<String> hashesOf(String userName) throws IOException {
    try {
      return table.hashesOf(userName);
    } catch (SQLException e) {
      throw new IOException("The user table cannot be read", e);
    }
  }
}
