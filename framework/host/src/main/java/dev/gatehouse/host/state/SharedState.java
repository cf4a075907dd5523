package dev.gatehouse.host.state;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Small documents, files and leases in the database, seen by every node. A write is durable when it
 * returns and never waits for a directory write. Every method throws {@link GatehouseException}
 * with {@link ErrorCode#UNAVAILABLE} while the database is away.
 */
@ProviderType
public interface SharedState {
  /** A stored text. Its revision starts at 1 and grows with each write. */
  record Document(String key, long revision, String text) {}

  /** Stops a watch. */
  interface Watch extends AutoCloseable {
    @Override
    void close();
  }

  /** A space has at most 64 characters and a key at most 255; both compare exactly. */
  @Nullable Document get(String space, String key);

  /** The documents whose keys start with the prefix, in key order. */
  List<Document> list(String space, String keyPrefix);

  void put(String space, String key, String text);

  /** Writes only if the document is still at that revision; 0 means it must not exist. */
  default boolean replace(String space, String key, long revision, String text) {
    return replace(space, key, revision, text, List.of());
  }

  /**
   * The same, and stores the audit entries with the write or not at all. It first confirms that
   * their callers may still make it.
   */
  boolean replace(
      String space, String key, long revision, String text, List<AuditLog.Entry> entries);

  /** Returns whether this call was the one that deleted it. */
  boolean delete(String space, String key);

  /**
   * Calls the listener within a second of any node's write to the space, and after an outage. Calls
   * may be merged. They come on a thread of the store, which the listener must not hold up.
   */
  Watch watch(String space, Runnable listener);

  /** Stores a file under a name, such as its checksum, unless that name is already stored. */
  void putFile(String name, Path content);

  /** Copies a stored file to the target; false if there is none. */
  boolean getFile(String name, Path target);

  void deleteFile(String name);

  /** Takes or renews a lease, timed by the database's clock; false if another holder has it. */
  boolean acquire(String lease, String holder, Duration time);

  /** The holder of an unexpired lease, or null. */
  @Nullable String holder(String lease);

  /** Gives a lease up, if this holder has it. */
  void release(String lease, String holder);
}
