package dev.gatehouse.sample.sqlauthorizer;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.CatalogTreeModule;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.api.module.PackSettings;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Asks another system's database at each check, so a right taken away there is gone at once. The
 * pack comes into force once it has settings.
 */
@Component(configurationPid = SqlAuthorizer.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class SqlAuthorizer implements IModule, IResourcePermissionAuthorization {
  static final String PID = "dev.gatehouse.sample.sqlauthorizer";

  private static final List<String> PERMISSIONS =
      Stream.of(Permission.values()).map(Permission::name).toList();

  private final CatalogTreeModule catalog;
  private final Decision otherwise;
  private final RightsTable table;

  @Activate
  public SqlAuthorizer(@Reference CatalogTreeModule catalog, Map<String, ?> properties)
      throws SQLException {
    PackSettings settings = new PackSettings(properties, SqlAuthorizerSettings.class);
    this.catalog = catalog;
    otherwise =
        settings.choice("otherwise", "abstain", "deny").equals("deny")
            ? Decision.deny("The other system grants no such right")
            : Decision.abstain();
    table = new RightsTable(settings);
  }

  @Override
  public void active() {
    catalog.getConfig().setResourcePermissionAuthorization(this);
  }

  @Deactivate
  void stop() {
    table.close();
  }

  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    List<String> rights;
    try {
      rights = table.rightsOf(subject.name(), resource.id());
    } catch (SQLException e) {
      // The host denies the check, and logs the cause.
      throw new IllegalStateException("The other system's rights cannot be read", e);
    }
    // DENY, or a word that may mean it, outweighs any grant.
    for (String right : rights) {
      if (!PERMISSIONS.contains(right)) {
        return Decision.deny("The other system says " + right);
      }
    }
    return rights.stream()
        .filter(right -> Permission.valueOf(right).includes(permission))
        .findFirst()
        .map(right -> Decision.allow("The other system grants " + right))
        .orElse(otherwise);
  }
}
