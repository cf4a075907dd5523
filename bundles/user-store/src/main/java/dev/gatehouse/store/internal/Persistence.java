package dev.gatehouse.store.internal;

import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Drivers;
import dev.gatehouse.store.EventLog;
import dev.gatehouse.store.FlowRecords;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.internal.changes.ChangeFollower;
import dev.gatehouse.store.internal.changes.GracePeriod;
import dev.gatehouse.store.internal.changes.ReconcileSchedule;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseSettings;
import dev.gatehouse.store.internal.db.DriverFolder;
import dev.gatehouse.store.internal.db.StoreSettings;
import dev.gatehouse.store.internal.history.ChangeRecorder;
import dev.gatehouse.store.internal.history.OutsideChangeFinder;
import dev.gatehouse.store.internal.history.StoredEvents;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.internal.schema.Migrations;
import dev.gatehouse.store.internal.schema.Triggers;
import dev.gatehouse.store.internal.state.StateWatchers;
import dev.gatehouse.store.internal.state.StoredAudit;
import dev.gatehouse.store.internal.state.StoredFlows;
import dev.gatehouse.store.internal.state.StoredState;
import dev.gatehouse.store.internal.state.StoredTokens;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** Opens the database, loads it into memory and keeps it there. It needs no OSGi framework. */
public final class Persistence implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);

  private final StoreThreads background = new StoreThreads();
  private final DriverFolder drivers;
  private final Database database;
  private final ChangeFollower follower;
  private final StateWatchers watches = new StateWatchers(background.thread("watch"));
  private final Executor relayThread = background.thread("relay");
  private final StoredTokens tokens;
  private final StoredState state;
  private final StoredAudit audit;
  private final StoredEvents events;
  private final StalenessGuard trust;
  private final Housekeeping housekeeping;
  private final Store store;
  private boolean pollFailed;

  public Persistence(Host host, Metrics metrics) {
    Settings settings = host.settings();
    Duration trustFor = settings.get(StoreSettings.TRUST_MEMORY);
    Duration reconcileEvery = settings.get(StoreSettings.RECONCILE_INTERVAL);
    Duration writeWait = settings.get(StoreSettings.WRITE_WAIT);
    Duration retention = settings.get(StoreSettings.AUDIT_RETENTION);
    if (trustFor.toSeconds() < 1) {
      throw StoreSettings.TRUST_MEMORY.refusal("must be at least 1s");
    }
    Triggers triggers = new Triggers(settings.get(StoreSettings.TRIGGERS));
    drivers = new DriverFolder(host.home().resolve("drivers"));
    DatabaseSettings server = DatabaseSettings.of(host);
    database =
        new Database(
            server,
            drivers,
            (connection, engine) -> {
              new Migrations(connection, engine).run();
              triggers.install(connection, engine);
            });
    tokens = new StoredTokens(database, this::image);
    audit = new StoredAudit(database, host.nodeId(), StoredEvents::addIfLogin, this::image);
    state = new StoredState(database, watches, audit);
    Duration graceFor = settings.get(StoreSettings.GRACE_PERIOD);
    GracePeriod grace = new GracePeriod(database, audit, graceFor);
    follower = new ChangeFollower(database, triggers::present, grace);
    trust = new StalenessGuard(database, follower, trustFor);
    housekeeping = new Housekeeping(database, tokens, audit, state, retention);
    WriterHeartbeat heartbeat = new WriterHeartbeat();
    if (!database.embedded()) {
      background.repeat("heartbeat", server.timeout(), heartbeat::beat);
    }
    ChangeRecorder recorder =
        new ChangeRecorder(audit, settings.get(StoreSettings.AUDIT_OUTSIDE_SQL));
    SerialWriter writer =
        new SerialWriter(database, follower, recorder, grace, heartbeat, writeWait);
    store = new MirroredStore(database, follower, writer, trust, triggers, grace);
    events =
        new StoredEvents(
            database,
            writer::betweenWrites,
            follower::look,
            host.nodeId(),
            settings.get(StoreSettings.LISTENERS_RETENTION));
    follower.subscribe(tokens::evict);
    follower.subscribe(watches::wake);
    Runnable reconcile =
        () -> {
          triggers.verify(database);
          follower.reconcile(Topic.DIRECTORY);
        };
    ReplacedTableDetector tables;
    ReconcileSchedule schedule;
    long loadBegan = System.nanoTime();
    try {
      new SetupReport(database, triggers).log();
      tables = new ReplacedTableDetector(database, follower, reconcile);
      schedule = new ReconcileSchedule(database, follower, () -> triggers.verify(database));
      writer.start();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    database.report(metrics);
    metrics.gauge(
        "gatehouse_db_staleness_seconds",
        "How long ago memory was last known to agree with the database.",
        () -> follower.age().toMillis() / 1000.0);
    background.repeat("poll", POLL, this::poll);
    background.repeat("tables", Duration.ofSeconds(1), tables::look);
    background.repeat("grace", grace.reviewInterval(), () -> follower.readAgain(grace.overdue()));
    // Both go through all users, which would take the processors from the rest of the start.
    Duration afterStart = Duration.ofNanos(System.nanoTime() - loadBegan).plusMillis(250);
    background.repeat(
        "history",
        afterStart,
        OutsideChangeFinder.INTERVAL,
        new OutsideChangeFinder(database, follower::image, writer::recordOutside)::look);
    background.repeat(
        "upkeep", afterStart, Duration.ofSeconds(1), () -> follower.image().prepareSearch());
    background.repeat("upkeep", Duration.ofMinutes(1), () -> events.purge(Instant.now()));
    background.repeat("upkeep", Duration.ofMinutes(1), housekeeping::runIfDue);
    if (database.embedded()) {
      background.repeat("file", POLL, database::maintainFile);
    } else {
      background.repeat("trust", POLL, trust::review);
      background.repeat("revocations", POLL, follower::passBulkChange);
      background.repeat("reconcile", ReconcileSchedule.pause(reconcileEvery), schedule::tick);
    }
  }

  private Snapshot image() {
    return follower.image();
  }

  private void poll() {
    boolean afterOutage = pollFailed;
    pollFailed = true;
    follower.poll(relayThread);
    pollFailed = false;
    if (afterOutage) {
      watches.wakeAll();
    }
  }

  public Store store() {
    return store;
  }

  public TokenStore tokens() {
    return tokens;
  }

  public FlowRecords flows() {
    return new StoredFlows(database);
  }

  public SharedState state() {
    return state;
  }

  public AuditLog audit() {
    return audit;
  }

  public EventLog events() {
    return events;
  }

  public Drivers drivers() {
    return drivers;
  }

  public HealthCheck health() {
    return trust;
  }

  /** Deletes what is out of date at this time. */
  public void purge(Instant now) {
    housekeeping.purge(now);
    events.purge(now);
  }

  @Override
  public void close() {
    background.close();
    database.close();
    drivers.close();
  }
}
