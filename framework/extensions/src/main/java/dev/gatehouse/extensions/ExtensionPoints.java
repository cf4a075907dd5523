package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.ExtensionPoint;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The registry of extension points, as host bundles see it. {@link Strategies} is the short way to
 * call a point of the mode {@code ONE}. Thread-safe.
 */
@ProviderType
public interface ExtensionPoints {
  /** Withdraws what was registered. */
  interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  /** Opens a point. Do it in an immediate component, so that it is open before the packs start. */
  <S> Registration register(ExtensionPoint<S> point, PointOwner<S> owner);

  /** The same for an owner that has no say in swaps. */
  default <S> Registration register(ExtensionPoint<S> point) {
    return register(point, new PointOwner<>() {});
  }

  /** Adds an implementation of the host's own to a point of the mode {@code ALL}. */
  <S> Registration provide(ExtensionPoint<S> point, S implementation);

  /** Who answers now: the host's own first, then by their packs' priority and name. */
  <S> List<Extension<S>> serving(ExtensionPoint<S> point);

  /**
   * Picks one of those who answer, and keeps its version running for the length of the work. This
   * is how a call to one of several is never lost: if a swap comes between, the pick is made again.
   *
   * @param work gets null if nothing was picked
   */
  <S, T> T with(
      ExtensionPoint<S> point,
      Function<List<Extension<S>>, @Nullable Extension<S>> pick,
      Function<@Nullable Extension<S>, T> work);
}
