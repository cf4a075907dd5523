package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checksums of the users' three tables, computed by the server. Users are spread over slices by a
 * hash of their ids, and a slice's checksum changes when any row of one of its users does.
 */
final class UserDigests {
  private static final int SLICES = 16_384;

  /** Past this many slices, reading all users is quicker than asking for each. */
  private static final int MOST_SLICES = SLICES / 10;

  private static final List<MirroredTable> TABLES =
      List.of(MirroredTable.USER, MirroredTable.USER_GROUP, MirroredTable.USER_ROLE);

  /** PostgreSQL can replace a column, and so every value in it, without writing a row. */
  private static final String COLUMNS =
      """
      SELECT attrelid, attnum, attname FROM pg_attribute WHERE attrelid IN
        ('t_user'::regclass, 't_group_user'::regclass, 't_user_role'::regclass) ORDER BY 1, 2""";

  /** A view has no row versions, and a policy or a foreign partition can show other rows. */
  private static final String PLAIN_TABLE =
      """
      SELECT 1 FROM pg_class WHERE oid = ?::regclass
        AND relkind = 'r' AND NOT relhassubclass AND NOT relrowsecurity""";

  private final long[] sums = new long[SLICES];
  private final List<TextRow> columns;
  private long userRows;

  /**
   * Reads them. The server must be a {@link dev.gatehouse.store.internal.db.Engine#knownServer}.
   */
  UserDigests(Session snapshot) {
    snapshot.bePatient();
    columns = isPostgreSql(snapshot) ? snapshot.list(COLUMNS, List.of()) : List.of();
    for (MirroredTable table : TABLES) {
      // An odd weight of its own keeps a change in one table from making up for one in another.
      long weight = 0x9E3779B97F4A7C15L * (2L * table.ordinal() + 1);
      snapshot.query(
          "SELECT %s, COUNT(*), SUM(%s) FROM %s WHERE %s IS NOT NULL GROUP BY 1"
              .formatted(
                  slice(snapshot, table), checksum(snapshot, table), table.sqlName(), table.key()),
          List.of(),
          row -> {
            sums[(int) row.number(0)] += weight * ((row.number(1) << 40) + row.number(2));
            userRows += table == MirroredTable.USER ? row.number(1) : 0;
          });
    }
  }

  /** How many rows of {@code t_user} have an id. */
  long userRows() {
    return userRows;
  }

  /**
   * The ids in {@code t_user} whose slices are not as they were; null if they are too many, or if
   * one of them has several rows.
   */
  @Nullable Set<String> idsChangedSince(UserDigests earlier, Session snapshot) {
    List<String> slices =
        IntStream.range(0, SLICES)
            .filter(slice -> sums[slice] != earlier.sums[slice])
            .mapToObj(Integer::toString)
            .toList();
    if (slices.size() > MOST_SLICES || !columns.equals(earlier.columns)) {
      return null;
    }
    if (slices.isEmpty()) {
      return Set.of();
    }
    List<String> ids =
        snapshot
            .list(
                "SELECT c_userid FROM t_user WHERE %s IN (%s)"
                    .formatted(slice(snapshot, MirroredTable.USER), String.join(", ", slices)),
                List.of())
            .stream()
            .map(row -> row.text(0))
            .toList();
    Set<String> distinct = new HashSet<>(ids);
    return distinct.size() == ids.size() ? distinct : null;
  }

  /** The same for the same id in each table, whatever their character sets and collations. */
  private static String slice(Session session, MirroredTable table) {
    String hash =
        isPostgreSql(session)
            ? "hashtext(%s::text COLLATE \"C\")"
            : "CRC32(CONVERT(%s USING utf8mb4))";
    return "(" + hash.formatted(table.key()) + " & " + (SLICES - 1) + ")";
  }

  /**
   * PostgreSQL marks each version of a plain table's row with the transaction that wrote it, and
   * that is quicker to read than the columns.
   */
  private static String checksum(Session session, MirroredTable table) {
    if (!isPostgreSql(session)) {
      return table.columns().stream()
          .map(column -> "IFNULL(CRC32(" + column + "), -1)")
          .collect(Collectors.joining(", ", "CRC32(CONCAT_WS(',', ", "))"));
    }
    return session.list(PLAIN_TABLE, List.of(table.sqlName())).isEmpty()
        ? "hashtext(ROW(%s)::text COLLATE \"C\")".formatted(String.join(", ", table.columns()))
        : "hashtext(xmin::text)";
  }

  private static boolean isPostgreSql(Session session) {
    return session.engine().product() == Dialect.POSTGRESQL;
  }
}
