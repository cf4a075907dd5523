package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import org.osgi.framework.Bundle;

/** The strategies in force, as the bundles that ask questions see them. Thread-safe. */
@ProviderType
public interface Strategies {
  /**
   * Whether the built-in rules are in force: one volatile read. False until the packs have started.
   */
  boolean isBuiltIn(ExtensionPoint<?> point);

  /** A number that tells the strategy object in force from those before it; 0 if there is none. */
  int identity(ExtensionPoint<?> point);

  /** The version in force, or else that the built-in rules are, or why none can answer. */
  <S> Outcome<PinnedStrategy<S>> pin(ExtensionPoint<S> point);

  /** Runs the call on one version of the strategy in force, under the deadline. Never throws. */
  <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call);

  /**
   * The same, but on this thread if the strategy {@linkplain PointOwner#neverBlocks never blocks}.
   * One that hangs all the same keeps the thread, so hold no lock.
   */
  default <S, R> Outcome<R> callDirectly(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    return call(point, call);
  }

  /**
   * The same for a server's thread, which may go on to other requests meanwhile. The consumer gets
   * the outcome once, by the deadline: maybe on another thread, where it must wait for nothing.
   */
  default <S, R> void submit(
      ExtensionPoint<S> point, ExtensionCall<S, R> call, Consumer<Outcome<R>> done) {
    done.accept(call(point, call));
  }

  /** Records a module's choice for the pack that this bundle is a version of. */
  void choose(Bundle pack, ExtensionPoint<?> point, String className);

  /** Records a module's choice for the pack that this bundle is a version of. */
  <S> void choose(Bundle pack, ExtensionPoint<S> point, S strategy);
}
