package dev.gatehouse.client;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Resource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The resource tree and its grants, under the names of {@link CatalogService}. Reading needs {@code
 * gatehouse.resources.read} and changing {@code gatehouse.resources.manage}, besides the permission
 * on the resource itself. Thread-safe.
 */
public final class Resources {
  record Node(
      String id,
      String name,
      String type,
      String path,
      @Nullable String parentId,
      @Nullable String ownerId,
      boolean inherits)
      implements Resource {}

  /** What a listed grant has besides the members of a {@link Grant}. */
  record GrantOrigin(
      @Nullable String name, boolean inherited, String resourceId, String resourcePath) {}

  private final Transport host;

  Resources(Transport host) {
    this.host = host;
  }

  public Resource createResource(NewResource resource) {
    return host.read(Request.post("/resources").body(resource), Resource.class);
  }

  /** The resource, or null if there is none that the caller may reference. */
  public @Nullable Resource getResource(String id) {
    return Transport.orNull(() -> host.read(Request.get("/resources/{id}", id), Resource.class));
  }

  /** The children that the caller may reference, by name. */
  public Page<Resource> getChildren(String id, PageRequest page) {
    return host.page(Request.get("/resources/{id}/children", id).page(page), Resource.class);
  }

  /** The resources with this id, or with this text in their name. */
  public Page<Resource> searchResources(String text, PageRequest page) {
    return host.page(Request.get("/resources").query("q", text).page(page), Resource.class);
  }

  public Resource renameResource(String id, String name) {
    return change(id, "name", name);
  }

  /** Moves the resource with all below it. */
  public Resource moveResource(String id, String parentId) {
    return change(id, "parentId", parentId);
  }

  /** Sets the owner, or with null leaves the resource without one. */
  public Resource setOwner(String id, @Nullable String userId) {
    return change(id, "ownerId", userId == null ? "" : userId);
  }

  public Resource setInherits(String id, boolean inherits) {
    return change(id, "inherits", inherits);
  }

  /** Deletes a resource. One that has children is refused unless {@code recursive} is set. */
  public void deleteResource(String id, boolean recursive) {
    host.run(Request.delete("/resources/{id}", id).query("recursive", recursive));
  }

  /** The resource's own grants. */
  public List<Grant> getGrants(String id) {
    return host.list(Request.get("/resources/{id}/grants", id), Grant.class);
  }

  /** The resource's own grants, then those it inherits, nearest first. */
  public List<GrantInForce> getEffectiveGrants(String id) {
    return host.list(
        Request.get("/resources/{id}/grants", id).query("inherited", true), GrantInForce.class);
  }

  /** Replaces the resource's own grants. */
  public void setGrants(String id, List<Grant> grants) {
    host.run(Request.put("/resources/{id}/grants", id).body(grants));
  }

  private Resource change(String id, String field, Object value) {
    return host.read(
        Request.patch("/resources/{id}", id).body(Map.of(field, Arguments.given(field, value))),
        Resource.class);
  }
}
