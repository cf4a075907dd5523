package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs independent steps on every core. The first failure or cancellation stops the rest. */
final class ParallelSteps {
  private ParallelSteps() {}

  static void run(String phase, List<Runnable> steps, Progress progress) {
    if (steps.isEmpty()) {
      return;
    }
    progress.report(phase, 0, steps.size());
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Callable<Boolean> worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < steps.size(); i = next.getAndIncrement()) {
              steps.get(i).run();
              // One at a time, so that the count a caller sees never goes back.
              synchronized (done) {
                progress.report(phase, done.incrementAndGet(), steps.size());
              }
            }
            return true;
          } finally {
            next.set(steps.size());
          }
        };
    int cores = Math.min(steps.size(), Runtime.getRuntime().availableProcessors());
    ExecutorService pool =
        Executors.newFixedThreadPool(cores, work -> new Thread(work, "gatehouse-" + phase));
    try {
      for (Future<Boolean> result : pool.invokeAll(Collections.nCopies(cores, worker))) {
        result.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(
          ErrorCode.CANCELLED, "Interrupted while " + phase + "; nothing was changed", null, e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } finally {
      next.set(steps.size());
      pool.shutdownNow();
    }
  }
}
