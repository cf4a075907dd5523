package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Set;

/**
 * An image that held the users exactly as the tables did when they had these digests. A user can
 * differ from the tables later only if the digest of their slice has changed, or memory has.
 */
record UserCheckpoint(UserDigests digests, MemoryImage image) {
  /** The users to read in order to bring this later image level with the tables, or all. */
  IdsByTopic suspects(UserDigests now, MemoryImage memory, Session snapshot) {
    IdsByTopic suspects = new IdsByTopic();
    Set<String> changed = now.idsChangedSince(digests, snapshot);
    if (changed == null
        || !accountsForEachRow()
        || new TableIdentities(snapshot).isReplaced(Topic.USER)) {
      suspects.add(Topic.USER, null);
    } else {
      changed.forEach(id -> suspects.addOrWiden(Topic.USER, id));
      // SQL may have undone one of our own writes, which leaves the digests as they were.
      image.compareUsers(memory, id -> suspects.addOrWiden(Topic.USER, id));
    }
    return suspects;
  }

  /**
   * Whether memory has as many users as the table has rows. The server cannot name a user whose row
   * is gone, so this is what shows that there is one.
   */
  boolean accountsForEachRow() {
    return digests.userRows() == image.directory().accounts().size();
  }
}
