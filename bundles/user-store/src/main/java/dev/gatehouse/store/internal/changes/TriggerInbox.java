package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.changes.ChangeMapper.Counter;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The announcements that one snapshot sees in {@code gh_inbox}. Their numbers commit out of order,
 * so no cursor could follow them. Instead a node moves exactly the rows it saw into the change log,
 * and a row that commits later, however much later, is simply still there to be seen.
 */
final class TriggerInbox {
  /** Rows with consecutive numbers. */
  record Run(long first, long last) {}

  /** The rows that a snapshot saw. It names the same rows until the inbox is next emptied. */
  record Seen(long relays, List<Run> runs) {
    static final Seen NONE = new Seen(-1, List.of());
  }

  /** From this many rows on, the inbox holds a large commit. */
  private static final int BULK_ROWS = 10_000;

  private static final int SHORTEST_RANGE = 50;

  private final IdsByTopic changes = new IdsByTopic();
  private final IdsByTopic fresh = new IdsByTopic();
  private final Set<String> unknownTopics = new TreeSet<>();
  private final IdsByTopic deleted = new IdsByTopic();
  private final IdsByTopic reborn = new IdsByTopic();
  private final IdsByTopic inserted = new IdsByTopic();
  private final IdsByTopic arrived = new IdsByTopic();
  private final Map<Topic, Set<String>> truncatedBy = new EnumMap<>(Topic.class);
  private final boolean knowsTransactions;
  private final Map<Topic, Map<String, String>> deletedBy = new EnumMap<>(Topic.class);
  private final List<Run> runs = new ArrayList<>();
  private final long relays;

  private final List<Run> earlier;
  private final Runnable onBulk;
  private int passedRuns;
  private int rows;

  /** Reads the rows, and tells as soon as they turn out to be many. */
  TriggerInbox(Session snapshot, Seen before, Runnable onBulk) {
    this.onBulk = onBulk;
    // MySQL's triggers can name only the connection.
    knowsTransactions = snapshot.engine().product() != Dialect.MYSQL;
    relays = snapshot.mapper(ChangeMapper.class).value(Counter.RELAY);
    earlier = before.relays() == relays ? before.runs() : List.of();
    snapshot.query(
        "SELECT c_seq, c_topic, c_id, c_event, c_transaction FROM gh_inbox ORDER BY c_seq",
        List.of(),
        this::add);
  }

  private void add(TextRow row) {
    if (++rows == BULK_ROWS) {
      onBulk.run();
    }
    long number = row.number(0);
    int last = runs.size() - 1;
    if (last >= 0 && runs.get(last).last() == number - 1) {
      runs.set(last, new Run(runs.get(last).first(), number));
    } else {
      runs.add(new Run(number, number));
    }
    Topic topic = Topic.named(row.text(1));
    if (topic == null) {
      unknownTopics.add(row.text(1));
      return;
    }
    String id = row.get(2);
    changes.addOrWiden(topic, id);
    if (!wasSeen(number)) {
      fresh.addOrWiden(topic, id);
    }
    if (id == null) {
      truncatedBy.computeIfAbsent(topic, key -> new HashSet<>()).add(row.text(4));
    } else if (row.get(3) != null) {
      follow(topic, id, row.text(3), row.text(4));
    }
  }

  /** Asked in ascending order. */
  private boolean wasSeen(long number) {
    while (passedRuns < earlier.size() && earlier.get(passedRuns).last() < number) {
      passedRuns++;
    }
    return passedRuns < earlier.size() && earlier.get(passedRuns).first() <= number;
  }

  private void follow(Topic topic, String id, String event, String transaction) {
    Map<String, String> deletions = deletedBy.computeIfAbsent(topic, key -> new HashMap<>());
    if (event.equals("DELETE")) {
      deletions.put(id, transaction);
      deleted.add(topic, id);
      return;
    }
    inserted.add(topic, id);
    String deleter = deletions.remove(id);
    if (deleter != null && !deleter.equals(transaction)) {
      reborn.add(topic, id);
    }
    boolean replaced =
        deleter == null
            ? Set.of(transaction).equals(truncatedBy.get(topic))
            : deleter.equals(transaction);
    if (!replaced || !knowsTransactions) {
      arrived.add(topic, id);
    }
  }

  boolean isEmpty() {
    return runs.isEmpty();
  }

  IdsByTopic changes() {
    return changes;
  }

  boolean isBulk() {
    return rows >= BULK_ROWS;
  }

  /** The changes without those that were seen before. */
  IdsByTopic fresh() {
    return fresh;
  }

  Seen seen() {
    return new Seen(relays, runs);
  }

  boolean isTruncated(Topic topic) {
    return truncatedBy.containsKey(topic);
  }

  /** The topics of a newer program. */
  Set<String> unknownTopics() {
    return unknownTopics;
  }

  IdsByTopic deleted() {
    return deleted;
  }

  IdsByTopic inserted() {
    return inserted;
  }

  /** The inserted entries, but for those that one transaction removed and put back. */
  IdsByTopic arrived() {
    return arrived;
  }

  /** Entries that one transaction deleted and another inserted. */
  IdsByTopic reborn() {
    return reborn;
  }

  /** Deletes the rows; false, doing nothing, if another node has emptied the inbox since. */
  boolean claim(Session session) {
    if (session.mapper(ChangeMapper.class).replace(Counter.RELAY, relays, relays + 1) == 0) {
      return false;
    }
    for (Run run : runs) {
      long single = run.first();
      if (run.last() - run.first() >= SHORTEST_RANGE) {
        // InnoDB also locks the row after a range. That must be ours, not an open transaction's.
        session.batch(
            "DELETE FROM gh_inbox WHERE c_seq >= ? AND c_seq < ?",
            List.of(run.first(), run.last()));
        single = run.last();
      }
      for (; single <= run.last(); single++) {
        session.batch("DELETE FROM gh_inbox WHERE c_seq = ?", List.of(single));
      }
    }
    return true;
  }
}
