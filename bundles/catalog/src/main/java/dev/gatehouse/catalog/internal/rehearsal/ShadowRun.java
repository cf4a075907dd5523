package dev.gatehouse.catalog.internal.rehearsal;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckEvaluation;
import dev.gatehouse.catalog.internal.decision.ExplainedVerdict;
import dev.gatehouse.extensions.Rehearsals.Shadow;
import dev.gatehouse.store.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** This process's part of one shadow run: live checks wait in a bounded queue for the candidate. */
final class ShadowRun {
  static final int QUEUE_SIZE = 10_000;

  /** Bounds what the contexts of waiting checks hold, since one alone may be large. */
  private static final int CONTEXT_CHARACTERS = 8 << 20;

  private record Seen(Snapshot snapshot, Check check, ExplainedVerdict verdict) {}

  private final String id;
  private final String prefix;
  private final String key;
  private final BlockingQueue<Seen> queue = new ArrayBlockingQueue<>(QUEUE_SIZE);
  private final AtomicLong pending = new AtomicLong();
  private final Semaphore contextRoom = new Semaphore(CONTEXT_CHARACTERS);
  private final LongAdder dropped = new LongAdder();
  private final DifferenceCounter tally = new DifferenceCounter();

  /** It keeps nothing of the shadow itself, whose candidate would pin a discarded pack. */
  ShadowRun(Shadow shadow) {
    id = shadow.id();
    prefix = String.format(Locale.ROOT, "%015d/%s/", shadow.since().toEpochMilli(), id);
    key = prefix + UUID.randomUUID();
  }

  boolean isOf(@Nullable Shadow shadow) {
    return shadow != null && shadow.id().equals(id);
  }

  /** What the keys of all shares of this run start with. Earlier runs sort before it. */
  String prefix() {
    return prefix;
  }

  /** Names this share; a restarted node adds a new one and so keeps what it had counted. */
  String key() {
    return key;
  }

  /** Queues a check without waiting for room. Returns false if it was dropped. */
  boolean offer(Snapshot snapshot, Check check, ExplainedVerdict verdict) {
    // Counting first keeps request threads off the queue's lock while it is full.
    if (pending.incrementAndGet() > QUEUE_SIZE || !contextRoom.tryAcquire(contextSize(check))) {
      pending.decrementAndGet();
      dropped.increment();
      return false;
    }
    queue.add(new Seen(snapshot, check, verdict));
    return true;
  }

  /** Compares the next check, waiting a while for one. Each is asked alone, so it fails alone. */
  void compareNext(AuthorizerSource candidate, Duration wait) throws InterruptedException {
    Seen seen = queue.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
    if (seen != null) {
      try {
        CheckEvaluation evaluation =
            CheckEvaluation.of(candidate, seen.snapshot, List.of(seen.check));
        tally.add(seen.snapshot, seen.check, seen.verdict, evaluation.verdicts().get(0));
      } finally {
        contextRoom.release(contextSize(seen.check));
        pending.decrementAndGet();
      }
    }
  }

  long pending() {
    return Math.min(pending.get(), QUEUE_SIZE);
  }

  NodeShadowResult share() {
    return new NodeShadowResult(dropped.sum(), tally.comparison());
  }

  private static int contextSize(Check check) {
    int size = 0;
    for (Map.Entry<String, String> entry : check.context().entrySet()) {
      // An entry's objects weigh about as much as 64 characters.
      size += 64 + entry.getKey().length() + entry.getValue().length();
    }
    return size;
  }
}
