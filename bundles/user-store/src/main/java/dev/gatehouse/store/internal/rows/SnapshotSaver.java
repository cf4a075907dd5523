package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the difference between two snapshots, and nothing more: what an outside job changed
 * meanwhile in other rows or columns stays. The order suits foreign keys on adopted tables.
 */
public final class SnapshotSaver {
  private final RowAccess rows;
  private final Snapshot before;
  private final Snapshot after;
  private final IdsByTopic cleared;
  private final IdsByTopic saved = new IdsByTopic();

  /**
   * Prepares to save.
   *
   * @param cleared entries that were created or removed: no link stored under their ids may stay
   */
  public SnapshotSaver(Session session, Snapshot before, Snapshot after, IdsByTopic cleared) {
    rows = new RowAccess(session);
    this.before = before;
    this.after = after;
    this.cleared = cleared;
  }

  /** Saves those of the entries that differ, and returns them. */
  public IdsByTopic save(IdsByTopic touched) {
    List<Difference<?>> differences = new ArrayList<>();
    for (EntryMapping<?> shape : EntryMapping.ALL) {
      differences.add(new Difference<>(shape, touched.of(shape.table().topic())));
    }
    differences.forEach(Difference::requireNewIdsFree);
    for (MirroredTable links : MirroredTable.LINKS) {
      cleared.of(links.target()).forEach(id -> rows.deleteLinksTo(links, id));
    }
    differences.forEach(Difference::deleteParts);
    // Nothing but links refers to a user, and a new one may want the name under a unique index.
    Difference<?> users = differences.get(Topic.USER.ordinal());
    users.delete();
    differences.forEach(Difference::insertAndUpdate);
    differences.forEach(Difference::insertParts);
    differences.remove(users);
    Collections.reverse(differences);
    differences.forEach(Difference::delete);
    return saved;
  }

  /** What differs among the entries of one kind. */
  private final class Difference<T> {
    private final EntryMapping<T> shape;
    private final MirroredTable table;
    private final Map<String, T> created = new LinkedHashMap<>();
    private final Map<String, T> updated = new LinkedHashMap<>();
    private final Map<String, T> removed = new LinkedHashMap<>();
    private final Map<MirroredTable, List<TextRow>> missingParts =
        new EnumMap<>(MirroredTable.class);

    Difference(EntryMapping<T> shape, Set<String> ids) {
      this.shape = shape;
      table = shape.table();
      for (String id : ids) {
        T old = shape.find(before, id);
        T now = shape.find(after, id);
        if (now != null && old == null) {
          TextRules.require(table.key(), id, TextRules.SHORT);
          created.put(id, now);
        } else if (now == null && old != null) {
          removed.put(id, old);
        } else if (now != null && (!now.equals(old) || hasClearedLinks(id, now))) {
          updated.put(id, now);
        } else {
          continue;
        }
        saved.add(table.topic(), id);
      }
    }

    private boolean hasClearedLinks(String id, T entry) {
      return cleared.covers(table.topic(), id)
          || shape.parts().stream()
              .anyMatch(part -> !shape.rows(entry, part).equals(kept(id, entry, part)));
    }

    /** The rows of an earlier entry that clearing leaves in place. */
    private List<TextRow> kept(String id, @Nullable T entry, MirroredTable part) {
      if (entry == null || cleared.covers(table.topic(), id)) {
        return List.of();
      }
      List<TextRow> all = shape.rows(entry, part);
      return part == MirroredTable.GRANT || !cleared.touches(part.target())
          ? all
          : all.stream().filter(link -> !cleared.covers(part.target(), link.text(1))).toList();
    }

    /** An adopted table may have no key that would refuse a second row. */
    void requireNewIdsFree() {
      if (MirroredTable.DIRECTORY.contains(table)) {
        Set<String> taken = rows.grouped(table, created.keySet()).keySet();
        if (!taken.isEmpty()) {
          throw GatehouseException.forField(
              ErrorCode.DUPLICATE_ID,
              "id",
              "The id "
                  + taken.iterator().next()
                  + " was just added to "
                  + table.sqlName()
                  + " by SQL");
        }
      }
    }

