package dev.gatehouse.api.extension;

import dev.gatehouse.api.GatehouseException;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Registers, chooses for and calls extension points. Each pack gets its own; it is thread-safe.
 *
 * <p>A call is answered by exactly one version of a pack, and no call is lost when a pack is
 * updated. Calls never throw for a fault of the implementation: that is an {@link Outcome.Failed}.
 */
@ProviderType
public interface ExtensionRegistry {
  /**
   * Opens a point for as long as this version of the pack serves. Call it in {@code active()}. The
   * point can be called once the pack has started.
   *
   * @throws GatehouseException if the host or another pack owns the id
   */
  void register(ExtensionPoint<?> point);

  /** Chooses the class that answers a point of the mode {@code ONE}, unless the operator has. */
  void choose(ExtensionPoint<?> point, String className);

  /** The same, with an object in place of a class name. */
  <S> void choose(ExtensionPoint<S> point, S implementation);

  /** Calls the implementation in force at a point of the mode {@code ONE}. */
  <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call);

  /**
   * Calls each implementation of a point of the mode {@code ALL} in turn, ordered by their packs'
   * priority and then name. One that fails does not stop the others.
   *
   * @return an outcome for each, none if there are none, or one failure if the point is not open
   */
  <S, R> List<Outcome<R>> callAll(ExtensionPoint<S> point, ExtensionCall<S, R> call);
}
