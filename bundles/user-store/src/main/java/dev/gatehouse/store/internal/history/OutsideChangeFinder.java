package dev.gatehouse.store.internal.history;

import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries that outside SQL has changed, by comparing memory with the {@link
 * AuditBaseline}. Most jobs commit each statement, so it waits for a pause before it has them
 * recorded: tables that are emptied and filled again then show only what really changed. Used by
 * one thread.
 */
public final class OutsideChangeFinder {
  /** How often to {@link #look}. */
  public static final Duration INTERVAL = Duration.ofMillis(250);

  private static final Duration PAUSE = Duration.ofSeconds(2);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  /** A restored database can take the baseline back without changing what is in memory. */
  private static final Duration WHOLE_EVERY = Duration.ofHours(1);

  private static final int MOST_AT_ONCE = 5000;

  private final Database database;
  private final Supplier<MemoryImage> memory;
  private final Consumer<Collection<EntryKey>> recorder;
  private Set<EntryKey> pending = new HashSet<>();
  private @Nullable MemoryImage compared;
  private long comparedWhole;
  private long firstFound;
  private long lastFound;

  public OutsideChangeFinder(
      Database database, Supplier<MemoryImage> memory, Consumer<Collection<EntryKey>> recorder) {
    this.database = database;
    this.memory = memory;
    this.recorder = recorder;
  }

  public void look() {
    Set<EntryKey> found = find(memory.get());
    if (!found.isEmpty()) {
      lastFound = System.nanoTime();
      firstFound = pending.isEmpty() ? lastFound : firstFound;
      pending.addAll(found);
    }
    if (!pending.isEmpty() && (passed(PAUSE, lastFound) || passed(LONGEST_WAIT, firstFound))) {
      portions().forEach(recorder);
      pending = new HashSet<>();
    }
  }

  /** Splits the users of a large commit, so that other writes get their turn in between. */
  private List<Collection<EntryKey>> portions() {
    if (pending.size() <= MOST_AT_ONCE) {
      return List.of(pending);
    }
    MemoryImage image = memory.get();
    return pending.stream()
        .collect(Collectors.groupingBy(key -> key.stage(image), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .<Collection<EntryKey>>flatMap(
            keys ->
                keys.get(0).topic() == Topic.USER
                    ? AuditBaseline.byRun(keys).stream()
                    : Stream.of(keys))
        .toList();
  }

  private Set<EntryKey> find(MemoryImage image) {
    Set<EntryKey> found;
    if (compared == null || passed(WHOLE_EVERY, comparedWhole)) {
      found = database.session(session -> new AuditBaseline(session).differing(image));
      comparedWhole = System.nanoTime();
    } else {
      Set<EntryKey> moved = EntryKey.between(compared, image);
      found =
          moved.isEmpty()
              ? moved
              : database.session(session -> new AuditBaseline(session).differing(moved, image));
    }
    compared = image;
    return found;
  }

  private static boolean passed(Duration time, long since) {
    return System.nanoTime() - since >= time.toNanos();
  }
}
