package dev.gatehouse.store.internal.rows;

import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ids by topic. A topic can also stand for all of its entries. */
public final class IdsByTopic {
  private static final int WIDEN_AT = 100_000;

  private final Map<Topic, Set<String>> some = new EnumMap<>(Topic.class);
  private final Set<Topic> all = EnumSet.noneOf(Topic.class);

  /** Every topic, whole. */
  public static IdsByTopic everything() {
    return whole(EnumSet.allOf(Topic.class));
  }

  public static IdsByTopic whole(Collection<Topic> topics) {
    IdsByTopic ids = new IdsByTopic();
    ids.all.addAll(topics);
    return ids;
  }

  /** Adds an id, or with null the whole topic. */
  public void add(Topic topic, @Nullable String id) {
    if (id == null) {
      all.add(topic);
    } else {
      some.computeIfAbsent(topic, key -> new LinkedHashSet<>()).add(id);
    }
  }

  /** As {@link #add}, for entries to read: very many of them become the whole topic. */
  public void addOrWiden(Topic topic, @Nullable String id) {
    if (of(topic).size() >= WIDEN_AT) {
      some.remove(topic);
      all.add(topic);
    } else if (!isWhole(topic)) {
      add(topic, id);
    }
  }

  public void addAll(IdsByTopic other) {
    all.addAll(other.all);
    other.some.forEach((topic, ids) -> ids.forEach(id -> add(topic, id)));
  }

  /** The ids that were added one by one, in that order. */
  public Set<String> of(Topic topic) {
    return some.getOrDefault(topic, Set.of());
  }

  public boolean isWhole(Topic topic) {
    return all.contains(topic);
  }

  public boolean isAnyWhole() {
    return !all.isEmpty();
  }

  public boolean covers(Topic topic, String id) {
    return isWhole(topic) || of(topic).contains(id);
  }

  public boolean touches(Topic topic) {
    return isWhole(topic) || some.containsKey(topic);
  }

  public boolean isEmpty() {
    return some.isEmpty() && all.isEmpty();
  }

  /** How many ids were added one by one. */
  public int size() {
    return some.values().stream().mapToInt(Set::size).sum();
  }
}
