package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.StrategyDeadlines;
import dev.gatehouse.host.Host;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Opens the extension point at which a pack decides who may do what to a resource. */
@Component(
    immediate = true,
    service = {})
public final class ResourcePoint implements PointOwner<IResourcePermissionAuthorization> {
  public static final ExtensionPoint<IResourcePermissionAuthorization> POINT =
      ExtensionPoint.one("resource", IResourcePermissionAuthorization.class);

  private final ExtensionPoints.Registration registration;

  @Activate
  public ResourcePoint(@Reference ExtensionPoints points, @Reference Host host) {
    registration =
        points.register(POINT.withDeadline(host.settings().get(StrategyDeadlines.CHECK)), this);
  }

  @Override
  public boolean isRehearsed() {
    return true;
  }

  @Deactivate
  void close() {
    registration.close();
  }
}
