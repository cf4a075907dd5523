package dev.gatehouse.api.event;

import dev.gatehouse.api.catalog.Grant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A resource at one moment, with its own grants. The root's parent is null. */
public record ResourceState(
    String id,
    @Nullable String parentId,
    String name,
    String type,
    @Nullable String ownerId,
    boolean inherits,
    List<Grant> grants) {
  public ResourceState {
    grants = List.copyOf(grants);
  }
}
