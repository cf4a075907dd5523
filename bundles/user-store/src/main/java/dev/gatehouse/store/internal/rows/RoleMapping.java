package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A role, with its function links. */
final class RoleMapping implements EntryMapping<Role> {
  @Override
  public MirroredTable table() {
    return MirroredTable.ROLE;
  }

  @Override
  public List<MirroredTable> parts() {
    return List.of(MirroredTable.ROLE_FUNCTION);
  }

  @Override
  public @Nullable Role find(Snapshot snapshot, String id) {
    return snapshot.directory().role(id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.directory().roles().stream().map(Role::id);
  }

  @Override
  public void put(Edits edits, Role role) {
    edits.putRole(role);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeRole(id);
  }

  @Override
  public TextRow row(Role role) {
    return new TextRow(
        role.id(), role.name(), role.alias(), role.description(), role.groupId(), role.systemId());
  }

  @Override
  public List<TextRow> rows(Role role, MirroredTable part) {
    return role.functionIds().stream().map(id -> new TextRow(role.id(), id)).toList();
  }

  @Override
  public Role entry(TextRow row, Function<MirroredTable, Links> parts) {
    return new Role(
        row.text(0),
        row.text(1),
        row.get(2),
        row.get(3),
        row.get(4),
        row.get(5),
        parts.apply(MirroredTable.ROLE_FUNCTION).targets());
  }
}
