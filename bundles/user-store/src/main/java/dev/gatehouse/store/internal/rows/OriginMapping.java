package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The origin of a user, a group or a role. */
record OriginMapping(EntryKind kind) implements EntryMapping<Origin> {
  @Override
  public MirroredTable table() {
    return MirroredTable.of(Topic.originOf(kind));
  }

  @Override
  public @Nullable Origin find(Snapshot snapshot, String id) {
    return snapshot.directory().origin(kind, id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.directory().origins().stream()
        .filter(origin -> origin.kind() == kind)
        .map(Origin::id);
  }

  @Override
  public void put(Edits edits, Origin origin) {
    edits.putOrigin(origin);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeOrigin(kind, id);
  }

  @Override
  public TextRow row(Origin origin) {
    return new TextRow(
        origin.id(),
        origin.source(),
        origin.externalId(),
        TextRow.flag(origin.suspended()),
        origin.data());
  }

  @Override
  public Origin entry(TextRow row, Function<MirroredTable, Links> parts) {
    return new Origin(
        kind, row.text(0), row.text(1).intern(), row.text(2), row.isSet(3), row.get(4));
  }
}
