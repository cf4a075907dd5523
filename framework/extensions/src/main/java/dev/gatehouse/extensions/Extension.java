package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One implementation of a point in one version of a pack. It is the same object for as long as that
 * version serves. Keeping it for longer keeps the version in memory. Thread-safe.
 */
@ProviderType
public interface Extension<S> {
  /** The name of its pack, or null if the host provides it. */
  @Nullable String pack();

  String className();

  /** Whether its version has been replaced or removed. */
  boolean isRetired();

  /** How many calls to this point of its version were given up and have yet to return. */
  int hangingCalls();

  /** Calls this very version under the point's deadline. It fails once the version has stopped. */
  <R> Outcome<R> call(ExtensionCall<S, R> call);

  /**
   * The same under another deadline.
   *
   * @param waiting runs on the calling thread every 100 ms, and may throw to give the call up
   */
  <R> Outcome<R> call(Duration deadline, Runnable waiting, ExtensionCall<S, R> call);

  /**
   * Runs a call that is said never to block on this thread, which is a server's. If it does hang,
   * another thread tells {@code done} of the failure at the deadline.
   *
   * @return false if nothing was done: the version is retired, or such calls have been too slow
   */
  default <R> boolean tryInline(ExtensionCall<S, R> call, Consumer<Outcome<R>> done) {
    return false;
  }

  /**
   * Asks once for what never changes, such as a name or a list of paths, and then repeats the
   * answer without changing threads. A failure is repeated for 30 s.
   *
   * @param question a constant of the point's owner: only the last one is remembered
   */
  <D> Outcome<D> describe(ExtensionCall<S, D> question);
}
