package dev.gatehouse.store.internal.changes;

import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Compares memory with the eight tables. Of many users it reads only those who may have changed
 * since its {@link UserCheckpoint}, where the server can tell.
 */
final class Reconciler {
  private final GracePeriod grace;
  private volatile @Nullable UserCheckpoint checkpoint;

  Reconciler(GracePeriod grace) {
    this.grace = grace;
  }

  /**
   * Runs a node's first reading. The first digests need the same snapshot, so a thread keeps that
   * open for them while the start goes on.
   */
  ChangeRead readFirst(Database database, Function<Session, ChangeRead> read) {
    CompletableFuture<ChangeRead> result = new CompletableFuture<>();
    Runnable task =
        () -> {
          try {
            database.snapshot(
                snapshot -> {
                  ChangeRead reading = read.apply(snapshot);
                  result.complete(reading);
                  startFrom(reading.position().image(), snapshot);
                  return true;
                });
          } catch (RuntimeException | Error e) {
            // If it is only the digests that failed, the first reconciliation reads all users.
            result.completeExceptionally(e);
          }
        };
    DaemonThreads.create("gatehouse-store-load", task).start();
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Starts from an image whose users have all been read in this snapshot. */
  private void startFrom(MemoryImage image, Session snapshot) {
    if (usesDigests(image, snapshot)) {
      checkpoint = new UserCheckpoint(new UserDigests(snapshot), image);
    }
  }

  /** Lets go of the checkpoint, whose image would only take memory after a large commit. */
  void forget() {
    checkpoint = null;
  }

  /**
   * Returns a reading that holds the eight tables as they are.
   *
   * @param readings begins a reading from this memory in this snapshot
   */
  ChangeRead compare(MemoryImage memory, Session snapshot, Supplier<ChangeRead> readings) {
    UserCheckpoint last = checkpoint;
    ChangeRead reading = readings.get();
    if (last == null || !usesDigests(memory, snapshot)) {
      forget();
      reading.load(IdsByTopic.whole(Topic.DIRECTORY), grace);
      startFrom(reading.position().image(), snapshot);
      return reading;
    }
    TruncateGuard.hold(snapshot);
    UserDigests digests = new UserDigests(snapshot);
    IdsByTopic wanted = IdsByTopic.whole(List.of(Topic.GROUP, Topic.ROLE, Topic.FUNCTION));
    wanted.addAll(last.suspects(digests, memory, snapshot));
    reading.load(wanted, grace);
    UserCheckpoint next = new UserCheckpoint(digests, reading.position().image());
    // A hidden user could make up for a vanished one in the count.
    if (!wanted.isWhole(Topic.USER) && (!next.accountsForEachRow() || reading.review().hidAny())) {
      reading = readings.get();
      reading.load(IdsByTopic.whole(Topic.DIRECTORY), grace);
      next = new UserCheckpoint(digests, reading.position().image());
    }
    checkpoint = next;
    return reading;
  }

  private static boolean usesDigests(MemoryImage image, Session snapshot) {
    return ChangeRead.isLarge(image) && snapshot.engine().knownServer();
  }
}
