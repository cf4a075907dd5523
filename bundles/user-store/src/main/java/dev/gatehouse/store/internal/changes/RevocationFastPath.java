package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Lets small changes pass a large commit that is still being read. It holds the image that answers
 * checks: the follower's own, limited by the {@link Revocations} that the follower has yet to
 * reach. Writers and the audit log never see that one. Times are those of {@link System#nanoTime}.
 */
final class RevocationFastPath {
  /** The most rows in the inbox, or in a batch, that make a small change. */
  private static final int SMALL = 1000;

  /** Past this many ids, what follows the large commit is one itself. */
  private static final int MOST_IDS = 10_000;

  private static final String SMALL_BATCHES =
      """
      SELECT c_topic, c_id FROM gh_change WHERE c_batch > ? AND c_batch NOT IN
        (SELECT c_batch FROM gh_change WHERE c_batch > ? AND (c_id IS NULL OR c_position > ?))""";

  /**
   * Where a large commit was met.
   *
   * @param cursor the last batch that memory held
   * @param newestRow of the inbox, when the last large commit was found there
   */
  private record Bulk(long cursor, long newestRow) {}

  private final Database database;
  private final Consumer<IdsByTopic> subscribers;
  private volatile MemoryImage served;
  private volatile @Nullable Bulk bulk;
  private MemoryImage exact;
  private long confirmed = System.nanoTime();
  private @Nullable Revocations revocations;
  private long revocationsRead;
  private boolean looking;

  RevocationFastPath(Database database, MemoryImage image, Consumer<IdsByTopic> subscribers) {
    this.database = database;
    this.subscribers = subscribers;
    exact = image;
    served = image;
  }

  MemoryImage served() {
    return served;
  }

  /** Notes that the follower is reading a large commit. */
  synchronized void open(long cursor, long newestRow) {
    Bulk known = bulk;
    bulk = new Bulk(cursor, known == null ? newestRow : known.newestRow());
  }

  /** Whether the served image may lack what the follower's has, now or in a moment. */
  synchronized boolean isBusy() {
    return looking || revocations != null;
  }

  /** Takes the follower's next image. */
  synchronized void show(MemoryImage image) {
    exact = image;
    served = revocations == null ? image : revocations.takeFrom(image);
  }

  /**
   * Notes that the follower's image holds all that was committed before this time.
   *
   * @param calm whether it got there without a large commit
   */
  synchronized void confirm(long time, boolean calm) {
    if (time - confirmed > 0) {
      confirmed = time;
    }
    if (revocations != null && time - revocationsRead > 0) {
      revocations = null;
      served = exact;
    }
    if (calm) {
      bulk = null;
    }
  }

  /** Reads the small changes behind a large commit, if there is one. For one thread. */
  void look() {
    Bulk ahead = bulk;
    if (ahead == null || database.away()) {
      return;
    }
    IdsByTopic ids = new IdsByTopic();
    IdsByTopic deleted = new IdsByTopic();
    synchronized (this) {
      looking = true;
      if (revocations != null) {
        // Another node may have merged their announcements with the bulk's since.
        ids.addAll(revocations.ids());
        deleted.addAll(revocations.deleted());
      }
    }
    long began = System.nanoTime();
    Revocations found = null;
    try {
      found = database.snapshot(snapshot -> read(snapshot, ahead, ids, deleted));
    } finally {
      adopt(found, began);
    }
  }

  private synchronized void adopt(@Nullable Revocations found, long began) {
    looking = false;
    if (found != null && began - confirmed > 0) {
      revocations = found;
      revocationsRead = System.nanoTime();
      show(exact);
    }
  }

  private @Nullable Revocations read(
      Session snapshot, Bulk ahead, IdsByTopic ids, IdsByTopic deleted) {
    for (TextRow row : newestInInbox(snapshot, ahead)) {
      add(ids, row);
      if (row.text(2).equals("DELETE")) {
        add(deleted, row);
      }
    }
    if (ahead.cursor() >= 0) {
      snapshot.query(
          SMALL_BATCHES, List.of(ahead.cursor(), ahead.cursor(), SMALL), row -> add(ids, row));
    }
    if (ids.isEmpty()) {
      return null;
    }
    subscribers.accept(ids);
    TruncateGuard.hold(snapshot);
    ImageLoader loader =
        new ImageLoader(
            snapshot, MemoryImage.empty(), ImageLoader.RowFilter.NONE, (topic, id) -> {});
    return new Revocations(ids, deleted, loader.load(ids));
  }

  /**
   * The newest announcements without those of large commits, of which checks must see all or none.
   * Rows that turn up together in great number count as one commit, unless PostgreSQL shows that
   * one transaction wrote most of them. It cannot if that has a savepoint for each row.
   */
  private List<TextRow> newestInInbox(Session snapshot, Bulk ahead) {
    String author = snapshot.engine().product() == Dialect.POSTGRESQL ? "xmin::text" : "''";
    List<TextRow> rows =
        snapshot.list(
            ("SELECT c_topic, c_id, c_event, c_seq, " + author + " FROM gh_inbox")
                + (" ORDER BY c_seq DESC" + snapshot.engine().dialect().firstRows(2 * SMALL + 1)),
            List.of());
    if (rows.size() <= SMALL) {
      return rows;
    }
    long passed =
        rows.get(SMALL).number(3) > ahead.newestRow() ? rows.get(0).number(3) : ahead.newestRow();
    pass(passed);
    Map<String, Long> counts =
        rows.stream().collect(Collectors.groupingBy(row -> row.text(4), Collectors.counting()));
    boolean oneWroteMost = Collections.max(counts.values()) > SMALL;
    return rows.stream()
        .filter(
            row ->
                row.number(3) > passed
                    || (oneWroteMost && counts.getOrDefault(row.text(4), 0L) <= SMALL))
        .toList();
  }

  /** Notes that large commits reach up to this row, so that small changes can follow each. */
  private synchronized void pass(long row) {
    Bulk known = bulk;
    if (known != null && row > known.newestRow()) {
      bulk = new Bulk(known.cursor(), row);
    }
  }

  private static void add(IdsByTopic ids, TextRow announcement) {
    Topic topic = Topic.named(announcement.text(0));
    String id = announcement.get(1);
    if (topic != null && id != null && ids.size() < MOST_IDS) {
      ids.add(topic, id);
    }
  }
}
