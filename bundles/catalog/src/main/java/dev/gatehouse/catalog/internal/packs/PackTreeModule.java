package dev.gatehouse.catalog.internal.packs;

import dev.gatehouse.api.catalog.CatalogConfig;
import dev.gatehouse.api.catalog.CatalogTreeModule;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.catalog.internal.decision.ResourcePoint;
import dev.gatehouse.extensions.Strategies;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** Records one pack's choice of resource authorizer. */
@Component(service = CatalogTreeModule.class, scope = ServiceScope.BUNDLE)
public final class PackTreeModule implements CatalogTreeModule, CatalogConfig {
  private final Strategies strategies;
  private final Bundle pack;

  @Activate
  public PackTreeModule(@Reference Strategies strategies, ComponentContext context) {
    this.strategies = strategies;
    this.pack = context.getUsingBundle();
  }

  @Override
  public CatalogConfig getConfig() {
    return this;
  }

  @Override
  public void setResourcePermissionAuthorization(String className) {
    strategies.choose(pack, ResourcePoint.POINT, Objects.requireNonNull(className, "className"));
  }

  @Override
  public void setResourcePermissionAuthorization(IResourcePermissionAuthorization authorization) {
    Objects.requireNonNull(authorization, "authorization");
    strategies.choose(pack, ResourcePoint.POINT, authorization);
  }
}
