package dev.gatehouse.catalog.internal.packs;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.EffectiveGrant;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceService;
import dev.gatehouse.host.Caller;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** The catalog, acting in one pack's name. */
@Component(scope = ServiceScope.BUNDLE)
public final class PackCatalog implements CatalogService {
  private final ResourceService resources;
  private final Checks checks;
  private final Caller pack;

  @Activate
  public PackCatalog(
      @Reference ResourceService resources, @Reference Checks checks, ComponentContext context) {
    this.resources = resources;
    this.checks = checks;
    this.pack = Caller.pack(context.getUsingBundle().getSymbolicName());
  }

  @Override
  public Resource createResource(NewResource resource) {
    return resources.create(pack, resource);
  }

  @Override
  public @Nullable Resource getResource(String id) {
    try {
      return resources.get(pack, id);
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.NOT_FOUND) {
        return null;
      }
      throw e;
    }
  }

  @Override
  public Page<Resource> getChildren(String id, PageRequest page) {
    return resources.children(pack, id, page).map(entry -> entry);
  }

  @Override
  public Resource renameResource(String id, String name) {
    Objects.requireNonNull(name, "name");
    return resources.update(pack, id, new ResourceChange(name, null, null, null));
  }

  @Override
  public Resource moveResource(String id, String parentId) {
    Objects.requireNonNull(parentId, "parentId");
    return resources.update(pack, id, new ResourceChange(null, parentId, null, null));
  }

  @Override
  public Resource setOwner(String id, @Nullable String userId) {
    String ownerId = Objects.requireNonNullElse(userId, "");
    return resources.update(pack, id, new ResourceChange(null, null, ownerId, null));
  }

  @Override
  public Resource setInherits(String id, boolean inherits) {
    return resources.update(pack, id, new ResourceChange(null, null, null, inherits));
  }

  @Override
  public void deleteResource(String id, boolean recursive) {
    resources.delete(pack, id, recursive);
  }

  @Override
  public List<Grant> getGrants(String id) {
    return resources.grants(pack, id, false).stream().map(EffectiveGrant::grant).toList();
  }

  @Override
  public List<EffectiveGrant> getEffectiveGrants(String id) {
    return resources.grants(pack, id, true);
  }

  @Override
  public void setGrants(String id, List<Grant> grants) {
    resources.setGrants(pack, id, grants);
  }

  @Override
  public Verdict check(String userId, String resourceId, Permission permission) {
    return checks.check(userId, resourceId, permission);
  }

  @Override
  public List<Verdict> checkAll(List<Check> batch) {
    return checks.checkAll(batch, Disclosure.FULL);
  }

  @Override
  public Verdict checkBuiltIn(String userId, String resourceId, Permission permission) {
    return checks.checkBuiltIn(new Check(userId, resourceId, permission));
  }

  @Override
  public Explanation explain(String userId, String resourceId, Permission permission) {
    return checks.explain(new Check(userId, resourceId, permission), Disclosure.FULL);
  }

  @Override
  public List<Explanation> explainAll(List<Check> batch) {
    return checks.explainAll(batch, Disclosure.FULL);
  }

  @Override
  public Page<Entitlement> searchUsers(
      String resourceId, Permission permission, Map<String, String> context, PageRequest page) {
    return checks.searchUsers(resourceId, permission, context, page);
  }

  @Override
  public Page<Entitlement> searchResources(
      String userId,
      @Nullable String type,
      Permission permission,
      Map<String, String> context,
      PageRequest page) {
    return checks.searchResources(userId, type, permission, context, page);
  }

  @Override
  public Page<Resource> getVisibleChildren(
      String userId, String id, Permission permission, PageRequest page) {
    Check check = new Check(userId, id, permission);
    return checks.visibleChildren(check, page, Disclosure.FULL).map(entry -> entry);
  }
}
