package dev.gatehouse.extensions.internal;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.DaemonThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that is repeated on a thread of its own: at intervals, and at once when nudged. */
final class PeriodicTask implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicTask.class);
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);

  /** One round of the work. */
  @FunctionalInterface
  interface Round {
    void run() throws IOException;
  }

  private final String name;
  private final Duration interval;
  private final Semaphore nudges = new Semaphore(0);
  private volatile boolean closed;

  PeriodicTask(String name, Duration interval) {
    this.name = name;
    this.interval = interval;
  }

  void start(Round round) {
    DaemonThreads.create("gatehouse-" + name, () -> repeat(round)).start();
  }

  void nudge() {
    nudges.release();
  }

  private void repeat(Round round) {
    String trouble = null;
    while (awaitTurn(trouble == null ? interval : AFTER_FAILURE)) {
      try {
        round.run();
        trouble = null;
      } catch (IOException | RuntimeException | LinkageError | VirtualMachineError e) {
        // The same trouble is logged once, however long it lasts.
        if (!closed && !e.toString().equals(trouble)) {
          boolean expected = e instanceof GatehouseException || e instanceof IOException;
          LOG.warn("{} will be tried again: {}", name, e.toString(), expected ? null : e);
        }
        trouble = e.toString();
      }
    }
  }

  private boolean awaitTurn(Duration pause) {
    try {
      if (nudges.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS)) {
        nudges.drainPermits();
      }
      return !closed;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Lets the present round end. An interrupt could close the embedded database's file. */
  @Override
  public void close() {
    closed = true;
    nudge();
  }
}
