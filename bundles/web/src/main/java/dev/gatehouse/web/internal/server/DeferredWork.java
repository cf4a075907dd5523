package dev.gatehouse.web.internal.server;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that waits until one selector has been through the requests at hand. It must be brief. */
final class DeferredWork {
  private static final Logger LOG = LoggerFactory.getLogger(DeferredWork.class);

  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private volatile boolean selectorAwake = true;

  void selectorAwake() {
    selectorAwake = true;
  }

  /** The selector must call {@link #runAll} after this, and before it does sleep. */
  void selectorAsleep() {
    selectorAwake = false;
  }

  void add(Runnable work) {
    waiting.add(work);
    if (!selectorAwake && !ServerThreads.isBetweenRounds() && waiting.remove(work)) {
      work.run();
    }
  }

  /** Returns whether there was any. */
  boolean runAll() {
    ServerThreads.deferTo(this);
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
