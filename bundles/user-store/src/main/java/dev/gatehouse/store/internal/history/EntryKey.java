package dev.gatehouse.store.internal.history;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Names one user, group, role, function or resource. */
public record EntryKey(Topic topic, String id) {
  /** The kinds of entry, each before those that link to it. */
  private static final List<Topic> TOPICS =
      List.of(Topic.FUNCTION, Topic.ROLE, Topic.GROUP, Topic.USER, Topic.RESOURCE);

  /** The entries that may differ between two images. It costs what the difference costs. */
  static Set<EntryKey> between(MemoryImage one, MemoryImage other) {
    Set<EntryKey> keys = new HashSet<>();
    compare(one, other, (topic, id) -> keys.add(new EntryKey(topic, id)));
    return keys;
  }

  /** Names the same entries, each at least once, and just once if only one image has it. */
  static void compare(MemoryImage one, MemoryImage other, BiConsumer<Topic, String> differing) {
    Function<Topic, Consumer<String>> adder = topic -> id -> differing.accept(topic, id);
    one.compare(
        other,
        new MemoryImage.Differences(
            adder.apply(Topic.FUNCTION),
            adder.apply(Topic.ROLE),
            adder.apply(Topic.GROUP),
            adder.apply(Topic.USER),
            adder.apply(Topic.RESOURCE)));
  }

  /**
   * Puts changes in an order in which another system can repeat them: an entry comes before those
   * that link to it, and goes after them.
   */
  static List<EntryKey> inOrder(Collection<EntryKey> keys, Snapshot before, Snapshot after) {
    record Ranked(int stage, int depth, EntryKey key) {}
    return keys.stream()
        .map(
            key ->
                new Ranked(
                    key.stage(after),
                    key.isIn(after) ? key.depthIn(after) : -key.depthIn(before),
                    key))
        .sorted(
            Comparator.comparingInt(Ranked::stage)
                .thenComparingInt(Ranked::depth)
                .thenComparing(ranked -> ranked.key().id()))
        .map(Ranked::key)
        .toList();
  }

  /** The step of {@link #inOrder} that holds this change. Each has one kind of entry. */
  int stage(Snapshot after) {
    int stage = TOPICS.indexOf(topic);
    return isIn(after) ? stage : 2 * TOPICS.size() - stage;
  }

  /** The entry that an audit event is about, or null if it is about something else. */
  static @Nullable EntryKey named(String action, String target) {
    return TOPICS.stream()
        .map(topic -> new EntryKey(topic, target))
        .filter(key -> action.startsWith(key.noun() + "."))
        .findFirst()
        .orElse(null);
  }

  /** As in an audit action, such as {@code user}. */
  String noun() {
    return topic.name().toLowerCase(Locale.ROOT);
  }

  private boolean isIn(Snapshot snapshot) {
    return topic == Topic.RESOURCE
        ? snapshot.resources().node(id) != null
        : ImageLoader.holds(snapshot, topic, id);
  }

  private int depthIn(Snapshot snapshot) {
    return topic == Topic.GROUP ? snapshot.directory().ancestorIds(id).size() : 0;
  }
}
