package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of resource on the directory. A missing one is refused with 404. */
interface ScimResources {
  ResourceType type();

  /** Returns the id. */
  String create(SourceTransaction entries, List<PatchOperation> resource);

  void replace(SourceTransaction entries, String id, List<PatchOperation> resource);

  void patch(SourceTransaction entries, String id, List<PatchOperation> operations);

  void delete(SourceTransaction entries, String id);

  JsonObject render(SourceView view, String id, Projection projection);

  /** Whether a resource matches. One that does not exist does not. */
  boolean matches(SourceView view, String id, Filter filter);

  /** The ids that may have this value at a dotted path, or null if the path has no index. */
  default @Nullable Collection<String> find(SourceView view, String path, String value) {
    if (path.equals(type().nameAttribute())) {
      return view.idsByName(type().kind(), value.strip());
    }
    return switch (path) {
      case "id" -> List.of(value);
      case "externalId" -> value.isEmpty() ? null : view.idsByExternalId(type().kind(), value);
      default -> findLinked(view, path, value);
    };
  }

  /** As {@link #find}, for a group's members or a user's groups. */
  @Nullable Collection<String> findLinked(SourceView view, String path, String value);

  /** The name that attributes give their entry, which is required. */
  default String nameIn(JsonObject attributes) {
    String name = ScimJson.text(attributes, type().nameAttribute());
    if (name == null || name.isBlank()) {
      throw ScimException.invalidValue(type().nameAttribute() + " is required");
    }
    return name;
  }
}
