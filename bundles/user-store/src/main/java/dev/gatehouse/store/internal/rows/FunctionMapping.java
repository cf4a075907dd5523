package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A function. */
final class FunctionMapping implements EntryMapping<FunctionNode> {
  @Override
  public MirroredTable table() {
    return MirroredTable.FUNCTION;
  }

  @Override
  public @Nullable FunctionNode find(Snapshot snapshot, String id) {
    return snapshot.directory().function(id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.directory().functions().stream().map(FunctionNode::id);
  }

  @Override
  public void put(Edits edits, FunctionNode function) {
    edits.putFunction(function);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeFunction(id);
  }

  @Override
  public TextRow row(FunctionNode function) {
    return new TextRow(
        function.id(),
        function.parentId(),
        function.name(),
        function.alias(),
        function.description(),
        function.systemId(),
        TextRow.flag(function.builtIn()));
  }

  @Override
  public FunctionNode entry(TextRow row, Function<MirroredTable, Links> parts) {
    return new FunctionNode(
        row.text(0), row.get(1), row.text(2), row.get(3), row.get(4), row.get(5), row.isSet(6));
  }

  @Override
  public @Nullable String parentId(FunctionNode function) {
    return function.parentId();
  }
}
