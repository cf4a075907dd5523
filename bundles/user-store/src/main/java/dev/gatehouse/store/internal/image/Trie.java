package dev.gatehouse.store.internal.image;

import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A persistent hash table of strings or {@link Keyed} values: 64-way branches over small
 * open-addressed leaves, so that 100,000 entries are three array reads away. General persistent
 * maps take several times the cache misses, which are most of what a check costs.
 *
 * <p>The last slot of each node names the edit that made it. That edit changes the node in place,
 * which keeps bulk loads linear; any other copies it. An edit must end before its result is shared.
 */
final class Trie<V> {
  private static final int BITS = 6;
  private static final int WIDTH = 1 << BITS;

  /** Tells a branch from a leaf, whose length is a power of two plus one. */
  private static final int BRANCH_LENGTH = WIDTH + 2;

  private static final int TOP_SHIFT = Integer.SIZE - BITS;
  private static final int LEAF_ENTRIES = 64;
  private static final Trie<?> EMPTY = new Trie<>(null, 0);

  private final @Nullable Object @Nullable [] root;
  private final int size;

  private Trie(@Nullable Object @Nullable [] root, int size) {
    this.root = root;
    this.size = size;
  }

  @SuppressWarnings("unchecked")
  static <V> Trie<V> empty() {
    return (Trie<V>) EMPTY;
  }

  /**
   * Of values with distinct keys. Sorted by hash, they make each node once and in its full size.
   */
  static <V> Trie<V> of(List<V> values) {
    long[] order = new long[values.size()];
    Arrays.setAll(order, at -> (long) hashOf(values.get(at)) << Integer.SIZE | at);
    Arrays.sort(order);
    return order.length == 0
        ? empty()
        : new Trie<>(build(values, order, 0, order.length, TOP_SHIFT, new Object()), order.length);
  }

  private static @Nullable Object[] build(
      List<?> values, long[] order, int from, int to, int shift, Object edit) {
    if (to - from <= LEAF_ENTRIES || shift < 0) {
      List<Object> some = new ArrayList<>(to - from);
      for (int at = from; at < to; at++) {
        some.add(values.get((int) order[at]));
      }
      return leaf(some, edit);
    }
    @Nullable Object[] branch = node(BRANCH_LENGTH, edit);
    int end = from;
    while (end < to) {
      int start = end;
      long prefix = order[start] >>> (Integer.SIZE + shift);
      while (end < to && order[end] >>> (Integer.SIZE + shift) == prefix) {
        end++;
      }
      branch[(int) prefix & (WIDTH - 1)] = build(values, order, start, end, shift - BITS, edit);
    }
    return branch;
  }

  static int hash(String id) {
    int spread = id.hashCode() * 0x9E3779B9;
    return spread ^ (spread >>> 16);
  }

  int size() {
    return size;
  }

  @SuppressWarnings("unchecked")
  @Nullable V get(String id) {
    int hash = hash(id);
    @Nullable Object[] node = root;
    for (int shift = TOP_SHIFT; node != null && node.length == BRANCH_LENGTH; shift -= BITS) {
      node = (Object[]) node[(hash >>> shift) & (WIDTH - 1)];
    }
    return node == null ? null : (V) node[slot(node, id, hash)];
  }

  /** Adds the value, or replaces the one with its key. */
  Trie<V> with(V value, Object edit) {
    int grown = get(idOf(value)) == null ? size + 1 : size;
    return new Trie<>(put(root, TOP_SHIFT, value, edit), grown);
  }

  Trie<V> without(String id, Object edit) {
    if (root == null || get(id) == null) {
      return this;
    }
    return size == 1 ? empty() : new Trie<>(remove(root, TOP_SHIFT, id, edit), size - 1);
  }

  /** Names the keys whose values are not the same object in both. It skips what they share. */
  void compare(Trie<V> other, Consumer<String> differing) {
    compare(root, other.root, other, differing);
  }

  private void compare(
      @Nullable Object mine, @Nullable Object theirs, Trie<V> other, Consumer<String> differing) {
    if (mine == theirs) {
      return;
    }
    if (mine instanceof Object[] left
        && theirs instanceof Object[] right
        && left.length == BRANCH_LENGTH
        && right.length == BRANCH_LENGTH) {
      for (int at = 0; at < WIDTH; at++) {
        compare(left[at], right[at], other, differing);
      }
    } else {
      other.nameMissing(mine, differing);
      nameMissing(theirs, differing);
    }
  }

  private void nameMissing(@Nullable Object nodeOrValue, Consumer<String> missing) {
    if (nodeOrValue instanceof Object[] node) {
      valuesOf(node).forEach(each -> nameMissing(each, missing));
    } else if (nodeOrValue != null && get(idOf(nodeOrValue)) != nodeOrValue) {
      missing.accept(idOf(nodeOrValue));
    }
  }

