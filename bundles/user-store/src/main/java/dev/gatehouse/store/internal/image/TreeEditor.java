package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.internal.image.TreeImage.Node;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Changes the catalog half of an image and keeps its indexes in step. */
final class TreeEditor {
  private final GranteeKeys keys;
  private final DirectoryEditor directory;
  private final Map<Grantee, Index> holders = new EnumMap<>(Grantee.class);
  private Object edit = new Object();
  private Trie<Node> entries;
  private Index children;
  private Object epoch;

  TreeEditor(TreeImage start, DirectoryEditor directory) {
    this.directory = directory;
    keys = start.keys();
    entries = start.entries();
    children = start.children();
    holders.putAll(start.holders());
    epoch = start.epoch();
  }

  TreeImage build() {
    edit = new Object();
    return new TreeImage(keys, entries, children, Map.copyOf(holders), epoch);
  }

  /** The key that this id's entry or the grants to it already have, whichever came first. */
  long keyFor(Grantee kind, String id) {
    Index.Bucket named = holders(kind).buckets().get(id);
    long key = named == null ? directory.keyOf(kind, id) : named.tag;
    return key == GranteeKeys.NOBODY ? keys.next(kind) : key;
  }

  void put(ResourceNode given) {
    Node old = entries.get(given.id());
    ResourceNode resource = compact(given, old == null ? given.id() : old.id);
    if (old != null) {
      unname(old.resource);
    }
    long[] grants =
        resource.grants().isEmpty() ? InheritedValues.NO_VALUES : new long[given.grants().size()];
    for (int i = 0; i < grants.length; i++) {
      Grant grant = resource.grants().get(i);
      long key =
          grant.to() == Grantee.EVERYONE
              ? GranteeKeys.EVERYONE
              : name(grant.to(), grant.id(), resource);
      boolean subtree = grant.to() == Grantee.GROUP && grant.descend();
      grants[i] = TreeImage.encode(subtree ? GranteeKeys.subtree(key) : key, grant.permission());
    }
    Arrays.sort(grants);
    Node node = new Node(resource, name(Grantee.USER, resource.ownerId(), resource), grants);
    entries = entries.with(node, edit);
    children = children.moved(node.id, parentIds(old), parentIds(node), edit);
    if (old == null
        || old.resource.inherits() != resource.inherits()
        || !Objects.equals(old.resource.parentId(), resource.parentId())
        || !Arrays.equals(old.grants, grants)) {
      outdateBelow(node.id);
    }
  }

  void remove(String id) {
    Node old = entries.get(id);
    if (old != null) {
      unname(old.resource);
      entries = entries.without(id, edit);
      children = children.moved(id, parentIds(old), List.of(), edit);
      outdateBelow(id);
    }
  }

  private void outdateBelow(String id) {
    if (children.buckets().get(id) != null) {
      epoch = new Object();
    }
  }

  /**
   * Shares the strings that many resources repeat. The root has no parent, whatever its row says.
   */
  private ResourceNode compact(ResourceNode resource, String id) {
    String parentId = id.equals(Resource.ROOT) ? null : resource.parentId();
    String ownerId = resource.ownerId();
    return new ResourceNode(
        id,
        parentId == null ? null : children.canonical(parentId),
        resource.name(),
        resource.type().intern(),
        ownerId == null ? null : holders(Grantee.USER).canonical(ownerId),
        resource.inherits(),
        resource.grants());
  }

  /** Notes that the resource names this holder, and returns the holder's key. */
  private long name(Grantee kind, @Nullable String id, ResourceNode resource) {
    if (id == null) {
      return GranteeKeys.NOBODY;
    }
    long key = keyFor(kind, id);
    holders.put(kind, holders(kind).with(id, resource.id(), key, edit));
    return key;
  }

  private void unname(ResourceNode resource) {
    unname(Grantee.USER, resource.ownerId(), resource);
    resource.grants().forEach(grant -> unname(grant.to(), grant.id(), resource));
  }

  private void unname(Grantee kind, @Nullable String id, ResourceNode resource) {
    if (id != null) {
      holders.put(kind, holders(kind).without(id, resource.id(), edit));
    }
  }

  private Index holders(Grantee kind) {
    return holders.getOrDefault(kind, Index.EMPTY);
  }

  private static List<String> parentIds(@Nullable Node node) {
    String parentId = node == null ? null : node.resource.parentId();
    return parentId == null ? List.of() : List.of(parentId);
  }
}
