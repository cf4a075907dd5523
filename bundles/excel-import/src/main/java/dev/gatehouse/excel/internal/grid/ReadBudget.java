package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import java.io.InputStream;

/** Counts what one read uses, reports its progress, and ends it at a limit. */
public final class ReadBudget {
  /** What a row costs on its way through the plan, the database and the snapshot. */
  private static final int HEAP_PER_ROW = 1800;

  private static final int HEAP_PER_STORED_USER = 600;

  private static final int HEAP_PER_CHARACTER = 3;

  private final FileLimits limits;
  private final Progress progress;
  private long rows;
  private long heap;
  private long bytesRead;
  private long bytesExpected;

  public ReadBudget(FileLimits limits, Progress progress) {
    this.limits = limits;
    this.progress = progress;
  }

  /** Counts what the directory holds already; never so much that a small file is refused. */
  public ReadBudget beside(int storedUsers) {
    keep(Math.min((long) HEAP_PER_STORED_USER * storedUsers, limits.heap() / 2));
    return this;
  }

  /** Counts a row that is kept. */
  public void keepRow(long characters) {
    limits.checkRows(++rows);
    keep(HEAP_PER_ROW + HEAP_PER_CHARACTER * characters);
  }

  /** Running out of heap would stop the checks too, so a file that cannot fit is refused. */
  public void keep(long bytes) {
    heap += bytes;
    if (heap > limits.heap() / 4 * 3) {
      throw new GatehouseException(
          ErrorCode.TOO_LARGE,
          "The file does not fit the host's heap of "
              + (limits.heap() >> 20)
              + " MiB, which was full after "
              + rows
              + " rows. Split it, or start the host with a larger -Xmx in JAVA_OPTS.");
    }
  }

  /** For another read of the same file; take it before the first. */
  ReadBudget copy() {
    ReadBudget copy = new ReadBudget(limits, progress);
    copy.heap = heap;
    return copy;
  }

  FileLimits limits() {
    return limits;
  }

  void expect(long bytes) {
    bytesExpected = bytes;
    progress.report("reading", 0, bytes);
  }

  /** Reports what is read from the stream as progress. */
  InputStream metered(InputStream in) {
    return new CountedStream(
        in,
        count -> {
          bytesRead += count;
          progress.report("reading", Math.min(bytesRead, bytesExpected), bytesExpected);
        });
  }
}
