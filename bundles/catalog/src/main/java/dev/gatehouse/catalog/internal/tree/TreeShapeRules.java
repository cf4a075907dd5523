package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceTree;
import java.util.ArrayList;
import java.util.List;

/** The rules that keep the resources a tree of bounded depth. */
final class TreeShapeRules {
  /** The most levels below the root. */
  static final int MAX_DEPTH = 256;

  private TreeShapeRules() {}

  /** Refuses a parent under which the resource, with all below it, cannot hang. */
  static void requireRoom(ResourceTree tree, String id, String parentId) {
    List<ResourceNode> above = tree.lineage(parentId);
    if (above.stream().anyMatch(node -> node.id().equals(id))) {
      throw refusal(ErrorCode.CYCLE, "A resource cannot be moved into or below itself.");
    }
    if (!above.get(above.size() - 1).id().equals(Resource.ROOT)) {
      throw refusal(
          ErrorCode.CONFLICT,
          "\"" + parentId + "\" does not hang under the root. Move it there first.");
    }
    if (above.size() + levels(tree, id).size() - 1 > MAX_DEPTH) {
      throw refusal(
          ErrorCode.INVALID,
          "Resources nest at most " + MAX_DEPTH + " deep. Choose a parent nearer the root.");
    }
  }

  /** The resource, then its children, then theirs, and so on. */
  static List<List<String>> levels(ResourceTree tree, String id) {
    List<List<String>> levels = new ArrayList<>();
    for (List<String> level = List.of(id); !level.isEmpty(); ) {
      levels.add(level);
      List<String> next = new ArrayList<>();
      level.forEach(parent -> next.addAll(tree.childIds(parent)));
      // Each resource has one parent, so a stored cycle can only lead back to the start.
      next.remove(id);
      level = next;
    }
    return levels;
  }

  private static GatehouseException refusal(ErrorCode code, String message) {
    return GatehouseException.forField(code, "parentId", message);
  }
}
