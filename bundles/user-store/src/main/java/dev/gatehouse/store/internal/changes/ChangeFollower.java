package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.Store;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds this node's image and moves it forward. Reading takes no lock in the database, so a
 * revocation is obeyed while a long write is still going on.
 */
public final class ChangeFollower {
  private static final Logger LOG = LoggerFactory.getLogger(ChangeFollower.class);

  /** Enough to read, to store the review and to read that, even after losing one race. */
  private static final int ROUNDS = 4;

  /** How long a poll waits for a large commit to leave the inbox. */
  private static final int BULK_RELAY_SECONDS = 10;

  /** How often everything is read again after a break, since a restore arrives table by table. */
  private static final int RELOADS = 3;

  private final Database database;
  private final GracePeriod grace;
  private final AtomicInteger reloadsLeft = new AtomicInteger();
  private final BooleanSupplier triggersPresent;
  private final InboxRelay relay;
  private final Reconciler reconciler;
  private final RevocationFastPath lane;
  private final List<Store.Listener> listeners = new CopyOnWriteArrayList<>();
  private final List<Consumer<IdsByTopic>> subscribers = new CopyOnWriteArrayList<>();
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicReference<@Nullable ChangeRead> unrelayed = new AtomicReference<>();
  private final AtomicReference<@Nullable Predicate<Session>> tablesBack = new AtomicReference<>();
  private volatile ImagePosition position = ImagePosition.unread(MemoryImage.empty());
  private volatile @Nullable String schemaProblem;
  private volatile long confirmed = System.nanoTime();

  /** Starts with an empty image. */
  public ChangeFollower(Database database, BooleanSupplier triggersPresent, GracePeriod grace) {
    relay = new InboxRelay(database);
    reconciler = new Reconciler(grace);
    lane = new RevocationFastPath(database, position.image(), this::tell);
    this.grace = grace;
    this.database = database;
    this.triggersPresent = triggersPresent;
  }

  /** The tables as they were at one moment. */
  public MemoryImage image() {
    return position.image();
  }

  /** The image for checks. While a large commit is being read, later changes limit it. */
  public MemoryImage served() {
    return lane.served();
  }

  /** Finds those revocations. Call it often, from a thread of its own. */
  public void passBulkChange() {
    lane.look();
  }

