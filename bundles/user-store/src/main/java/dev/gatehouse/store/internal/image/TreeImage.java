package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.ResourceTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The catalog half of an {@link MemoryImage}. What a resource inherits is derived at its first
 * check and kept on its entry, marked with the epoch. Threads may race to derive the same immutable
 * value.
 *
 * @param holders for each kind but everyone: the resources that name an id, tagged with its key
 * @param epoch replaced whenever a resource that has children changes what it passes down
 */
record TreeImage(
    GranteeKeys keys,
    Trie<TreeImage.Node> entries,
    Index children,
    Map<Grantee, Index> holders,
    Object epoch)
    implements ResourceTree {

  /** A stored resource, with its owner and grants as numbers. */
  static final class Node extends Keyed {
    final ResourceNode resource;
    final long ownerKey;

    /** Sorted results of {@link #encode}. */
    final long[] grants;

    private @Nullable InheritedValues inherited;
    private @Nullable InheritedValues passed;

    Node(ResourceNode resource, long ownerKey, long[] grants) {
      super(resource.id());
      this.resource = resource;
      this.ownerKey = ownerKey;
      this.grants = grants;
    }
  }

  static TreeImage empty(GranteeKeys keys) {
    return new TreeImage(keys, Trie.empty(), Index.EMPTY, Map.of(), new Object());
  }

  static long encode(long key, Permission permission) {
    return key << 2 | permission.ordinal();
  }

  @Override
  public @Nullable ResourceNode node(String id) {
    Node node = entries.get(id);
    return node == null ? null : node.resource;
  }

  @Override
  public Collection<ResourceNode> nodes() {
    return entries.view(node -> node.resource);
  }

  @Override
  public Set<String> childIds(String id) {
    return children.get(id);
  }

  @Override
  public Set<String> idsNaming(Grantee kind, String id) {
    return holders.getOrDefault(kind, Index.EMPTY).get(id);
  }

  @Override
  public List<ResourceNode> lineage(String id) {
    Node node = entries.get(id);
    if (node == null) {
      return List.of();
    }
    Node parent = parent(node);
    if (parent == null || passedBy(parent).broken()) {
      return List.of(node.resource);
    }
    List<ResourceNode> lineage = new ArrayList<>();
    for (Node at = node; at != null; at = parent(at)) {
      lineage.add(at.resource);
    }
    return Collections.unmodifiableList(lineage);
  }

  @Override
  public boolean gives(Principal user, String id, Permission permission) {
    if (!(user instanceof EffectiveKeys effectiveKeys) || effectiveKeys.organisation.keys != keys) {
      throw new IllegalArgumentException(user + " was read from an unrelated snapshot");
    }
    Node node = entries.get(id);
    if (node == null) {
      return false;
    }
    if (node.ownerKey == effectiveKeys.key || anyGives(node.grants, effectiveKeys, permission)) {
      return true;
    }
    for (InheritedValues link = inheritedBy(node); link != null; link = link.rest()) {
      if (anyGives(link.values(), effectiveKeys, permission)) {
        return true;
      }
    }
    return false;
  }

  private static boolean anyGives(long[] grants, EffectiveKeys user, Permission permission) {
    for (long grant : grants) {
      if ((grant & 3) >= permission.ordinal() && user.holds(grant >> 2)) {
        return true;
      }
    }
    return false;
  }

  private InheritedValues inheritedBy(Node node) {
    InheritedValues known = node.inherited;
    if (known == null || known.epoch() != epoch) {
      Node parent = node.resource.inherits() ? parent(node) : null;
      known = parent == null ? InheritedValues.start(epoch) : passedBy(parent);
      node.inherited = known;
    }
    return known;
  }

  /** The grants that hold for the node's children; broken unless it hangs under the root. */
  private InheritedValues passedBy(Node node) {
    Deque<Node> pending = new ArrayDeque<>();
    InheritedValues chain = InheritedValues.fault(epoch);
    for (Node at = node; at != null && pending.size() <= entries.size(); at = parent(at)) {
      InheritedValues known = at.passed;
      if (known != null && known.epoch() == epoch) {
        chain = known;
        break;
      }
      pending.push(at);
      if (at.id.equals(Resource.ROOT)) {
        chain = InheritedValues.start(epoch);
      }
    }
    for (Node at : pending) {
      chain =
          (at.resource.inherits() || chain.broken() ? chain : InheritedValues.start(epoch))
              .plus(at.grants);
      at.passed = chain;
    }
    return chain;
  }

  private @Nullable Node parent(Node node) {
    String parentId = node.resource.parentId();
    return parentId == null ? null : entries.get(parentId);
  }
}
