package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.ibatis.exceptions.PersistenceException;

/** Adds the built-in entries that are missing. It changes and deletes no row. */
public final class BuiltInSeeder {
  private final Session session;
  private final RowAccess rows;
  private final Snapshot stored;
  private final IdsByTopic added = new IdsByTopic();

  public BuiltInSeeder(Session session, Snapshot stored) {
    this.session = session;
    rows = new RowAccess(session);
    this.stored = stored;
  }

  public static boolean complete(Snapshot snapshot) {
    Directory directory = snapshot.directory();
    Role admins = directory.role(Role.ADMINS);
    return admins != null
        && directory.group(Group.ROOT) != null
        && directory.account(User.ADMIN) != null
        && snapshot.resources().node(Resource.ROOT) != null
        && Stream.of(BuiltInFunction.values())
            .map(BuiltInFunction::id)
            .allMatch(id -> directory.function(id) != null && admins.functionIds().contains(id));
  }

  /** Returns the entries that it added or linked. */
  public IdsByTopic add() {
    add(
        new GroupMapping(),
        new Group(Group.ROOT, null, Group.ROOT, "Organisation", null, null, List.of()));
    add(
        new RoleMapping(),
        new Role(Role.ADMINS, Role.ADMINS, "Administrators", null, Group.ROOT, null, List.of()));
    List<TextRow> grants = new ArrayList<>();
    for (BuiltInFunction function : BuiltInFunction.values()) {
      add(new FunctionMapping(), function.node());
      grants.add(new TextRow(Role.ADMINS, function.id()));
    }
    link(MirroredTable.ROLE_FUNCTION, Role.ADMINS, grants);
    User admin =
        new User(User.ADMIN, User.ADMIN, "Administrator", null, true, null, List.of(), List.of());
    if (add(new UserMapping(), new Account(admin, null))) {
      link(MirroredTable.USER_GROUP, User.ADMIN, List.of(new TextRow(User.ADMIN, Group.ROOT, "1")));
      link(MirroredTable.USER_ROLE, User.ADMIN, List.of(new TextRow(User.ADMIN, Role.ADMINS)));
    }
    add(
        new ResourceMapping(),
        new ResourceNode(Resource.ROOT, null, Resource.ROOT, "FOLDER", null, true, List.of()));
    return added;
  }

  private <T> boolean add(EntryMapping<T> shape, T entry) {
    TextRow row = shape.row(entry);
    String id = row.text(0);
    if (shape.find(stored, id) != null || !rows.grouped(shape.table(), Set.of(id)).isEmpty()) {
      return false;
    }
    session.flush();
    try {
      rows.insert(shape.table(), row);
      session.flush();
    } catch (PersistenceException e) {
      DatabaseException failure = DatabaseException.of(e);
      if (failure.reason() != DatabaseException.Reason.DUPLICATE) {
        throw failure;
      }
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "The table %s cannot take the built-in '%s': a row has that name, or that id in another letter case; give that row the id '%2$s', or another id and name"
              .formatted(shape.table().sqlName(), id));
    }
    added.add(shape.table().topic(), id);
    return true;
  }

  private void link(MirroredTable table, String id, List<TextRow> links) {
    List<String> present =
        EntryMapping.targets(rows.grouped(table, Set.of(id)).getOrDefault(id, List.of()));
    for (TextRow link : links) {
      if (!present.contains(link.text(1))) {
        rows.insert(table, link);
        added.add(table.topic(), id);
      }
    }
  }
}
