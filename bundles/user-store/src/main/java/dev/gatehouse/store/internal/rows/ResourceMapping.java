package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A resource, with its grants. */
final class ResourceMapping implements EntryMapping<ResourceNode> {
  @Override
  public MirroredTable table() {
    return MirroredTable.RESOURCE;
  }

  @Override
  public List<MirroredTable> parts() {
    return List.of(MirroredTable.GRANT);
  }

  @Override
  public @Nullable ResourceNode find(Snapshot snapshot, String id) {
    return snapshot.resources().node(id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.resources().nodes().stream().map(ResourceNode::id);
  }

  @Override
  public void put(Edits edits, ResourceNode resource) {
    edits.putResource(resource);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeResource(id);
  }

  @Override
  public TextRow row(ResourceNode resource) {
    return new TextRow(
        resource.id(),
        resource.parentId(),
        resource.name(),
        resource.type(),
        resource.ownerId(),
        TextRow.flag(resource.inherits()));
  }

  @Override
  public List<TextRow> rows(ResourceNode resource, MirroredTable part) {
    List<TextRow> rows = new ArrayList<>();
    for (Grant grant : resource.grants()) {
      rows.add(
          new TextRow(
              resource.id(),
              Integer.toString(rows.size()),
              grant.to().name(),
              grant.id(),
              grant.permission().name(),
              TextRow.flag(grant.descend())));
    }
    return rows;
  }

  @Override
  public ResourceNode entry(TextRow row, Function<MirroredTable, Links> parts) {
    List<TextRow> stored = parts.apply(MirroredTable.GRANT).rows();
    List<Grant> grants =
        stored.isEmpty()
            ? List.of()
            : stored.stream()
                .sorted(Comparator.comparingLong(grant -> grant.number(1)))
                .map(ResourceMapping::grant)
                .toList();
    return new ResourceNode(
        row.text(0), row.get(1), row.text(2), row.text(3), row.get(4), row.isSet(5), grants);
  }

  private static Grant grant(TextRow row) {
    String id = row.get(3);
    return new Grant(
        Grantee.valueOf(row.text(2)),
        id == null ? null : id.intern(),
        Permission.valueOf(row.text(4)),
        row.isSet(5));
  }
}
