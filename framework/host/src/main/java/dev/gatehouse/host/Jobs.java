package dev.gatehouse.host;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Runs long work in the background of this node, so that a caller can follow and cancel it. */
@ProviderType
public interface Jobs {
  /** Where a job stands. */
  enum State {
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED
  }

  /**
   * A job at one moment.
   *
   * @param total the steps in the present phase, or 0 when unknown
   * @param secondsLeft an estimate for the present phase, once there is one
   */
  record Job(
      String id,
      String kind,
      State state,
      String phase,
      long done,
      long total,
      @Nullable Long secondsLeft,
      @Nullable Object result,
      @Nullable GatehouseException failure) {}

  /**
   * Starts work. Its progress throws {@link ErrorCode#CANCELLED} once the job is cancelled. A
   * result that is {@link java.io.Closeable} is closed when the job is forgotten.
   *
   * @throws GatehouseException {@link ErrorCode#THROTTLED} if too many jobs are running
   */
  Job start(Caller caller, String kind, Function<Progress, Object> work);

  /** A job that this caller started; a trusted caller sees all. Ended jobs are kept for a while. */
  Job get(Caller caller, String id);

  /** Asks the job to stop at its next progress report. */
  Job cancel(Caller caller, String id);
}
