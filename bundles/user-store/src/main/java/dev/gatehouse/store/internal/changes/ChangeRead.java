package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.changes.ChangeMapper.Counter;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One look at the database: the announced changes and their rows, all as of the same moment. */
final class ChangeRead {
  /** From this many users on, reading all of them is worth avoiding. */
  private static final int LARGE = 10_000;

  private final Session snapshot;
  private final ImagePosition from;
  private final LogHead head;
  private final boolean historyBroken;
  private final TriggerInbox inbox;
  private final IdsByTopic announced;
  private final IdsByTopic unannounced = new IdsByTopic();

  private final Runnable onBulk;
  private MemoryImage image;
  private boolean bulk;
  private boolean allUsers;

  private @Nullable MissingEntryScan review;

  /**
   * Reads what was announced since the position.
   *
   * @param slow told the newest row of the inbox once it is clear that this will take long
   */
  ChangeRead(Session snapshot, ImagePosition from, LogHead head, LongConsumer slow) {
    this.snapshot = snapshot;
    this.from = from;
    this.head = head;
    image = from.image();
    ChangeMapper log = snapshot.mapper(ChangeMapper.class);
    boolean purged = from.cursor() < log.value(Counter.PURGED);
    historyBroken =
        from.cursor() >= 0
            && (!from.server().equals(head.server()) || (!purged && !holdsOurBatches(log)));
    long newestRow = head.inboxEmpty() ? 0 : log.newestInInbox();
    onBulk = () -> slow.accept(newestRow);
    inbox = new TriggerInbox(snapshot, from.seen(), onBulk);
    announced =
        purged || historyBroken || !inbox.unknownTopics().isEmpty()
            ? IdsByTopic.everything()
            : new ChangeLog(snapshot).since(from.cursor(), from.ahead().keySet());
    announced.addAll(inbox.fresh());
  }

  static boolean isLarge(MemoryImage image) {
    return image.directory().accounts().size() >= LARGE;
  }

  /** After a failover or a restore, the log can be shorter, or have reused the numbers. */
  private boolean holdsOurBatches(ChangeMapper log) {
    return from.cursor() <= head.batch()
        && Objects.equals(from.receipt(), log.receipt(from.cursor()))
        && from.ahead().entrySet().stream()
            .allMatch(batch -> batch.getValue().equals(log.receipt(batch.getKey())));
  }

  /** Reads the announced entries, and these further ones. */
  void load(IdsByTopic further, GracePeriod grace) {
    IdsByTopic wanted = new IdsByTopic();
    wanted.addAll(announced);
    wanted.addAll(from.due());
    (truncatedUnannounced() ? Topic.DIRECTORY : List.<Topic>of())
        .forEach(topic -> wanted.add(topic, null));
    wanted.addAll(further);
    allUsers = wanted.isWhole(Topic.USER);
    bulk = inbox.isBulk() || wanted.size() >= LARGE || (wanted.isAnyWhole() && isLarge(image));
    if (bulk) {
      onBulk.run();
    }
    if (bulk || wanted.isAnyWhole()) {
      snapshot.bePatient();
    }
    if (Topic.DIRECTORY.stream().anyMatch(wanted::touches)) {
      TruncateGuard.hold(snapshot);
    }
    MissingEntryScan holders =
        new MissingEntryScan(snapshot, grace, inbox, from.image(), wanted, head.now());
    image = new ImageLoader(snapshot, from.image(), holders, this::note).load(wanted);
    holders.conclude(snapshot, image);
    review = holders;
  }

  /** MariaDB's TRUNCATE fires no trigger, but shows when an entry that we hold is inserted. */
  private boolean truncatedUnannounced() {
    for (Topic topic : Topic.HOLDERS) {
      for (String id : inbox.inserted().of(topic)) {
        if (!inbox.isTruncated(topic)
            && !inbox.deleted().covers(topic, id)
            && !from.inserted().covers(topic, id)
            && ImageLoader.holds(from.image(), topic, id)) {
          return true;
        }
      }
    }
    return false;
  }

  private void note(Topic topic, String id) {

    if (!announced.covers(topic, id) && !from.due().covers(topic, id)) {
      // Whole topics cannot show half of a transaction that commits before they are read.
      unannounced.addOrWiden(topic, topic == Topic.USER && isLarge(from.image()) ? id : null);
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
        inbox.inserted(),
        inbox.seen());
  }

  boolean isBulk() {
    return bulk;
  }

  boolean hasReadAllUsers() {
    return allUsers;
  }

  TriggerInbox inbox() {
    return inbox;
  }

  IdsByTopic announced() {
    return announced;
  }

  /** Where the tables differed from memory without anyone having said so. */
  IdsByTopic unannounced() {
    return unannounced;
  }

  /** Whether the database is no longer the continuation of what memory was read from. */
  boolean historyBroken() {
    return historyBroken;
  }

  MissingEntryScan review() {
    return Objects.requireNonNull(review);
  }
}
