package dev.gatehouse.store.internal.rows;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads entries from their tables into an image, leaving alone those that are the same. An entry's
 * own row is compared as it arrives and then dropped, so a whole table costs little memory.
 */
public final class ImageLoader {
  /** Decides which rows count as absent. */
  public interface RowFilter {
    /** Hides nothing. */
    RowFilter NONE =
        new RowFilter() {
          @Override
          public boolean suspects(Topic topic, TextRow row) {
            return false;
          }

          @Override
          public boolean hides(Topic topic, TextRow row) {
            return false;
          }
        };

    /** Whether {@link #hides} might say yes. It is asked during a query, and changes nothing. */
    boolean suspects(Topic topic, TextRow row);

    /** Asked once about a suspect entry, between queries. */
    boolean hides(Topic topic, TextRow row);
  }

  private final RowAccess rows;
  private final MemoryImage before;
  private final MemoryImage.Builder builder;
  private final RowFilter filter;
  private final BiConsumer<Topic, String> onChange;
  private boolean changed;

  /**
   * Prepares a load.
   *
   * @param session must see one moment, or the image could hold half of a transaction
   * @param onChange told of each entry that differs
   */
  public ImageLoader(
      Session session, MemoryImage before, RowFilter filter, BiConsumer<Topic, String> onChange) {
    rows = new RowAccess(session, before.directory().accounts().size());
    this.before = before;
    builder = before.edit();
    this.filter = filter;
    this.onChange = onChange;
  }

  /** The image with these entries as they are stored; the same instance if none differs. */
  public MemoryImage load(IdsByTopic wanted) {
    for (EntryMapping<?> shape : EntryMapping.ALL) {
      Topic topic = shape.table().topic();
      if (wanted.touches(topic)) {
        new Pass<>(shape, wanted.isWhole(topic) ? null : wanted.of(topic)).run();
      }
    }
    return changed ? builder.build() : before;
  }

  /** Whether a snapshot holds this entry. */
  public static boolean holds(Snapshot snapshot, Topic topic, String id) {
    return EntryMapping.ALL.get(topic.ordinal()).find(snapshot, id) != null;
  }

  /** The load of one topic. */
  private final class Pass<T> {
    private final EntryMapping<T> shape;
    private final Topic topic;
    private final @Nullable Set<String> ids;
    private final IdNumbers numbers = new IdNumbers();
    private final Map<MirroredTable, LinksByEntry> parts = new EnumMap<>(MirroredTable.class);
    private final BitSet stored = new BitSet();

    /** By number; null for an entry that memory holds as it is. */
    private final List<@Nullable T> differing = new ArrayList<>();

    /** The entries that are suspect, or have several rows. */
    private final Set<String> postponed = new HashSet<>();

    Pass(EntryMapping<T> shape, @Nullable Set<String> ids) {
      this.shape = shape;
      this.ids = ids;
      topic = shape.table().topic();
    }

    void run() {
      for (MirroredTable part : shape.parts()) {
        LinksByEntry links = new LinksByEntry();
        rows.read(part, ids, row -> links.add(numbers.add(row.text(0)), row));
        parts.put(part, links);
      }
      rows.read(shape.table(), ids, this::take);
      for (TextRow row : oneRowEach(shape, postponed)) {
        int number = numbers.find(row.text(0));
        if (filter.hides(topic, row)) {
          stored.clear(number);
          setDiffering(number, null);
        } else {
          compare(number, row);
        }
      }
      putDiffering();
      removeVanished();
    }

    private void take(TextRow row) {
      int number = numbers.add(row.text(0));
      if (stored.get(number) || filter.suspects(topic, row)) {
        postponed.add(row.text(0));
      } else {
        compare(number, row);
      }
      stored.set(number);
    }

    private void compare(int number, TextRow row) {
      String id = numbers.id(number);
      T entry =
          shape.entry(row.with(0, id), part -> Objects.requireNonNull(parts.get(part)).of(number));
      setDiffering(number, entry.equals(shape.find(before, id)) ? null : entry);
    }

    private void setDiffering(int number, @Nullable T entry) {
      while (differing.size() <= number) {
        differing.add(null);
      }
      differing.set(number, entry);
    }

    private void putDiffering() {
      List<T> entries = new ArrayList<>();
      for (int number = 0; number < differing.size(); number++) {
        T entry = differing.get(number);
        if (entry != null) {
          entries.add(entry);
          note(topic, numbers.id(number));
        }
      }
      shape.putAll(builder, entries);
    }

    private void removeVanished() {
      (ids == null ? shape.ids(before) : ids.stream().filter(id -> shape.find(before, id) != null))
          .filter(id -> !isStored(id))
          .forEach(
              id -> {
                shape.remove(builder, id);
                note(topic, id);
              });
    }

    private boolean isStored(String id) {
      int number = numbers.find(id);
      return number >= 0 && stored.get(number);
    }
  }

  private Collection<TextRow> oneRowEach(EntryMapping<?> shape, Set<String> ids) {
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

  private void note(Topic topic, String id) {
    changed = true;
    onChange.accept(topic, id);
  }
}
