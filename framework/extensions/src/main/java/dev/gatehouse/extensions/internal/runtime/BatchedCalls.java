package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.host.PooledThread;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Collects the calls of the requests that a server has at hand, and wakes one of the version's
 * threads for all of them. Waking a thread costs far more than a quick strategy's answer.
 *
 * <p>The server waits only a moment for a batch. Each call that is unanswered by then gets a thread
 * to run it and one to wait for it, as if it had come alone.
 */
final class BatchedCalls {
  private static final long WAIT_MILLIS = 2;

  private record Entry<R>(DeadlineExecutor.Task<R> task, Consumer<Outcome<R>> done) {}

  private final DeadlineExecutor executor;

  /** By the server's thread that has them at hand. */
  private final Map<PooledThread, List<Entry<?>>> collected = new IdentityHashMap<>();

  BatchedCalls(DeadlineExecutor executor) {
    this.executor = executor;
  }

  <R> void add(PooledThread server, DeadlineExecutor.Task<R> task, Consumer<Outcome<R>> done) {
    boolean first;
    synchronized (this) {
      first = !collected.containsKey(server);
      collected.computeIfAbsent(server, none -> new ArrayList<>()).add(new Entry<>(task, done));
    }
    if (first) {
      server.afterRequestsAtHand(() -> run(server, takeAll(server)));
    }
  }

  private synchronized List<Entry<?>> takeAll(PooledThread server) {
    return Objects.requireNonNull(collected.remove(server));
  }

  private void run(PooledThread server, List<Entry<?>> batch) {
    List<Runnable> tasks = new ArrayList<>(batch.size() + 1);
    batch.forEach(entry -> tasks.add(entry.task()));
    CountDownLatch answered = new CountDownLatch(1);
    tasks.add(answered::countDown);
    try {
      if (executor.tryRunInTurn(tasks)) {
        answered.await(WAIT_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // Each by itself, so that one that fails leaves the others their answers.
    batch.forEach(entry -> server.afterRequestsAtHand(() -> finish(server, entry)));
  }

  private <R> void finish(PooledThread server, Entry<R> entry) {
    Outcome<R> outcome = entry.task().outcomeNow();
    if (outcome != null) {
      entry.done().accept(outcome);
      return;
    }
    Runnable wait = () -> entry.done().accept(executor.await(entry.task()));
    try {
      server.dispatch(wait);
    } catch (RejectedExecutionException stopping) {
      // The version cannot stop until this call has ended.
      wait.run();
    }
  }
}
