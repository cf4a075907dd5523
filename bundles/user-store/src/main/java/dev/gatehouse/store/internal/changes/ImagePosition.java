package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An image, and how much of the change log it holds.
 *
 * @param cursor it holds every batch up to this one; -1 if everything must be read
 * @param receipt the id of that batch, which tells it from one that was given the same number
 * @param server the {@link LogHead#server} that it was read from
 * @param ahead the receipts of later batches that it holds as well, because this node wrote them
 * @param due entries to read again although no batch names them
 * @param inserted the insertions that it holds, of those that were still in the inbox
 * @param seen the rows of the inbox that it holds
 */
record ImagePosition(
    MemoryImage image,
    long cursor,
    @Nullable String receipt,
    String server,
    Map<Long, String> ahead,
    IdsByTopic due,
    IdsByTopic inserted,
    TriggerInbox.Seen seen) {

  /** Holds the image, and vouches for none of it. */
  static ImagePosition unread(MemoryImage image) {
    return new ImagePosition(
        image, -1, null, "", Map.of(), new IdsByTopic(), new IdsByTopic(), TriggerInbox.Seen.NONE);
  }

  /** Whether there is nothing to read. */
  boolean isAt(LogHead head) {
    return head.inboxEmpty()
        && cursor == head.batch()
        && Objects.equals(receipt, head.receipt())
        && server.equals(head.server())
        && ahead.isEmpty()
        && due.isEmpty();
  }

  /** The position once the image holds one more batch. */
  ImagePosition with(MemoryImage next, ChangeLog.Receipt added) {
    if (cursor >= 0 && added.batch() == cursor + 1) {
      return new ImagePosition(next, added.batch(), added.id(), server, ahead, due, inserted, seen);
    }
    Map<Long, String> more = new HashMap<>(ahead);
    if (added.batch() > cursor) {
      more.put(added.batch(), added.id());
    }
    return new ImagePosition(next, cursor, receipt, server, more, due, inserted, seen);
  }

  ImagePosition withDue(IdsByTopic entries) {
    IdsByTopic more = new IdsByTopic();
    more.addAll(due);
    more.addAll(entries);
    return new ImagePosition(image, cursor, receipt, server, ahead, more, inserted, seen);
  }
}
