package dev.gatehouse.store.internal.history;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every entry as it was last recorded, in {@code gh_baseline}. Whatever differs from it was changed
 * by outside SQL, however and whenever that happened.
 *
 * <p>Entries are spread over a fixed number of rows, so that a single write touches one small row
 * and a bulk write a few thousand, instead of one more for each entry.
 */
final class AuditBaseline {
  /** Stored data depends on this number and on {@link #partOf}. */
  private static final int PARTS = 4096;

  /** How many parts are read at once. */
  private static final int RUN = 32;

  private static final String INSERT = "INSERT INTO gh_baseline (c_entries, c_part) VALUES (?, ?)";

  private final Session session;

  AuditBaseline(Session session) {
    this.session = session;
  }

  boolean isEmpty() {
    String first = session.engine().dialect().firstRows(1);
    return session.list("SELECT c_part FROM gh_baseline" + first, List.of()).isEmpty();
  }

  /** Those of the entries that are not recorded as the snapshot has them. */
  Set<EntryKey> differing(Collection<EntryKey> keys, Snapshot snapshot) {
    Set<EntryKey> differing = new HashSet<>();
    visit(
        byPart(keys),
        (some, lines) -> {
          some.stream()
              .filter(key -> !Objects.equals(lines.get(key), line(snapshot, key)))
              .forEach(differing::add);
          return false;
        });
    return differing;
  }

  /** The same for all entries, the recorded ones that the image lacks included. */
  Set<EntryKey> differing(MemoryImage image) {
    Set<EntryKey> differing = new HashSet<>();
    inRuns(
        image,
        parts -> {
          Map<Integer, String> stored = read(List.copyOf(parts.keySet()));
          parts.forEach(
              (part, keys) -> {
                Set<String> lines = new HashSet<>(FieldLines.split(stored.getOrDefault(part, "")));
                keys.stream()
                    .filter(key -> !lines.remove(line(image, key)))
                    .forEach(differing::add);
                lines.forEach(line -> differing.add(EntryState.keyOf(line)));
              });
        });
    return differing;
  }

  /** Records all entries in a baseline that is empty. */
  void fill(MemoryImage image) {
    inRuns(
        image,
        parts -> {
          Map<Integer, String> texts = new TreeMap<>();
          parts.forEach(
              (part, keys) -> {
                if (!keys.isEmpty()) {
                  texts.put(
                      part,
                      keys.stream().map(key -> line(image, key)).collect(Collectors.joining("\n")));
                }
              });
          write(INSERT, texts, part -> true);
          session.flush();
        });
  }

  /** Shows all parts with their entries, a few at a time, so that few keys exist at once. */
  private static void inRuns(MemoryImage image, Consumer<Map<Integer, List<EntryKey>>> visitor) {
    Map<Topic, List<List<String>>> ids = new EnumMap<>(Topic.class);
    EntryKey.compare(
        MemoryImage.empty(),
        image,
        (topic, id) ->
            ids.computeIfAbsent(topic, same -> emptyRuns()).get(partOf(id) / RUN).add(id));
    for (int run = 0; run < PARTS / RUN; run++) {
      Map<Integer, List<EntryKey>> parts = new TreeMap<>();
      IntStream.range(run * RUN, (run + 1) * RUN)
          .forEach(part -> parts.put(part, new ArrayList<>()));
      for (Map.Entry<Topic, List<List<String>>> each : ids.entrySet()) {
        for (String id : each.getValue().get(run)) {
          Objects.requireNonNull(parts.get(partOf(id))).add(new EntryKey(each.getKey(), id));
        }
      }
      visitor.accept(parts);
    }
  }

  private static List<List<String>> emptyRuns() {
    return Stream.<List<String>>generate(ArrayList::new).limit(PARTS / RUN).toList();
  }

  /** The entries by runs of parts. Recording one run after another writes each part once. */
  static Collection<List<EntryKey>> byRun(Collection<EntryKey> keys) {
    return keys.stream().collect(Collectors.groupingBy(key -> partOf(key.id()) / RUN)).values();
  }

  /**
   * Records the entries as they are after a write. Only the writer whose turn it is may call this.
   *
   * @return the old lines of the entries that were not recorded as the write found them; null for
   *     one that was not recorded at all
   */
  Map<EntryKey, @Nullable String> advance(
      Collection<EntryKey> changed, Snapshot before, Snapshot after) {
    Map<EntryKey, @Nullable String> outdated = new HashMap<>();
    visit(
        byPart(changed),
        (keys, lines) -> {
          boolean edited = false;
          for (EntryKey key : keys) {
            String line = line(after, key);
            String recorded = line == null ? lines.remove(key) : lines.put(key, line);
            edited |= !Objects.equals(recorded, line);
            if (!Objects.equals(recorded, line(before, key))) {
              outdated.put(key, recorded);
            }
          }
          return edited;
        });
    return outdated;
  }

  /** Shows each part's lines to the visitor, and stores them if it says that it edited them. */
  private void visit(
      Map<Integer, List<EntryKey>> parts,
      BiPredicate<List<EntryKey>, Map<EntryKey, String>> visitor) {
    List<Integer> numbers = List.copyOf(parts.keySet());
    for (int from = 0; from < numbers.size(); from += RUN) {
      List<Integer> some = numbers.subList(from, Math.min(numbers.size(), from + RUN));
      Map<Integer, String> stored = read(some);
      Map<Integer, String> edited = new TreeMap<>();
      for (int part : some) {
        Map<EntryKey, String> lines = new LinkedHashMap<>();
        FieldLines.split(stored.getOrDefault(part, ""))
            .forEach(line -> lines.put(EntryState.keyOf(line), line));
        if (visitor.test(parts.getOrDefault(part, List.of()), lines)) {
          edited.put(part, String.join("\n", lines.values()));
        }
      }
      write("UPDATE gh_baseline SET c_entries = ? WHERE c_part = ?", edited, stored::containsKey);
      write(INSERT, edited, part -> !stored.containsKey(part));
    }
  }

  private Map<Integer, String> read(List<Integer> parts) {
    Map<Integer, String> stored = new HashMap<>();
    session.query(
        "SELECT c_part, c_entries FROM gh_baseline WHERE c_part IN (?"
            + ", ?".repeat(parts.size() - 1)
            + ")",
        parts,
        row -> stored.put((int) row.number(0), row.text(1)));
    return stored;
  }

  private void write(String sql, Map<Integer, String> texts, Predicate<Integer> wanted) {
    texts.forEach(
        (part, text) -> {
          if (wanted.test(part)) {
            session.batch(sql, List.of(text, part));
          }
        });
  }

  private static Map<Integer, List<EntryKey>> byPart(Collection<EntryKey> keys) {
    return keys.stream()
        .collect(Collectors.groupingBy(key -> partOf(key.id()), TreeMap::new, Collectors.toList()));
  }

  private static int partOf(String id) {
    return Math.floorMod(id.hashCode(), PARTS);
  }

  private static @Nullable String line(Snapshot snapshot, EntryKey key) {
    EntryState state = EntryState.of(snapshot, key);
    return state == null ? null : state.line();
  }
}