    void deleteParts() {
      for (MirroredTable part : shape.parts()) {
        removed.keySet().forEach(id -> rows.delete(part, id));
        Map<String, T> changed = new LinkedHashMap<>(created);
        updated.forEach(
            (id, entry) -> {
              if (cleared.covers(table.topic(), id)
                  || !shape.rows(entry, part).equals(kept(id, shape.find(before, id), part))) {
                changed.put(id, entry);
              }
            });
        List<TextRow> missing = new ArrayList<>();
        missingParts.put(part, missing);
        if (part == MirroredTable.GRANT) {
          changed.forEach(
              (id, entry) -> {
                if (!created.containsKey(id)) {
                  rows.delete(part, id);
                }
                missing.addAll(shape.rows(entry, part));
              });
        } else {
          Map<String, List<TextRow>> stored = rows.grouped(part, changed.keySet());
          changed.forEach(
              (id, entry) -> relink(part, id, entry, stored.getOrDefault(id, List.of()), missing));
        }
      }
    }

    private void relink(
        MirroredTable part, String id, T entry, List<TextRow> stored, List<TextRow> missing) {
      List<TextRow> wanted = shape.rows(entry, part);
      T old = shape.find(before, id);
      if (old == null && stored.isEmpty()) {
        missing.addAll(wanted);
        return;
      }
      Set<TextRow> wantedRows = new HashSet<>(wanted);
      Set<String> deleted = new HashSet<>();
      Set<String> present = new HashSet<>();
      for (TextRow link : stored) {
        present.add(link.text(1));
        if (link.get(1) != null && !wantedRows.contains(link) && deleted.add(link.text(1))) {
          rows.deleteLink(part, link);
        }
      }
      Set<String> known = new HashSet<>(EntryMapping.targets(kept(id, old, part)));
      for (TextRow link : wanted) {
        String target = link.text(1);
        // A link that memory knew and the table lacks was revoked meanwhile, and stays so.
        if (deleted.contains(target) || !(present.contains(target) || known.contains(target))) {
          missing.add(link);
        }
      }
    }

    void insertAndUpdate() {
      parentsFirst(created).forEach(entry -> rows.insert(table, shape.row(entry)));
      Map<List<Integer>, List<TextRow>> byColumns = new LinkedHashMap<>();
      updated.forEach(
          (id, entry) -> {
            TextRow old = shape.row(Objects.requireNonNull(shape.find(before, id)));
            TextRow now = shape.row(entry);
            List<Integer> columns =
                IntStream.range(1, table.columns().size())
                    .filter(column -> !Objects.equals(old.get(column), now.get(column)))
                    .boxed()
                    .toList();
            if (!columns.isEmpty()) {
              byColumns.computeIfAbsent(columns, key -> new ArrayList<>()).add(now);
            }
          });
      byColumns.forEach((columns, all) -> all.forEach(row -> rows.update(table, columns, row)));
    }

    void insertParts() {
      missingParts.forEach((part, missing) -> missing.forEach(row -> rows.insert(part, row)));
    }

    void delete() {
      List<T> childrenFirst = parentsFirst(removed);
      Collections.reverse(childrenFirst);
      childrenFirst.forEach(entry -> rows.delete(table, shape.row(entry).text(0)));
    }

    private List<T> parentsFirst(Map<String, T> entries) {
      if (entries.values().stream().allMatch(entry -> shape.parentId(entry) == null)) {
        return new ArrayList<>(entries.values());
      }
      Map<String, T> waiting = new HashMap<>(entries);
      List<T> ordered = new ArrayList<>();
      for (String id : entries.keySet()) {
        Deque<T> line = new ArrayDeque<>();
        for (T each = waiting.remove(id);
            each != null;
            each = waiting.remove(shape.parentId(each))) {
          line.push(each);
        }
        ordered.addAll(line);
      }
      return ordered;
    }
  }
}
