package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stored resource as one snapshot has it. The path is worked out only when it is read. */
public final class ResourceView implements ResourceEntry {
  private final Snapshot snapshot;
  private final ResourceNode node;
  private @Nullable String path;

  public ResourceView(Snapshot snapshot, ResourceNode node) {
    this.snapshot = snapshot;
    this.node = node;
  }

  @Override
  public String id() {
    return node.id();
  }

  @Override
  public String name() {
    return node.name();
  }

  @Override
  public String type() {
    return node.type();
  }

  @Override
  public String path() {
    String known = path;
    if (known == null) {
      known = pathOf(snapshot.resources().lineage(node.id()));
      path = known;
    }
    return known;
  }

  /** Escapes slashes, so that no name can pose as a folder to a strategy that reads paths. */
  private static String pathOf(List<ResourceNode> lineage) {
    StringBuilder text = new StringBuilder();
    for (int level = lineage.size() - 1; level >= 0; level--) {
      ResourceNode at = lineage.get(level);
      if (!at.id().equals(ROOT)) {
        text.append(lineage.size() == 1 ? "?/" : "/");
        text.append(at.name().replace("\\", "\\\\").replace("/", "\\/"));
      }
    }
    return text.isEmpty() ? "/" : text.toString();
  }

  @Override
  public @Nullable String parentId() {
    return node.parentId();
  }

  @Override
  public @Nullable String ownerId() {
    return node.ownerId();
  }

  @Override
  public boolean inherits() {
    return node.inherits();
  }

  @Override
  public @Nullable String ownerName() {
    return Grantees.nameOf(snapshot.directory(), Grantee.USER, node.ownerId());
  }

  @Override
  public boolean hasChildren() {
    return !snapshot.resources().childIds(node.id()).isEmpty();
  }

  @Override
  public List<String> ancestorIds() {
    List<String> ids = new ArrayList<>();
    snapshot.resources().lineage(node.id()).stream().skip(1).forEach(at -> ids.add(at.id()));
    Collections.reverse(ids);
    return Collections.unmodifiableList(ids);
  }

  @Override
  public String toString() {
    return "Resource[" + node.id() + "]";
  }
}
