package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group, with its role links. */
final class GroupMapping implements EntryMapping<Group> {
  @Override
  public MirroredTable table() {
    return MirroredTable.GROUP;
  }

  @Override
  public List<MirroredTable> parts() {
    return List.of(MirroredTable.GROUP_ROLE);
  }

  @Override
  public @Nullable Group find(Snapshot snapshot, String id) {
    return snapshot.directory().group(id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.directory().groups().stream().map(Group::id);
  }

  @Override
  public void put(Edits edits, Group group) {
    edits.putGroup(group);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeGroup(id);
  }

  @Override
  public TextRow row(Group group) {
    return new TextRow(
        group.id(),
        group.parentId(),
        group.name(),
        group.alias(),
        group.description(),
        group.code());
  }

  @Override
  public List<TextRow> rows(Group group, MirroredTable part) {
    return group.roles().stream()
        .map(role -> new TextRow(group.id(), role.roleId(), TextRow.flag(role.descend())))
        .toList();
  }

  @Override
  public Group entry(TextRow row, Function<MirroredTable, Links> parts) {
    List<RoleForGroup> roles =
        parts.apply(MirroredTable.GROUP_ROLE).rows().stream()
            .filter(link -> link.get(1) != null)
            .map(link -> new RoleForGroup(link.text(1), link.isSet(2)))
            .toList();
    return new Group(
        row.text(0),
        row.get(1),
        row.text(2),
        row.get(3),
        row.get(4),
        row.get(5),
        LinkOrder.roles(roles));
  }

  @Override
  public @Nullable String parentId(Group group) {
    return group.parentId();
  }

  /** Without a parent it inherits nothing. */
  @Override
  public TextRow disarmed(TextRow row) {
    return row.with(1, null);
  }
}