  /** How long ago memory was last known to agree with the database. */
  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - confirmed);
  }

  /** Why memory must not answer at all: the schema is not this program's. Null if it is. */
  public @Nullable String schemaProblem() {
    return schemaProblem;
  }

  public void listen(Store.Listener listener) {
    listeners.add(listener);
  }

  /** Adds one who hears what was announced, at least once, before the image shows it. */
  public void subscribe(Consumer<IdsByTopic> subscriber) {
    subscribers.add(subscriber);
  }

  /** Takes over all that is committed, and sees to it that the review of it is stored. */
  public void catchUp() {
    for (int round = 0; round < ROUNDS; round++) {
      ChangeRead reading = advance(false);
      if (reading == null || relay(reading)) {
        return;
      }
    }
  }

  /** Takes over all that is committed. Callers who come together share one reading. */
  public void look() {
    advance(true);
  }

  /** As {@link #look}, and has the inbox emptied on another thread, since that can meet a lock. */
  public void poll(Executor relayThread) {
    ChangeRead reading = advance(false);
    if (reading != null && unrelayed.getAndSet(reading) == null) {
      CompletableFuture<Boolean> over = new CompletableFuture<>();
      relayThread.execute(
          () -> {
            try {
              relay(Objects.requireNonNull(unrelayed.getAndSet(null)));
            } finally {
              over.complete(true);
            }
          });
      if (reading.inbox().isBulk()) {
        // The next poll would read all these announcements again.
        over.completeOnTimeout(false, BULK_RELAY_SECONDS, TimeUnit.SECONDS).join();
      }
    }
  }

  /** Reads whole tables, and has every node take over what changed in them unannounced. */
  public void reconcile(Collection<Topic> topics) {
    ImagePosition from = position;
    announce(
        database.snapshot(
            session -> {
              ChangeRead whole = new ChangeRead(session, from, head(session), row -> {});
              whole.load(IdsByTopic.whole(topics), grace);
              return whole;
            }));
  }

  /** The same for the eight tables, leaving out users who are known to be unchanged. */
  void reconcileChanged() {
    // Otherwise a large commit that is being read would be read twice at once.
    look();
    ImagePosition from = position;
    announce(
        database.snapshot(
            session ->
                reconciler.compare(
                    from.image(),
                    session,
                    () -> new ChangeRead(session, from, head(session), row -> {}))));
  }

  /** A reconciliation runs beside the polls and publishes nothing, so it cannot hold them up. */
  private void announce(ChangeRead reading) {
    IdsByTopic differences = reading.unannounced();
    if (!differences.isEmpty()) {
      database.write(session -> new ChangeLog(session).append(differences));
    }
    readAgain(reading.review().affected());
    catchUp();
  }

  /** Has the next reading include these entries. */
  public void readAgain(IdsByTopic entries) {
    if (!entries.isEmpty()) {
      move(now -> now.withDue(entries));
    }
  }

  /** Notes that the tables were replaced. Until {@link #settled}, no review is stored. */
  public void unsettle() {
    reloadsLeft.set(RELOADS);
  }

  /** Has the database count as away, as during a restore, until the test passes. */
  public void awaitTables(Predicate<Session> back) {
    tablesBack.set(back);
  }

  public boolean settled() {
    return reloadsLeft.get() == 0;
  }

  /** Reads everything again, which brings the node one step nearer to being settled. */
  public void reload() {
    move(now -> ImagePosition.unread(now.image()));
    advance(false);
    reloadsLeft.updateAndGet(left -> Math.max(0, left - 1));
  }

  /**
   * Commits a write of this node and shows it.
   *
   * @param commit appends the write's batch, commits, and returns the batch's receipt
   */
  public void publish(
      MemoryImage before,
      MemoryImage after,
      IdsByTopic changes,
      Supplier<ChangeLog.Receipt> commit) {
    lock.lock();
    try {
      ChangeLog.Receipt receipt = commit.get();
      tell(changes);
      if (position.image() == before && receipt.batch() > position.cursor() && !lane.isBusy()) {
        show(position.with(after, receipt));
      } else {
        // Outside changes arrived during the write. Only the tables know how the two combine.
        advance(false);
      }
    } finally {
      lock.unlock();
    }
  }

  private @Nullable ChangeRead advance(boolean share) {
    long asked = System.nanoTime();
    LogHead head = database.probe(this::head);
    if (position.isAt(head) && schemaProblem == null) {
      confirmed = asked;
      lane.confirm(asked, true);
      return null;
    }
    lock.lock();
    try {
      if (share && confirmed - asked > 0) {
        return null;
      }
      long began = System.nanoTime();
      boolean first = position.cursor() < 0 && image().directory().accounts().isEmpty();
      ChangeRead reading =
          first && database.engine().knownServer()
              ? reconciler.readFirst(database, this::read)
              : database.snapshot(this::read);
      show(reading.position());
      confirmed = began;
      lane.confirm(began, !reading.isBulk());
      schemaProblem = null;
      return reading;
    } finally {
      lock.unlock();
    }
  }

  private LogHead head(Session session) {
    LogHead head = LogHead.read(session);
    String problem = head.schemaProblem();
    if (problem != null) {
      schemaProblem = problem;
      throw DatabaseException.unusable(problem, null);
    }
    Predicate<Session> back = tablesBack.get();
    if (back != null) {
      if (!back.test(session)) {
        throw DatabaseException.incomplete(null);
      }
      tablesBack.compareAndSet(back, null);
    }
    return head;
  }

  private ChangeRead read(Session snapshot) {
    ImagePosition from = schemaProblem == null ? position : ImagePosition.unread(position.image());
    ChangeRead reading =
        new ChangeRead(snapshot, from, head(snapshot), row -> lane.open(from.cursor(), row));
    if (reading.historyBroken()) {
      LOG.warn(
          "The database has failed over, restarted or been restored; reading everything again");
      unsettle();
    }
    tell(reading.announced());
    // Without triggers, single entries could show half of an outside transaction.
    boolean whole =
        !triggersPresent.getAsBoolean()
            && Topic.DIRECTORY.stream().anyMatch(reading.announced()::touches);
    reading.load(IdsByTopic.whole(whole ? Topic.DIRECTORY : List.of()), grace);
    if (reading.hasReadAllUsers()) {
      reconciler.forget();
    }
    return reading;
  }

  /** Returns false if there is more to read. */
  private boolean relay(ChangeRead reading) {
    // Half of a restore can look like entries that were removed, or replaced by others.
    if (!settled() && !reading.review().affected().isEmpty()) {
      return true;
    }
    return relay.run(reading, receipt -> move(now -> now.with(now.image(), receipt)));
  }

  /** Changes the position, but not its image. */
  private void move(UnaryOperator<ImagePosition> step) {
    lock.lock();
    try {
      position = step.apply(position);
    } finally {
      lock.unlock();
    }
  }

  private void tell(IdsByTopic changes) {
    subscribers.forEach(subscriber -> subscriber.accept(changes));
  }

  private void show(ImagePosition next) {
    MemoryImage before = position.image();
    position = next;
    lane.show(next.image());
    if (next.image() == before || listeners.isEmpty()) {
      return;
    }
    Set<String> userIds = new HashSet<>();
    before.compareUsers(
        next.image(),
        id -> {
          if (!Objects.equals(
              before.directory().account(id), next.image().directory().account(id))) {
            userIds.add(id);
          }
        });
    for (Store.Listener listener : listeners) {
      try {
        listener.changed(before, next.image(), Collections.unmodifiableSet(userIds));
      } catch (RuntimeException e) {
        LOG.error("A listener of the store failed", e);
      }
    }
  }
}
