package dev.gatehouse.store.internal;

import dev.gatehouse.store.DatedProfile;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.changes.GracePeriod;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.history.TokenWatermarks;
import dev.gatehouse.store.internal.rows.RowChecker;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.internal.schema.Triggers;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store as other bundles see it. */
final class MirroredStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(MirroredStore.class);

  private final Database database;
  private final ChangeFollower follower;
  private final SerialWriter writer;
  private final StalenessGuard trust;
  private final Triggers triggers;
  private final GracePeriod grace;

  MirroredStore(
      Database database,
      ChangeFollower follower,
      SerialWriter writer,
      StalenessGuard trust,
      Triggers triggers,
      GracePeriod grace) {
    this.database = database;
    this.follower = follower;
    this.writer = writer;
    this.trust = trust;
    this.triggers = triggers;
    this.grace = grace;
  }

  @Override
  public Snapshot snapshot() {
    trust.require();
    return follower.served();
  }

  @Override
  public <T> T write(Function<Transaction, T> work) {
    return writer.write(work);
  }

  @Override
  public void catchUp() {
    if (!database.embedded() && !database.away()) {
      try {
        follower.look();
      } catch (DatabaseException e) {
        LOG.debug("Could not catch up; the next poll will: {}", e.getMessage());
      }
    }
  }

  @Override
  public void note(DatedProfile profile) {
    TokenWatermarks.note(database, profile);
    follower.look();
  }

  @Override
  public void refresh() {
    triggers.verify(database);
    follower.reconcile(EnumSet.range(Topic.GROUP, Topic.RESOURCE));
  }

  @Override
  public boolean backup(Path zip) {
    if (database.embedded()) {
      database.session(
          session -> session.update("BACKUP TO ?", List.of(zip.toAbsolutePath().toString())));
    }
    return database.embedded();
  }

  @Override
  public List<Finding> inspect() {
    List<Finding> findings = database.snapshot(session -> new RowChecker(session).examine());
    catchUp();
    findings.addAll(database.snapshot(session -> grace.findings(session, follower.image())));
    findings.addAll(new SetupReport(database, triggers).findings());
    return List.copyOf(findings);
  }

  @Override
  public void listen(Listener listener) {
    follower.listen(listener);
  }
}
