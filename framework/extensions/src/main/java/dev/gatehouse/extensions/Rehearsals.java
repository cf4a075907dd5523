package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Strategies that are tried out without deciding anything, at the point whose owner {@link
 * PointOwner#isRehearsed rehearses} it. That owner compares the answers.
 */
@ProviderType
public interface Rehearsals {
  /** A strategy on trial. It has threads of its own, so a slow one cannot starve live checks. */
  interface Candidate {
    String className();

    /** Runs the call under the deadline. Never throws. */
    <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call);
  }

  /**
   * A shadow run.
   *
   * @param id differs for each run
   * @param pack the name of the pack deployed as a shadow, or null if a deployed class is shadowed
   */
  record Shadow(String id, @Nullable String pack, Instant since, Candidate candidate) {}

  /** The shadow run in progress, or null: one volatile read. */
  @Nullable Shadow shadow();

  /** Starts shadowing a class of a deployed pack; a conflict if a run is in progress. */
  Shadow startShadow(Caller caller, String className);

  /** Ends the shadow run and puts its strategy in force; if forced, even though its trial fails. */
  void promote(Caller caller, boolean force);

  /** Ends the shadow run and changes nothing else. */
  void discard(Caller caller);

  /** Lends one version of a class, from a deployed or shadow pack, for the length of the work. */
  <T> T withCandidate(String className, Function<Candidate, T> work);
}
