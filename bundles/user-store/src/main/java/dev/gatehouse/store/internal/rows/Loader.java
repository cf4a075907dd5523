package dev.gatehouse.store.internal.rows;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.Image;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads entries from their tables into an image, leaving alone those that are the same. */
public final class Loader {
  private final RowAccess rows;
  private final Image before;
  private final Image.Builder builder;
  private final BiPredicate<Topic, TextRow> hidden;
  private final BiConsumer<Topic, String> onChange;
  private boolean changed;

  /**
   * Prepares a load.
   *
   * @param session must see one moment, or the image could hold half of a transaction
   * @param hidden says of an entry's row whether to take it as absent
   * @param onChange told of each entry that differs
   */
  public Loader(
      Session session,
      Image before,
      BiPredicate<Topic, TextRow> hidden,
      BiConsumer<Topic, String> onChange) {
    rows = new RowAccess(session);
    this.before = before;
    builder = before.edit();
    this.hidden = hidden;
    this.onChange = onChange;
  }

  /** The image with these entries as they are stored; the same instance if none differs. */
  public Image load(Ids wanted) {
    for (EntryMapping<?> shape : EntryMapping.ALL) {
      Topic topic = shape.table().topic();
      if (wanted.touches(topic)) {
        load(shape, topic, wanted.isWhole(topic) ? null : wanted.of(topic));
      }
    }
    return changed ? builder.build() : before;
  }

  /** Whether a snapshot holds this entry. */
  public static boolean holds(Snapshot snapshot, Topic topic, String id) {
    return EntryMapping.ALL.get(topic.ordinal()).find(snapshot, id) != null;
  }

  private <T> void load(EntryMapping<T> shape, Topic topic, @Nullable Set<String> ids) {
    Map<MirroredTable, Map<String, List<TextRow>>> parts = new EnumMap<>(MirroredTable.class);
    shape.parts().forEach(part -> parts.put(part, rows.grouped(part, ids)));
    // Only what memory held before can have vanished, so a first load has nothing to remember.
    Set<String> stillStored = new HashSet<>();
    Consumer<TextRow> take =
        row -> {
          String id = row.text(0);
          if (hidden.test(topic, row)) {
            return;
          }
          T entry = shape.entry(row, part -> take(parts, part, id));
          T known = shape.find(before, id);
          if (known != null) {
            stillStored.add(id);
          }
          if (!entry.equals(known)) {
            shape.put(builder, entry);
            note(topic, id);
          }
        };
    if (Topic.DIRECTORY.contains(topic)) {
      oneRowEach(shape, ids).forEach(take);
    } else {
      rows.read(shape.table(), ids, take);
    }
    (ids == null ? shape.ids(before) : ids.stream().filter(id -> shape.find(before, id) != null))
        .filter(id -> !stillStored.contains(id))
        .forEach(
            id -> {
              shape.remove(builder, id);
              note(topic, id);
            });
  }

  private Collection<TextRow> oneRowEach(EntryMapping<?> shape, @Nullable Set<String> ids) {
    Map<String, TextRow> byId = new HashMap<>();
    Set<String> ambiguous = new HashSet<>();
    rows.read(
        shape.table(),
        ids,
        row ->
            byId.merge(
                row.text(0),
                row,
                (one, other) -> {
                  if (!one.equals(other)) {
                    ambiguous.add(one.text(0));
                  }
                  return one.compareTo(other) < 0 ? one : other;
                }));
    ambiguous.forEach(id -> byId.computeIfPresent(id, (same, row) -> shape.disarmed(row)));
    return byId.values();
  }

  /** Gives the rows up as they are used, which lowers the peak of a large load. */
  private static List<TextRow> take(
      Map<MirroredTable, Map<String, List<TextRow>>> parts, MirroredTable part, String id) {
    List<TextRow> found = Objects.requireNonNull(parts.get(part)).remove(id);
    return found == null ? List.of() : found;
  }

  private void note(Topic topic, String id) {
    changed = true;
    onChange.accept(topic, id);
  }
}
