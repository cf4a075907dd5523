package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.api.sync.SyncSource;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.host.SecretMask;
import dev.gatehouse.sync.internal.ldap.AccountRefusedException;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Supplier;

/** One version of a sync source. What it throws comes back without the job's secrets. */
record SourceVersion(Extension<SyncSource> extension, SourceType type) {
  /** Past this many calls that never returned, the source is not asked again. */
  static final int MAX_STUCK = 4;

  private static final ExtensionCall<SyncSource, SourceType> DESCRIBE = SyncSource::describe;

  /** The source's pack was replaced or removed under a read. */
  static final class Retired extends GatehouseException {
    private static final long serialVersionUID = 1;

    Retired() {
      super(ErrorCode.UNAVAILABLE, "The source's pack was replaced or removed during the read");
    }
  }

  /** The other system refused the job's account, which further tries could get locked. */
  static final class Refused extends GatehouseException {
    private static final long serialVersionUID = 1;

    final Duration pause;

    Refused(String message, Duration pause) {
      super(ErrorCode.UNAVAILABLE, message);
      this.pause = pause;
    }
  }

  static SourceVersion of(Extension<SyncSource> extension) {
    Outcome<SourceType> described = extension.describe(DESCRIBE);
    if (described instanceof Outcome.Answered<SourceType> answered) {
      return new SourceVersion(extension, answered.value());
    }
    throw failed(
        "A source does not describe itself: " + ((Outcome.Failed<SourceType>) described).cause());
  }

  /** Work that uses a source. */
  @FunctionalInterface
  interface Work<T> {
    T with(SyncSource source) throws IOException;
  }

  /**
   * Runs work and waits for it.
   *
   * @param waiting runs often on the calling thread, and may throw to give up
   */
  <T> T call(Work<T> work, Duration limit, Runnable waiting, SecretMask secrets) {
    if (extension.hangingCalls() >= MAX_STUCK) {
      throw failed(
          "The source still hangs in "
              + MAX_STUCK
              + " earlier calls; deploy its pack again or restart the host");
    }
    Outcome<Supplier<T>> outcome =
        extension.call(limit, waiting, code -> attempt(work, code, secrets));
    if (outcome instanceof Outcome.Answered<Supplier<T>> answered) {
      return answered.value().get();
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new GatehouseException(ErrorCode.CANCELLED, "The read was interrupted");
    }
    throw failed(((Outcome.Failed<Supplier<T>>) outcome).cause());
  }

  /** The same for work that may take hours, for which a replaced version is not kept running. */
  <T> T callWhileServing(Work<T> work, Duration limit, Runnable waiting, SecretMask secrets) {
    T result =
        call(
            work,
            limit,
            () -> {
              waiting.run();
              requireServing();
            },
            secrets);
    requireServing();
    return result;
  }

  private void requireServing() {
    if (extension.isRetired()) {
      throw new Retired();
    }
  }

  /** Catches on the source's thread, since the engine would log what it does not know as secret. */
  private static <T> Supplier<T> attempt(Work<T> work, SyncSource code, SecretMask secrets) {
    try {
      T result = work.with(code);
      return () -> result;
    } catch (Throwable thrown) {
      GatehouseException explained = explain(thrown, secrets);
      return () -> {
        throw explained;
      };
    }
  }

  private static GatehouseException explain(Throwable thrown, SecretMask secrets) {
    boolean meant =
        (thrown instanceof IOException || thrown instanceof GatehouseException)
            && thrown.getMessage() != null;
    String message =
        secrets.scrub(meant ? String.valueOf(thrown.getMessage()) : "The source threw " + thrown);
    if (thrown instanceof GatehouseException refusal && refusal.code() == ErrorCode.INVALID) {
      return GatehouseException.forField(
          ErrorCode.INVALID,
          refusal.field() == null ? "settings" : "settings." + refusal.field(),
          message);
    }
    return thrown instanceof AccountRefusedException refused
        ? new Refused(message, refused.pause())
        : failed(message);
  }

  private static GatehouseException failed(String message) {
    return new GatehouseException(ErrorCode.UNAVAILABLE, message);
  }
}
