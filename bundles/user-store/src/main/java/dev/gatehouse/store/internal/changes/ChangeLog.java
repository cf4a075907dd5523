package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.changes.ChangeMapper.Counter;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * Tells nodes which entries to read again. The log holds batches numbered in commit order, so one
 * number says how far a node has read. Writers that must not take its lock, triggers above all,
 * append to the {@link TriggerInbox} instead.
 */
public final class ChangeLog {
  /** Identifies a batch, even if its number was rolled back and given out again. */
  public record Receipt(long batch, String id) {}

  /** A batch with more ids of one topic names the whole topic instead. */
  private static final int MOST_IDS = 10_000;

  private static final String RECEIPT = "RECEIPT";
  private static final String INSERT =
      "INSERT INTO gh_change (c_batch, c_position, c_topic, c_id) VALUES (?, ?, ?, ?)";

  private final Session session;

  public ChangeLog(Session session) {
    this.session = session;
  }

  /** Waits a short while for the turn to write, which lasts until the transaction ends. */
  public void lockWriters() {
    mapper().increment(Counter.WRITER);
  }

  /** Waits for whoever is emptying the inbox, and makes those who have read it read again. */
  void lockRelay() {
    mapper().increment(Counter.RELAY);
  }

  /** Lets the server hear from the writer, so that it does not end the turn. */
  public void keepTurn() {
    mapper().value(Counter.WRITER);
  }

  /** Announces a change through the inbox, without waiting for anyone. */
  public void announce(Topic topic, String id) {
    mapper().announce(topic, id);
  }

  /** Appends a batch. It must be the transaction's last step, as the next batch waits for it. */
  public Receipt append(IdsByTopic changes) {
    return append(changes, Set.of());
  }

  /** Also passes on topics that this program does not know, for the nodes that do. */
  Receipt append(IdsByTopic changes, Set<String> unknownTopics) {
    mapper().increment(Counter.BATCH);
    Receipt receipt = new Receipt(mapper().value(Counter.BATCH), UUID.randomUUID().toString());
    int position = 0;
    session.batch(INSERT, List.of(receipt.batch(), position++, RECEIPT, receipt.id()));
    for (Topic topic : Topic.values()) {
      Set<String> ids = changes.of(topic);
      if (changes.isWhole(topic)
          || ids.size() > MOST_IDS
          || !ids.stream().allMatch(TextRules::storable)) {
        session.batch(INSERT, Arrays.asList(receipt.batch(), position++, topic.name(), null));
      } else {
        for (String id : ids) {
          session.batch(INSERT, List.of(receipt.batch(), position++, topic.name(), id));
        }
      }
    }
    for (String topic : unknownTopics) {
      session.batch(INSERT, Arrays.asList(receipt.batch(), position++, topic, null));
    }
    session.flush();
    return receipt;
  }

  /** Whether the batch was committed. If its transaction is still open, this waits for its end. */
  public boolean committed(Receipt receipt) {
    mapper().increment(Counter.BATCH);
    return mapper().countReceipts(receipt.batch(), receipt.id()) > 0;
  }

  /**
   * What the batches after the cursor name, leaving out those that are known. A topic of a newer
   * program could mean anything.
   */
  IdsByTopic since(long cursor, Set<Long> known) {
    IdsByTopic changes = new IdsByTopic();
    session.query(
        "SELECT c_batch, c_topic, c_id FROM gh_change WHERE c_batch > ? AND c_topic <> ?",
        List.of(cursor, RECEIPT),
        row -> {
          if (!known.contains(row.number(0))) {
            Topic topic = Topic.named(row.text(1));
            if (topic == null) {
              changes.addAll(IdsByTopic.everything());
            } else {
              changes.add(topic, row.get(2));
            }
          }
        });
    return changes;
  }

  /** Deletes the batches that existed at the previous purge. A node that needed them reloads. */
  public void purge() {
    long upTo = mapper().value(Counter.PURGE_NEXT);
    if (mapper().replace(Counter.PURGE_NEXT, upTo, mapper().value(Counter.BATCH)) > 0) {
      mapper().replace(Counter.PURGED, mapper().value(Counter.PURGED), upTo);
      mapper().purge(upTo);
    }
  }

  private ChangeMapper mapper() {
    return session.mapper(ChangeMapper.class);
  }
}
