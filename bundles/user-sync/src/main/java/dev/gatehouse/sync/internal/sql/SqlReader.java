package dev.gatehouse.sync.internal.sql;

import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.api.sync.SyncSink;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one job's queries and joins their rows into entries. */
final class SqlReader {
  private static final int FETCH_SIZE = 1000;
  private static final int MAX_ROWS = 10_000_000;

  private interface RowReader {
    void read(ResultRow row) throws IOException;
  }

  /**
   * One side of a link. The flag is "default" for a user's group and "descend" for a group's role.
   */
  private record Link(String id, boolean flag) {}

  private final Connection connection;
  private final Map<String, String> settings;
  private final SyncSink sink;
  private final AttributeColumns attributes;
  private final Map<Query, Map<String, List<Link>>> links = new EnumMap<>(Query.class);

  SqlReader(Connection connection, Map<String, String> settings, SyncSink sink) {
    this.connection = connection;
    this.settings = settings;
    this.sink = sink;
    this.attributes = new AttributeColumns(settings);
  }

  void read() throws IOException {
    readLinks(Query.USER_GROUPS, "is_default");
    readLinks(Query.USER_ROLES, "");
    readLinks(Query.GROUP_ROLES, "descend");
    each(Query.GROUPS, this::addGroup);
    each(Query.ROLES, this::addRole);
    each(Query.USERS, this::addUser);
    links.forEach(
        (query, left) -> {
          if (!left.isEmpty()) {
            sink.warn(
                query.key()
                    + " has rows for ids that no other query gave ("
                    + left.size()
                    + "), such as "
                    + Collections.min(left.keySet())
                    + "; they are ignored");
          }
        });
  }

  private void addGroup(ResultRow row) throws IOException {
    String id = row.required("id");
    List<Link> roles = take(Query.GROUP_ROLES, id);
    sink.add(
        new GroupEntry(
            row.number(),
            id,
            row.text("name"),
            row.text("alias"),
            row.text("description"),
            row.text("code"),
            row.text("parent_id"),
            roles == null
                ? null
                : roles.stream().map(role -> new RoleForGroup(role.id(), role.flag())).toList()),
        Query.GROUPS.key());
  }

  private void addRole(ResultRow row) throws IOException {
    sink.add(
        new RoleEntry(
            row.number(),
            row.required("id"),
            row.text("name"),
            row.text("alias"),
            row.text("description"),
            row.text("group_id"),
            null,
            null),
        Query.ROLES.key());
  }

  private void addUser(ResultRow row) throws IOException {
    String id = row.required("id");
    sink.add(
        new UserEntry(
            row.number(),
            id,
            row.text("name"),
            row.text("alias"),
            row.text("description"),
            row.text("password"),
            row.flag("enabled", true),
            row.text("extended"),
            join(row.list("group_ids"), take(Query.USER_GROUPS, id)),
            join(row.list("role_ids"), take(Query.USER_ROLES, id)),
            attributes.of(row)),
        Query.USERS.key());
  }

  private static @Nullable List<String> join(
      @Nullable List<String> listed, @Nullable List<Link> linked) {
    if (linked == null) {
      return listed;
    }
    return Stream.concat(
            listed == null ? Stream.<String>empty() : listed.stream(),
            linked.stream().map(Link::id))
        .distinct()
        .toList();
  }

  /** An entry's links, flagged first and then by id, so that the order of rows changes nothing. */
  private @Nullable List<Link> take(Query query, String id) {
    Map<String, List<Link>> all = links.get(query);
    if (all == null) {
      return null;
    }
    Set<String> seen = new HashSet<>();
    return Objects.requireNonNullElse(all.remove(id), List.<Link>of()).stream()
        .sorted(Comparator.comparing(Link::flag).reversed().thenComparing(Link::id))
        .filter(link -> seen.add(link.id()))
        .toList();
  }

  private void readLinks(Query query, String flag) throws IOException {
    if (settings.containsKey(query.key())) {
      Map<String, List<Link>> all = new HashMap<>();
      links.put(query, all);
      each(
          query,
          row -> {
            // An outer join gives a row without the far side to someone who has no link.
            String target = row.text(query.required().get(1));
            if (target != null && !target.isEmpty()) {
              all.computeIfAbsent(row.required(query.required().get(0)), id -> new ArrayList<>(2))
                  .add(new Link(target, row.flag(flag, false)));
            }
          });
    }
  }

  private void each(Query query, RowReader reader) throws IOException {
    String sql = settings.get(query.key());
    if (sql == null) {
      return;
    }
    try (Statement statement = connection.createStatement()) {
      sink.closeOnAbort(statement::cancel);
      statement.setFetchSize(FETCH_SIZE);
      // People paste the semicolon along, and Oracle and Db2 refuse it.
      try (ResultSet result =
          statement.executeQuery(sql.endsWith(";") ? sql.substring(0, sql.length() - 1) : sql)) {
        ResultRow row =
            new ResultRow(
                query, query == Query.USERS ? attributes.labels() : List.of(), result, sink);
        while (row.next()) {
          if (row.number() > MAX_ROWS) {
            throw row.fault("a query may give at most " + MAX_ROWS + " rows");
          }
          reader.read(row);
        }
        // The empty users query is the host's to refuse, as for every source.
        if (row.number() == 0 && (query == Query.GROUPS || query == Query.ROLES)) {
          throw new IOException(
              query.key()
                  + " gave no rows, which is taken for a fault: remove the query if there are none");
        }
      }
    } catch (SQLException e) {
      throw new IOException(query.key() + " failed: " + e.getMessage(), e);
    }
  }
}
