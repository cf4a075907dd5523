package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.ibatis.exceptions.PersistenceException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the rows of mirrored tables. Ids match exactly, under any collation. */
public final class RowAccess {
  /** Past this many ids and a tenth of the table, reading it whole is cheaper than asking. */
  private static final int MOST_LOOKUPS = 10_000;

  private static final int IDS_PER_QUERY = 500;

  private final Session session;
  private final Dialect dialect;
  private final int mostLookups;
  private final Map<MirroredTable, String> inserts = new EnumMap<>(MirroredTable.class);
  private @Nullable String rowIdPrefix;
  private int rowIds;

  public RowAccess(Session session) {
    this(session, 0);
  }

  /** For tables that are known to have about this many rows. */
  RowAccess(Session session, int size) {
    mostLookups = Math.max(MOST_LOOKUPS, size / 10);
    this.session = session;
    dialect = session.engine().dialect();
  }

  /** Streams every row, also those without an id. */
  public void scan(MirroredTable table, Consumer<TextRow> consumer) {
    session.query(select(table), List.of(), consumer);
  }

  /** Streams the rows that belong to these ids, or with null to any id. */
  public void read(MirroredTable table, @Nullable Set<String> ids, Consumer<TextRow> consumer) {
    if (ids == null || ids.size() > mostLookups || !ids.stream().allMatch(TextRules::storable)) {
      scan(table, only(ids, consumer));
      return;
    }
    List<String> all = List.copyOf(ids);
    for (int from = 0; from < all.size(); from += IDS_PER_QUERY) {
      List<String> some = all.subList(from, Math.min(all.size(), from + IDS_PER_QUERY));
      String among = " WHERE " + table.key() + " IN (?" + ", ?".repeat(some.size() - 1) + ")";
      try {
        session.query(select(table) + among, some, only(new HashSet<>(some), consumer));
      } catch (PersistenceException e) {
        // MariaDB will not even compare a column with an id that its character set lacks.
        if (DatabaseException.of(e).code() != ErrorCode.INVALID || dialect == Dialect.POSTGRESQL) {
          throw e;
        }
        scan(table, only(new HashSet<>(all.subList(from, all.size())), consumer));
        return;
      }
    }
  }

  /** A lax collation also returns the rows of similar ids. */
  private static Consumer<TextRow> only(@Nullable Set<String> ids, Consumer<TextRow> consumer) {
    return row -> {
      String id = row.get(0);
      if (id != null && (ids == null || ids.contains(id))) {
        consumer.accept(row);
      }
    };
  }

  /** The same rows, by the id they belong to. */
  public Map<String, List<TextRow>> grouped(MirroredTable table, @Nullable Set<String> ids) {
    Map<String, List<TextRow>> rows = new HashMap<>();
    read(table, ids, row -> rows.computeIfAbsent(row.text(0), id -> new ArrayList<>(2)).add(row));
    return rows;
  }

  public void insert(MirroredTable table, TextRow row) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < table.columns().size(); i++) {
      values.add(table.value(row, i));
    }
    if (table.hasRowId()) {
      values.add(nextRowId());
    }
    session.batch(inserts.computeIfAbsent(table, RowAccess::insertInto), values);
  }

  /** Sets only these columns, so that what an outside job wrote to the others stays. */
  void update(MirroredTable table, List<Integer> columns, TextRow row) {
    List<@Nullable Object> values = new ArrayList<>();
    List<String> assignments = new ArrayList<>();
    for (int column : columns) {
      assignments.add(table.columns().get(column) + " = ?");
      values.add(table.value(row, column));
    }
    values.addAll(List.of(row.text(0), row.text(0)));
    session.batch(
        "UPDATE " + table.sqlName() + " SET " + String.join(", ", assignments) + where(table.key()),
        values);
  }

  /** Deletes the rows that belong to an id. */
  public void delete(MirroredTable table, String id) {
    session.batch("DELETE FROM " + table.sqlName() + where(table.key()), List.of(id, id));
  }

  /** Deletes a link, however often it is stored. */
  void deleteLink(MirroredTable table, TextRow link) {
    // The index on the target would lead through every holder of a popular role.
    session.batch(
        "DELETE FROM "
            + table.sqlName()
            + (where(table.key()) + " AND " + dialect.exactly(table.columns().get(1))),
        List.of(link.text(0), link.text(0), link.text(1)));
  }

  void deleteLinksTo(MirroredTable table, String target) {
    session.batch(
        "DELETE FROM " + table.sqlName() + where(table.columns().get(1)), List.of(target, target));
  }

  private String where(String column) {
    return " WHERE " + column + " = ? AND " + dialect.exactly(column);
  }

  /** Unique as a UUID is, without drawing random bytes for each row. */
  private String nextRowId() {
    if (rowIdPrefix == null) {
      rowIdPrefix = UUID.randomUUID().toString().replace("-", "").substring(0, 24);
    }
    return rowIdPrefix + HexFormat.of().toHexDigits(rowIds++);
  }

  private static String select(MirroredTable table) {
    return "SELECT " + String.join(", ", table.columns()) + " FROM " + table.sqlName();
  }

  private static String insertInto(MirroredTable table) {
    List<String> columns = table.insertedColumns();
    return "INSERT INTO "
        + (table.sqlName() + " (" + String.join(", ", columns) + ")")
        + (" VALUES (?" + ", ?".repeat(columns.size() - 1) + ")");
  }
}
