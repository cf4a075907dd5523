package dev.gatehouse.sample.passwordfile;

import at.favre.lib.crypto.bcrypt.BCrypt;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategies;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * Checks logins against a file written by {@code htpasswd -B}. Users who are not in the file keep
 * their stored passwords. Deploying the pack makes this a candidate, which the operator or the XML
 * file then chooses.
 */
@Component(configurationPid = "dev.gatehouse.sample.passwordfile")
public class PasswordFile implements IAuthentication, SettingsTester {
  // Like htpasswd, bcrypt looks at a password's first 72 bytes only.
  private final BCrypt.Verifyer bcrypt =
      BCrypt.verifyer(
          BCrypt.Version.VERSION_2Y, LongPasswordStrategies.truncate(BCrypt.Version.VERSION_2Y));

  private final Path file;

  @Activate
  public PasswordFile(BundleContext context, Map<String, Object> settings) {
    this(Path.of(context.getProperty("gatehouse.home")), settings);
  }

  PasswordFile(Path home, Map<String, Object> properties) {
    PackSettings settings = new PackSettings(properties, PasswordFileSettings.class);
    file = home.resolve(settings.required("file"));
  }

  @Override
  public AuthenticationResult authenticate(String userName, char[] password) throws IOException {
    // Reading the file costs far less than one hash, and edits then apply at once.
    String hash = Htpasswd.read(file).get(userName);
    if (hash == null) {
      return AuthenticationResult.abstain();
    }
    return password.length > 0 && bcrypt.verify(password, hash).verified
        ? AuthenticationResult.accept()
        : AuthenticationResult.reject();
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) throws IOException {
    return List.of(Observation.good("%found.users", Integer.toString(Htpasswd.read(file).size())));
  }

  /** A listed user's stored password is never looked at, so changing it would only mislead. */
  @Override
  public AuthenticationResult changePassword(
      String userName, char[] oldPassword, char[] newPassword) throws IOException {
    return Htpasswd.read(file).containsKey(userName)
        ? AuthenticationResult.reject()
        : AuthenticationResult.abstain();
  }
}