  /** A read-only view of the values, each converted. The converter must keep them distinct. */
  <T> Set<T> view(Function<V, T> converter) {
    return new View<>(converter);
  }

  /** A read-only view of the keys. */
  Set<String> ids() {
    return new View<String>(Trie::idOf) {
      @Override
      public boolean contains(@Nullable Object id) {
        return id instanceof String text && get(text) != null;
      }
    };
  }

  private static String idOf(Object value) {
    return value instanceof Keyed keyed ? keyed.id : (String) value;
  }

  private static int hashOf(Object value) {
    return value instanceof Keyed keyed ? keyed.hash : hash((String) value);
  }

  /** Where the id is, or else the free slot for it. A leaf is never more than half full. */
  private static int slot(@Nullable Object[] leaf, String id, int hash) {
    int mask = leaf.length - 2;
    for (int at = hash & mask; ; at = (at + 1) & mask) {
      Object value = leaf[at];
      if (value == null || (hashOf(value) == hash && idOf(value).equals(id))) {
        return at;
      }
    }
  }

  private static @Nullable Object[] put(
      @Nullable Object @Nullable [] node, int shift, Object value, Object edit) {
    if (node == null) {
      return leaf(List.of(value), edit);
    }
    int hash = hashOf(value);
    if (node.length == BRANCH_LENGTH) {
      int at = (hash >>> shift) & (WIDTH - 1);
      @Nullable Object[] branch = editable(node, edit);
      branch[at] = put((Object[]) node[at], shift - BITS, value, edit);
      return branch;
    }
    int at = slot(node, idOf(value), hash);
    if (node[at] != null || count(node) < node.length / 2) {
      @Nullable Object[] leaf = editable(node, edit);
      leaf[at] = value;
      return leaf;
    }
    List<Object> values = valuesOf(node);
    values.add(value);
    if (values.size() <= LEAF_ENTRIES || shift < 0) {
      return leaf(values, edit);
    }
    @Nullable Object[] branch = node(BRANCH_LENGTH, edit);
    for (Object each : values) {
      branch = put(branch, shift, each, edit);
    }
    return branch;
  }

  private static @Nullable Object @Nullable [] remove(
      @Nullable Object[] node, int shift, String id, Object edit) {
    if (node.length == BRANCH_LENGTH) {
      int at = (hash(id) >>> shift) & (WIDTH - 1);
      @Nullable Object[] branch = editable(node, edit);
      branch[at] = remove((Object[]) Objects.requireNonNull(node[at]), shift - BITS, id, edit);
      return branch;
    }
    List<Object> values = valuesOf(node);
    values.remove(node[slot(node, id, hash(id))]);
    return values.isEmpty() ? null : leaf(values, edit);
  }

  private static @Nullable Object[] leaf(List<Object> values, Object edit) {
    @Nullable Object[] leaf = node(Integer.highestOneBit(values.size() * 4 - 1) + 1, edit);
    for (Object value : values) {
      leaf[slot(leaf, idOf(value), hashOf(value))] = value;
    }
    return leaf;
  }

  private static @Nullable Object[] node(int length, Object edit) {
    @Nullable Object[] node = new Object[length];
    node[length - 1] = edit;
    return node;
  }

  private static @Nullable Object[] editable(@Nullable Object[] node, Object edit) {
    if (node[node.length - 1] == edit) {
      return node;
    }
    @Nullable Object[] copy = node.clone();
    copy[copy.length - 1] = edit;
    return copy;
  }

  private static int count(@Nullable Object[] leaf) {
    int count = 0;
    for (int at = 0; at < leaf.length - 1; at++) {
      count += leaf[at] == null ? 0 : 1;
    }
    return count;
  }

  private static List<Object> valuesOf(@Nullable Object[] node) {
    List<Object> values = new ArrayList<>(node.length / 2 + 1);
    addSlots(node, values);
    return values;
  }

  private static void addSlots(@Nullable Object[] node, List<Object> target) {
    for (int at = 0; at < node.length - 1; at++) {
      Object value = node[at];
      if (value != null) {
        target.add(value);
      }
    }
  }

  private class View<T> extends AbstractSet<T> {
    private final Function<V, T> converter;

    View(Function<V, T> converter) {
      this.converter = converter;
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public Iterator<T> iterator() {
      List<Object> pending = root == null ? List.of() : valuesOf(root);
      return new Iterator<>() {
        private int left = size;

        @Override
        public boolean hasNext() {
          return left > 0;
        }

        @Override
        @SuppressWarnings("unchecked")
        public T next() {
          if (left == 0) {
            throw new NoSuchElementException();
          }
          Object next = pending.remove(pending.size() - 1);
          while (next instanceof Object[] node) {
            addSlots(node, pending);
            next = pending.remove(pending.size() - 1);
          }
          left--;
          return converter.apply((V) next);
        }
      };
    }
  }
}
