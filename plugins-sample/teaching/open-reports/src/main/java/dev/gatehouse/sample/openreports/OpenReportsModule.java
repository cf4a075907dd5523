package dev.gatehouse.sample.openreports;

import dev.gatehouse.api.catalog.CatalogTreeModule;
import dev.gatehouse.api.module.IModule;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Puts {@link OpenReports} in force for as long as this pack is deployed. */
@Component
public class OpenReportsModule implements IModule {
  private final CatalogTreeModule catalogTreeModule;

  @Activate
  public OpenReportsModule(@Reference CatalogTreeModule catalogTreeModule) {
    this.catalogTreeModule = catalogTreeModule;
  }

  @Override
  public void active() {
    catalogTreeModule.getConfig().setResourcePermissionAuthorization(OpenReports.class.getName());
  }
}
