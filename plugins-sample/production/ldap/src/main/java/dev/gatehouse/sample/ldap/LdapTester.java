package dev.gatehouse.sample.ldap;

import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import dev.gatehouse.sample.ldap.LoginCheck.Finding;
import dev.gatehouse.sample.ldap.LoginCheck.Person;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Tries the servers, and one person's login if a name is given. It stores nothing. */
@Component(configurationPid = LdapAuthentication.PID)
public final class LdapTester implements SettingsTester {
  private static final String LOGIN = "%found.login";
  private static final String NONE = "-";

  private final Map<String, ?> properties;
  private final UserManagerService users;

  @Activate
  public LdapTester(Map<String, ?> properties, @Reference UserManagerService users) {
    this.properties = properties;
    this.users = users;
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) {
    try (DirectoryLogin login =
        new DirectoryLogin(new PackSettings(properties, LdapSettings.class), true)) {
      List<Observation> found = new ArrayList<>(login.tryServers());
      String name = inputs.get("user");
      String password = inputs.get("password");
      if (name == null && password != null) {
        found.add(Observation.bad(LOGIN, "Give the input user with the password"));
      } else if (name != null && password == null && !login.canLookUp()) {
        found.add(Observation.bad(LOGIN, "Without bind-dn, the test needs the input password"));
      } else if (name != null && found.stream().anyMatch(Observation::ok)) {
        tryLogin(login, name, password, found);
      }
      return found;
    }
  }

  private void tryLogin(
      DirectoryLogin login, String name, @Nullable String password, List<Observation> found) {
    try {
      Finding finding =
          password == null
              ? login.lookUp(name)
              : login.logIn(name, password.toCharArray(), account -> true);
      found.add(verdict(finding.result(), password != null));
      Person person = finding.person();
      if (person == null && password != null && login.canLookUp()) {
        person = login.lookUp(name).person();
      }
      if (person != null) {
        describe(person, found);
      }
    } catch (IOException e) {
      found.add(Observation.bad(LOGIN, String.valueOf(e.getMessage())));
    }
  }

  private static Observation verdict(AuthenticationResult result, boolean withPassword) {
    return switch (result.kind()) {
      case ACCEPT ->
          Observation.good(
              LOGIN, withPassword ? "The directory accepts it" : "Found; no password was tried");
      case REJECT -> Observation.bad(LOGIN, "Refused: " + result.reason());
      case ABSTAIN -> Observation.bad(LOGIN, "Left to the local password: " + result.reason());
    };
  }

  private void describe(Person person, List<Observation> found) {
    ExternalUser profile = person.profile();
    found.add(Observation.good("%found.entry", person.dn()));
    found.add(Observation.good("%found.id", profile.externalId()));
    found.add(Observation.good("%found.name", profile.name()));
    found.add(Observation.good("%found.alias", orNone(profile.alias())));
    Attributes attributes = Objects.requireNonNullElse(profile.attributes(), Attributes.NONE);
    for (String key : attributes.asMap().keySet()) {
      String values = orNone(String.join(", ", attributes.all(key)));
      found.add(Observation.good("%found.attribute", key + " = " + values));
    }
    List<String> roleIds = Objects.requireNonNullElse(profile.roleIds(), List.of());
    List<String> groupIds = Objects.requireNonNullElse(profile.groupIds(), List.of());
    found.add(ids("%found.roles", roleIds, id -> users.getRoleById(id) != null));
    found.add(ids("%found.groups", groupIds, id -> users.getDepartmentById(id) != null));
    User stored = users.getUserByName(profile.name());
    found.add(
        Observation.good(
            "%found.stored",
            stored == null ? NONE : stored.id() + (stored.enabled() ? "" : ", which is disabled")));
    // Last, as there may be more than the host shows.
    person.groupDns().forEach(dn -> found.add(Observation.good("%found.member-of", dn)));
  }

  /** At a login, an id that does not exist silently gives nothing. */
  private static Observation ids(String label, List<String> ids, Predicate<String> exists) {
    List<String> missing = ids.stream().filter(exists.negate()).toList();
    String all = orNone(String.join(", ", ids));
    return missing.isEmpty()
        ? Observation.good(label, all)
        : Observation.bad(
            label, all + "; but there is none with the id " + String.join(", ", missing));
  }

  private static String orNone(@Nullable String text) {
    return text == null || text.isEmpty() ? NONE : text;
  }
}
