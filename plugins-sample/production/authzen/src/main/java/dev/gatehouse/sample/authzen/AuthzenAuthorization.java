package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.CatalogTreeModule;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Leaves resource permissions to a central service. Without settings the pack chooses nothing. A
 * change of settings starts a new instance, and bad ones stop it, which leaves the old one serving.
 */
@Component(
    configurationPid = AuthzenAuthorization.PID,
    service = {IResourcePermissionAuthorization.class, IModule.class, SettingsTester.class},
    immediate = true)
public final class AuthzenAuthorization
    implements IResourcePermissionAuthorization, IModule, SettingsTester {
  static final String PID = "dev.gatehouse.sample.authzen";

  private static final IResourcePermissionAuthorization UNCONFIGURED =
      (subject, resource, permission) ->
          Decision.deny("conf/extensions/" + PID + ".properties has no settings");

  private final CatalogTreeModule catalog;
  private volatile IResourcePermissionAuthorization decider = UNCONFIGURED;
  private @Nullable UnloadableHttpClient connections;

  @Activate
  public AuthzenAuthorization(@Reference CatalogTreeModule catalog, Map<String, ?> properties) {
    this.catalog = catalog;
    PackSettings settings = new PackSettings(properties, AuthzenSettings.class);
    if (!settings.isEmpty()) {
      connections = new UnloadableHttpClient();
      decider = new RemoteDecider(settings, connections.client(), System::nanoTime);
    }
  }

  @Override
  public void active() {
    if (connections != null) {
      catalog.getConfig().setResourcePermissionAuthorization(this);
    }
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) {
    if (!(decider instanceof RemoteDecider remote)) {
      throw PackSettings.invalid("url", "is required");
    }
    PackSettings asked = new PackSettings(inputs, AuthzenTestInputs.class);
    return List.of(remote.tryQuestion(asked.required("user"), asked.required("resource")));
  }

  @Deactivate
  void stop() throws Exception {
    decider = UNCONFIGURED;
    if (connections != null) {
      connections.close();
      // Let go, so that the client can be collected.
      connections = null;
    }
  }

  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    return decider.authorize(subject, resource, permission);
  }

  @Override
  public Decision authorize(AccessRequest request) {
    return decider.authorize(request);
  }

  @Override
  public List<Decision> authorizeAll(List<AccessRequest> requests) {
    return decider.authorizeAll(requests);
  }
}
