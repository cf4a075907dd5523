package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Reconciles once in each interval. With many users that costs the server too, so it is put off
 * while PostgreSQL's statistics say that no row of the eight tables was written. Those arrive late,
 * which is why they are read several times an interval, and are believed for a limited time only.
 * Used by one thread.
 */
public final class ReconcileSchedule {
  private static final int TICKS_PER_INTERVAL = 6;
  private static final int MOST_INTERVALS_SKIPPED = 10;

  /**
   * Partitions and children count their own rows, so a table that has any gives no answer. Nor does
   * a server before version 15, where an idle session can keep its counts to itself for good.
   */
  private static final String WRITES =
      """
      SELECT pg_relation_filenode(oid), pg_stat_get_tuples_inserted(oid),
        pg_stat_get_tuples_updated(oid), pg_stat_get_tuples_deleted(oid),
        (SELECT array_agg(attname ORDER BY attnum) FROM pg_attribute WHERE attrelid = pg_class.oid)
      FROM pg_class WHERE oid = ANY (?::regclass[]) AND relkind = 'r' AND NOT relhassubclass
        AND NOT relrowsecurity AND current_setting('track_counts')::boolean
        AND current_setting('server_version_num')::int >= 150000 ORDER BY oid""";

  private final Database database;
  private final ChangeFollower follower;
  private final Runnable eachInterval;
  private List<TextRow> writesReconciled;
  private long ticks;
  private long reconciledAt;

  /**
   * Make it before the follower's first reading, which then counts as a reconciliation.
   *
   * @param eachInterval runs once in each interval, before any reconciliation
   */
  public ReconcileSchedule(Database database, ChangeFollower follower, Runnable eachInterval) {
    this.database = database;
    this.follower = follower;
    this.eachInterval = eachInterval;
    writesReconciled = database.session(ReconcileSchedule::writes);
  }

  /** How often to {@link #tick}. */
  public static Duration pause(Duration interval) {
    return Duration.ofMillis(Math.max(1, interval.toMillis() / TICKS_PER_INTERVAL));
  }

  public void tick() {
    if (++ticks % TICKS_PER_INTERVAL == 0) {
      eachInterval.run();
    }
    long intervals = (ticks - reconciledAt) / TICKS_PER_INTERVAL;
    if (intervals == 0) {
      return;
    }
    // Read first, so that a write during the reconciliation leads to another.
    List<TextRow> writes =
        ChangeRead.isLarge(follower.image())
            ? database.session(ReconcileSchedule::writes)
            : List.of();
    if (writes.size() < MirroredTable.DIRECTORY.size()
        || !writes.equals(writesReconciled)
        || intervals >= MOST_INTERVALS_SKIPPED) {
      reconciledAt = ticks;
      writesReconciled = List.of();
      follower.reconcileChanged();
      writesReconciled = writes;
    }
  }

  private static List<TextRow> writes(Session session) {
    String tables =
        MirroredTable.DIRECTORY.stream()
            .map(MirroredTable::sqlName)
            .collect(Collectors.joining(",", "{", "}"));
    return session.engine().product() == Dialect.POSTGRESQL
        ? session.list(WRITES, List.of(tables))
        : List.of();
  }
}
