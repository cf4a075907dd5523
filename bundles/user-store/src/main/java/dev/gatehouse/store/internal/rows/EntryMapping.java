package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one kind of entry is spread over tables, and where a snapshot keeps it. */
interface EntryMapping<T> {
  /** In an order in which foreign keys accept new rows. */
  List<EntryMapping<?>> ALL =
      List.of(
          new GroupMapping(),
          new RoleMapping(),
          new FunctionMapping(),
          new UserMapping(),
          new OriginMapping(EntryKind.GROUP),
          new OriginMapping(EntryKind.ROLE),
          new OriginMapping(EntryKind.USER),
          new ResourceMapping());

  MirroredTable table();

  /** The tables with further rows of an entry. */
  default List<MirroredTable> parts() {
    return List.of();
  }

  @Nullable T find(Snapshot snapshot, String id);

  Stream<String> ids(Snapshot snapshot);

  void put(Edits edits, T entry);

  /** Puts entries with distinct ids. */
  default void putAll(MemoryImage.Builder edits, List<T> entries) {
    entries.forEach(entry -> put(edits, entry));
  }

  void remove(Edits edits, String id);

  TextRow row(T entry);

  default List<TextRow> rows(T entry, MirroredTable part) {
    return List.of();
  }

  /** The entry of this row and of these rows in its parts, which may be dirty. */
  T entry(TextRow row, Function<MirroredTable, Links> parts);

  /** The entry of the same kind that a foreign key may require to exist first. */
  default @Nullable String parentId(T entry) {
    return null;
  }

  /**
   * Makes a row harmless that stands for several different ones with the same id, as only a table
   * without a primary key can hold.
   */
  default TextRow disarmed(TextRow row) {
    return row;
  }

  /** The ids that links point to, sorted and without repeats. */
  static List<String> targets(List<TextRow> links) {
    List<String> ids = new ArrayList<>(links.size());
    for (TextRow link : links) {
      String id = link.get(1);
      if (id != null) {
        // A few ids are repeated by every user.
        ids.add(id.intern());
      }
    }
    return LinkOrder.sorted(ids);
  }
}
