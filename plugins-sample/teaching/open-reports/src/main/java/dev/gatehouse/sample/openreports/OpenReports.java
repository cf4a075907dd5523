package dev.gatehouse.sample.openreports;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import java.util.Locale;

/** Lets everyone read reports, except below a folder named Confidential. Grants decide the rest. */
public class OpenReports implements IResourcePermissionAuthorization {
  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    boolean open =
        resource.type().equals("REPORT")
            && !resource.path().toLowerCase(Locale.ROOT).contains("/confidential/");
    return open && Permission.READ.includes(permission)
        ? Decision.allow("Reports are open for everyone to read")
        : Decision.abstain();
  }

  /** It only computes, so the host may spare each check the change of threads. */
  @Override
  public boolean neverBlocks() {
    return true;
  }
}
