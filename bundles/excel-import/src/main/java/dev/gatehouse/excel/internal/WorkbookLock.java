package dev.gatehouse.excel.internal;

import dev.gatehouse.api.Progress;
import dev.gatehouse.host.WorkLimit;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Lets one workbook at a time use the heap. */
final class WorkbookLock {

  private static final int MAX_WAITING = 8;

  /** Work on a workbook. */
  interface Work<T> {
    T run() throws IOException;
  }

  private final WorkLimit limit = new WorkLimit(1, MAX_WAITING, "imports and exports");

  <T> T take(Progress progress, Work<T> work) {
    return limit.run(progress, () -> inOwnLoader(work));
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
