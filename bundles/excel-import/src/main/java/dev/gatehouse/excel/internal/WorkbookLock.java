package dev.gatehouse.excel.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lets one workbook at a time use the heap. */
final class WorkbookLock {
  /** Those who wait may be web threads, which checks need too. */
  private static final int MAX_WAITING = 8;

  /** Work on a workbook. */
  interface Work<T> {
    T run() throws IOException;
  }

  private final Semaphore turn = new Semaphore(1, true);
  private final Semaphore places = new Semaphore(1 + MAX_WAITING);

  <T> T take(Progress progress, Work<T> work) {
    if (!places.tryAcquire()) {
      throw new GatehouseException(
          ErrorCode.THROTTLED, MAX_WAITING + " imports and exports are waiting already; try later");
    }
    try {
      while (!turn.tryAcquire(200, TimeUnit.MILLISECONDS)) {
        progress.report("waiting", 0, 0);
      }
      try {
        return inOwnLoader(work);
      } finally {
        turn.release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GatehouseException(ErrorCode.CANCELLED, "The wait for another import was ended");
    } finally {
      places.release();
    }
  }

  /** POI finds its parsers and logger through the context loader, which may be a pack's. */
  static <T> T inOwnLoader(Work<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(WorkbookLock.class.getClassLoader());
    try {
      return work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      thread.setContextClassLoader(before);
    }
  }
}
