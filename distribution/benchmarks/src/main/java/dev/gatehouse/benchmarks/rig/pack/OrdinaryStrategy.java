package dev.gatehouse.benchmarks.rig.pack;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;

/**
 * Leaves reading to the built-in rules, so that a check costs all that a built-in one does, and the
 * way through the pack besides. Its denials name its thread.
 */
public class OrdinaryStrategy implements IResourcePermissionAuthorization {
  @Override
  public Decision authorize(Subject subject, Resource resource, Permission permission) {
    return permission == Permission.READ
        ? Decision.abstain()
        : Decision.deny(Thread.currentThread().getName());
  }
}
