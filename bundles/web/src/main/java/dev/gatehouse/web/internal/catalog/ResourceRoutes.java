package dev.gatehouse.web.internal.catalog;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.catalog.EffectiveGrant;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.catalog.ResourceService;
import dev.gatehouse.store.Store;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.EntityTags;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The resource tree and its grants. The services check the permission on each resource. */
@Component
public final class ResourceRoutes implements Routes {
  private static final Access READ = Access.function(BuiltInFunction.RESOURCES_READ);
  private static final Access MANAGE = Access.function(BuiltInFunction.RESOURCES_MANAGE);

  record ResourceRequest(
      @Nullable String id,
      String name,
      @Nullable String parentId,
      @Nullable String type,
      @Nullable String ownerId,
      @Nullable Boolean inherits,
      @Nullable List<Grant> grants) {
    NewResource resource() {
      return new NewResource(
          id,
          parentId,
          name,
          type,
          ownerId,
          inherits == null || inherits,
          grants == null ? List.of() : grants);
    }
  }

  record ResourceView(
      String id,
      String name,
      String type,
      String path,
      @Nullable String parentId,
      List<String> ancestorIds,
      @Nullable String ownerId,
      @Nullable String ownerName,
      boolean inherits,
      boolean hasChildren) {
    static ResourceView of(ResourceEntry entry) {
      return new ResourceView(
          entry.id(),
          entry.name(),
          entry.type(),
          entry.path(),
          entry.parentId(),
          entry.ancestorIds(),
          entry.ownerId(),
          entry.ownerName(),
          entry.inherits(),
          entry.hasChildren());
    }
  }

  record GrantView(
      Grantee to,
      @Nullable String id,
      @Nullable String name,
      Permission permission,
      boolean descend,
      boolean inherited,
      String resourceId,
      String resourcePath) {
    static GrantView of(EffectiveGrant effective, String askedId) {
      Grant grant = effective.grant();
      Resource source = effective.source();
      return new GrantView(
          grant.to(),
          grant.id(),
          effective.holderName(),
          grant.permission(),
          grant.descend(),
          !source.id().equals(askedId),
          source.id(),
          source.path());
    }
  }

  private final ResourceService resources;
  private final EntityTags tags;

  @Activate
  public ResourceRoutes(@Reference ResourceService resources, @Reference Store store) {
    tags = new EntityTags(store);
    this.resources = resources;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.post("/resources", "createResource", MANAGE)
            .summary(
                "Creates a resource, by default owned by the caller. Needs WRITE on the parent.")
            .body(ResourceRequest.class)
            .creates(ResourceView.class)
            .handle(this::create),
        Route.get("/resources", "searchResources", READ)
            .summary("Lists the resources that the caller may reference, by name.")
            .query("q", "An id, or part of a name in any letter case.")
            .query("exact", "true if q must be the whole name, or the id.")
            .paged()
            .returnsPage(ResourceView.class)
            .handle(this::search),
        Route.get("/resources/{id}", "getResource", READ)
            .versioned(tags::resource)
            .summary("Reads a resource. The root's id is ROOT. Needs REFERENCE.")
            .returns(ResourceView.class)
            .handle(call -> ResourceView.of(resources.get(call.caller(), call.path("id")))),
        Route.patch("/resources/{id}", "updateResource", MANAGE)
            .versioned(tags::resource)
            .summary(
                "Renames (needs WRITE), or moves or sets the owner or inheritance (needs GRANT, and"
                    + " WRITE on a new parent). An empty ownerId removes the owner.")
            .body(ResourceChange.class)
            .returns(ResourceView.class)
            .handle(this::update),
        Route.delete("/resources/{id}", "deleteResource", MANAGE)
            .versioned(tags::resource)
            .summary("Deletes a resource with its grants. Needs GRANT on all that is deleted.")
            .query("recursive", "true to delete everything below it too.")
            .run(call -> resources.delete(call.caller(), call.path("id"), call.flag("recursive"))),
        Route.get("/resources/{id}/children", "listResourceChildren", READ)
            .summary("Lists the children that the caller may reference, by name.")
            .paged()
            .returnsPage(ResourceView.class)
            .handle(this::children),
        Route.get("/resources/{id}/grants", "listGrants", READ)
            .versioned(tags::resource)
            .summary("Lists a resource's own grants. Needs READ.")
            .query("inherited", "true to list inherited grants after them, nearest first.")
            .returnsPage(GrantView.class)
            .handle(this::grants),
        Route.put("/resources/{id}/grants", "setGrants", MANAGE)
            .versioned(tags::resource)
            .summary("Replaces a resource's own grants. Needs GRANT.")
            .bodyList(Grant.class)
            .run(
                call ->
                    resources.setGrants(
                        call.caller(), call.path("id"), call.bodyList(Grant.class))));
  }

  private ResourceView create(Call call) {
    NewResource resource = call.body(ResourceRequest.class).resource();
    return ResourceView.of(resources.create(call.caller(), resource));
  }

  private ResourceView update(Call call) {
    ResourceChange change = call.body(ResourceChange.class);
    return ResourceView.of(resources.update(call.caller(), call.path("id"), change));
  }

  private Page<ResourceView> search(Call call) {
    String text = Objects.requireNonNullElse(call.query("q"), "");
    Page<ResourceEntry> found =
        call.flag("exact")
            ? resources.searchExact(call.caller(), text, call.page())
            : resources.search(call.caller(), text, call.page());
    return found.map(ResourceView::of);
  }

  private Page<ResourceView> children(Call call) {
    return resources.children(call.caller(), call.path("id"), call.page()).map(ResourceView::of);
  }

  private Page<GrantView> grants(Call call) {
    String id = call.path("id");
    return Page.of(resources.grants(call.caller(), id, call.flag("inherited")))
        .map(grant -> GrantView.of(grant, id));
  }
}
