package dev.gatehouse.store.internal.image;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** A persistent map from a key to a set of ids. A key whose set is empty is absent. */
record Index(Trie<Index.Bucket> buckets) {
  static final Index EMPTY = new Index(Trie.empty());

  /** The ids under one key, and a number that stays with the key for as long as it has any. */
  static final class Bucket extends Keyed {
    final Trie<String> ids;
    final long tag;

    Bucket(String key, Trie<String> ids, long tag) {
      super(key);
      this.ids = ids;
      this.tag = tag;
    }
  }

  /** Of lists that are not empty and repeat no id. */
  static Index of(Map<String, List<String>> ids) {
    return new Index(
        Trie.of(
            ids.entrySet().stream()
                .map(each -> new Bucket(each.getKey(), Trie.of(each.getValue()), 0))
                .toList()));
  }

  Set<String> get(String key) {
    Bucket bucket = buckets.get(key);
    return bucket == null ? Set.of() : bucket.ids.ids();
  }

  /** The instance of this key that the index holds, so that equal strings are stored once. */
  String canonical(String key) {
    Bucket bucket = buckets.get(key);
    return bucket == null ? key : bucket.id;
  }

  Index with(String key, String id, long tag, Object edit) {
    Bucket old = buckets.get(key);
    Bucket bucket =
        old == null
            ? new Bucket(key, Trie.<String>empty().with(id, edit), tag)
            : new Bucket(old.id, old.ids.with(id, edit), old.tag);
    return new Index(buckets.with(bucket, edit));
  }

  Index without(String key, String id, Object edit) {
    Bucket old = buckets.get(key);
    if (old == null) {
      return this;
    }
    Trie<String> ids = old.ids.without(id, edit);
    return new Index(
        ids.size() == 0
            ? buckets.without(key, edit)
            : buckets.with(new Bucket(old.id, ids, old.tag), edit));
  }

  /** Takes the id from under the old keys and files it under the new ones. */
  Index moved(String id, List<String> oldKeys, List<String> newKeys, Object edit) {
    if (oldKeys.equals(newKeys)) {
      return this;
    }
    Index index = this;
    for (String key : oldKeys) {
      index = index.without(key, id, edit);
    }
    for (String key : newKeys) {
      index = index.with(key, id, 0, edit);
    }
    return index;
  }
}
