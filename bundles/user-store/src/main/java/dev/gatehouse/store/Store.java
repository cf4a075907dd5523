package dev.gatehouse.store;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/** The directory and the catalog: read from memory, written through to the database. */
@ProviderType
public interface Store {
  /** Told of each new snapshot, in order. It must return quickly and must not write. */
  @FunctionalInterface
  interface Listener {
    /** The ids are those of users that were created, changed or deleted, by anyone. */
    void changed(Snapshot before, Snapshot after, Set<String> userIds);
  }

  /**
   * The newest committed state, without a query or a lock.
   *
   * @throws GatehouseException {@link ErrorCode#UNAVAILABLE} once the database has been away for
   *     longer than memory may be trusted
   */
  Snapshot snapshot();

  /**
   * Runs work as one transaction. Writers take turns across all nodes and each starts from all that
   * was committed before it, so a rule checked inside cannot be raced. When this returns the change
   * is durable and in {@link #snapshot()}. An exception undoes everything.
   *
   * @throws GatehouseException {@link ErrorCode#UNAVAILABLE} if the database is away
   */
  <T> T write(Function<Transaction, T> work);

  /** {@link #write} for work without a result. */
  default void run(Consumer<Transaction> work) {
    write(
        transaction -> {
          work.accept(transaction);
          return true;
        });
  }

  /**
   * Takes over what other nodes and outside jobs have committed, without waiting for the next poll.
   * It costs one small query if there is nothing, and does nothing while the database is away.
   */
  void catchUp();

  /**
   * Remembers that a token of this date was seen, for {@link Transaction#dateBy}. It does not wait
   * for the writers' turn. When it returns, {@link #snapshot()} holds what older tokens wrote.
   */
  void note(DatedProfile profile);

  /** Compares memory with the tables now. Every node takes over any difference. */
  void refresh();

  /**
   * Writes a consistent copy of the embedded database, as a zip file that holds {@code
   * gatehouse.mv.db}, or the file that this links to. For any other database it writes nothing and
   * returns false.
   */
  boolean backup(Path zip);

  /** Reads the tables for rows that break the directory's rules. */
  List<Finding> inspect();

  /** Adds a listener for the life of the store. */
  void listen(Listener listener);
}
