package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.Progress;
import dev.gatehouse.host.Caller;

/** Ends long work soon after its caller has lost the right to it. */
final class RightsCheckingProgress implements Progress {
  private static final long INTERVAL_NANOS = 200_000_000;

  private final Caller caller;
  private final Progress progress;
  private volatile long confirmed = System.nanoTime();

  RightsCheckingProgress(Caller caller, Progress progress) {
    this.caller = caller;
    this.progress = progress;
  }

  @Override
  public void report(String phase, long done, long total) {
    progress.report(phase, done, total);
    if (System.nanoTime() - confirmed > INTERVAL_NANOS) {
      caller.confirm();
      confirmed = System.nanoTime();
    }
  }
}
