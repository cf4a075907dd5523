package dev.gatehouse.web.internal.server;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that waits until a selector has been through the requests at hand. It must be brief. */
final class DeferredWork {
  private static final Logger LOG = LoggerFactory.getLogger(DeferredWork.class);

  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicInteger selectorsAwake = new AtomicInteger();

  void selectorAwake() {
    selectorsAwake.incrementAndGet();
  }

  /** The selector must call {@link #runAll} after this, and before it does sleep. */
  void selectorAsleep() {
    selectorsAwake.decrementAndGet();
  }

  void add(Runnable work) {
    waiting.add(work);
    if (selectorsAwake.get() == 0 && !ServerThreads.isBetweenRounds() && waiting.remove(work)) {
      work.run();
    }
  }

  /** Returns whether there was any. */
  boolean runAll() {
    boolean any = false;
    for (Runnable work = waiting.poll(); work != null; work = waiting.poll()) {
      any = true;
      try {
        ServerThreads.runBetweenRounds(work);
      } catch (RuntimeException | Error e) {
        // Jetty closes a selector that throws, and never opens another.
        LOG.warn("Work for some requests failed unexpectedly", e);
      }
    }
    return any;
  }
}
