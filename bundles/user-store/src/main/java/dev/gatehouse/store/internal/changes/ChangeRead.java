package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.changes.ChangeMapper.Counter;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.Image;
import dev.gatehouse.store.internal.rows.Ids;
import dev.gatehouse.store.internal.rows.Loader;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One look at the database: the announced changes and their rows, all as of the same moment. */
final class ChangeRead {
  private final Session snapshot;
  private final ImagePosition from;
  private final LogHead head;
  private final boolean historyBroken;
  private final Inbox inbox;
  private final Ids announced;
  private final Ids unannounced = new Ids();

  private Image image;

  private @Nullable HolderReview review;

  /** Reads what was announced since the position. */
  ChangeRead(Session snapshot, ImagePosition from, LogHead head) {
    this.snapshot = snapshot;
    this.from = from;
    this.head = head;
    image = from.image();
    ChangeMapper log = snapshot.mapper(ChangeMapper.class);
    boolean purged = from.cursor() < log.value(Counter.PURGED);
    historyBroken =
        from.cursor() >= 0
            && (!from.server().equals(head.server()) || (!purged && !holdsOurBatches(log)));
    inbox = new Inbox(snapshot);
    announced =
        purged || historyBroken || !inbox.unknownTopics().isEmpty()
            ? Ids.everything()
            : new ChangeLog(snapshot).since(from.cursor(), from.ahead().keySet());
    announced.addAll(inbox.changes());
  }

  /** After a failover or a restore, the log can be shorter, or have reused the numbers. */
  private boolean holdsOurBatches(ChangeMapper log) {
    return from.cursor() <= head.batch()
        && Objects.equals(from.receipt(), log.receipt(from.cursor()))
        && from.ahead().entrySet().stream()
            .allMatch(batch -> batch.getValue().equals(log.receipt(batch.getKey())));
  }

  /** Reads the announced entries, and all entries of these further topics. */
  void load(Collection<Topic> topics, GracePeriod grace) {
    Ids wanted = new Ids();
    wanted.addAll(announced);
    wanted.addAll(from.due());
    (truncatedUnannounced() ? Topic.DIRECTORY : List.<Topic>of())
        .forEach(topic -> wanted.add(topic, null));
    topics.forEach(topic -> wanted.add(topic, null));
    if (Stream.of(Topic.values()).anyMatch(wanted::isWhole)) {
      snapshot.bePatient();
    }
    if (Topic.DIRECTORY.stream().anyMatch(wanted::touches)) {
      guardAgainstTruncate();
    }
    HolderReview holders =
        new HolderReview(snapshot, grace, inbox, from.image(), wanted, head.now());
    image = new Loader(snapshot, from.image(), holders, this::note).load(wanted);
    holders.conclude(snapshot, image);
    review = holders;
  }

  /** MariaDB's TRUNCATE fires no trigger, but shows when an entry that we hold is inserted. */
  private boolean truncatedUnannounced() {
    for (Topic topic : Topic.HOLDERS) {
      for (String id : inbox.inserted().of(topic)) {
        if (!inbox.changes().isWhole(topic)
            && !inbox.deleted().covers(topic, id)
            && !from.inserted().covers(topic, id)
            && Loader.holds(from.image(), topic, id)) {
          return true;
        }
      }
    }
    return false;
  }

  private void note(Topic topic, String id) {

    if (!announced.covers(topic, id) && !from.due().covers(topic, id)) {
      unannounced.add(topic, null);
    }
  }

  /**
   * PostgreSQL's TRUNCATE ignores snapshots: to an older one, a table that was truncated and
   * reloaded looks empty. Nor may we wait for its lock while holding others, or the job could be
   * picked as the victim of a deadlock.
   */
  private void guardAgainstTruncate() {
    if (snapshot.engine().product() != Dialect.POSTGRESQL) {
      return;
    }
    List<String> tables = MirroredTable.DIRECTORY.stream().map(MirroredTable::sqlName).toList();
    snapshot.update(
        "LOCK TABLE " + String.join(", ", tables) + " IN ACCESS SHARE MODE NOWAIT", List.of());
    String replaced =
        "SELECT relname FROM pg_class WHERE oid = ANY (?::regclass[])"
            + " AND relfilenode <> pg_relation_filenode(oid)";
    if (!snapshot.list(replaced, List.of("{" + String.join(",", tables) + "}")).isEmpty()) {
      throw DatabaseException.busy();
    }
  }

  /** Where this leads. Entries with a review to store stay due until some node has stored it. */
  ImagePosition position() {
    return new ImagePosition(
        image,
        head.batch(),
        head.receipt(),
        head.server(),
        Map.of(),
        review().affected(),
        inbox.inserted());
  }

  Inbox inbox() {
    return inbox;
  }

  Ids announced() {
    return announced;
  }

  /** The topics in which the tables differed from memory without anyone having said so. */
  Ids unannounced() {
    return unannounced;
  }

  /** Whether the database is no longer the continuation of what memory was read from. */
  boolean historyBroken() {
    return historyBroken;
  }

  HolderReview review() {
    return Objects.requireNonNull(review);
  }
}
