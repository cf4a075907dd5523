package dev.gatehouse.store.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.db.Database;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides whether memory may still answer, and says so to the readiness probe. */
final class StalenessGuard implements HealthCheck {
  private final Database database;
  private final ChangeFollower follower;
  private final Duration limit;

  /** Set by a timer, so that a check does not pay for reading the clock. */
  private volatile boolean expired;

  StalenessGuard(Database database, ChangeFollower follower, Duration limit) {
    this.database = database;
    this.follower = follower;
    this.limit = limit;
  }

  void review() {
    // Nobody else can change the embedded database, so memory cannot fall behind it.
    expired = !database.embedded() && follower.age().compareTo(limit) > 0;
  }

  void require() {
    String schema = follower.schemaProblem();
    if (schema != null) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, schema + "; ask another node");
    }
    if (lost()) {
      throw new GatehouseException(
          ErrorCode.UNAVAILABLE,
          "The database has been unreadable for too long to answer from memory; try later");
    }
  }

  private boolean lost() {
    return expired && follower.age().compareTo(limit) > 0;
  }

  @Override
  public @Nullable String problem() {
    String schema = follower.schemaProblem();
    if (schema != null) {
      return schema + "; checks are denied";
    }
    String trouble = database.trouble();
    if (lost()) {
      return (trouble == null ? "" : trouble + ". ")
          + "The database has been unreadable for too long; checks are denied";
    }
    return trouble == null
        ? null
        : trouble + "; writes are refused, and checks are answered from memory";
  }
}
