package dev.gatehouse.extensions;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Shows what is in force, and records the operator's choice for all nodes. */
@ProviderType
public interface StrategyChoices {
  /** Stands for the built-in rules wherever a class name is expected. */
  String BUILT_IN = "built-in";

  /** Who may choose, strongest first. */
  enum Source {
    OPERATOR,
    MODULE,
    XML,
    DEFAULT
  }

  /**
   * One party's choice.
   *
   * @param by the operator's name, the module's pack, or the XML file
   * @param since when the operator chose
   */
  record StrategyChoice(
      String className, Source source, @Nullable String by, @Nullable Instant since) {}

  /** A class of a deployed pack that could be chosen. */
  record StrategyCandidate(String className, String pack, String version) {}

  /**
   * One extension point.
   *
   * @param pack the pack that holds the class in force
   * @param problem why every question is denied, if the class in force cannot answer
   * @param overrides the choices that lost, strongest first
   * @param warning what is wrong with the XML file
   * @param shadow the class in a shadow run
   */
  record StrategyStatus(
      String point,
      StrategyChoice inForce,
      @Nullable String pack,
      @Nullable String problem,
      List<StrategyChoice> overrides,
      List<StrategyCandidate> candidates,
      @Nullable String warning,
      @Nullable String shadow) {}

  /**
   * A point of either mode.
   *
   * @param owner the pack that registered it, or null if the host did
   * @param serving who answers, in the order in which they are called
   */
  record PointStatus(
      String id,
      String type,
      ExtensionPoint.Mode mode,
      long deadlineMillis,
      @Nullable String owner,
      List<PointExtension> serving) {}

  /**
   * An implementation that answers a point.
   *
   * @param pack null if the host provides it
   * @param hangingCalls calls that were given up and have yet to return
   */
  record PointExtension(String className, @Nullable String pack, int hangingCalls) {}

  /** Every point that is open on this node, by id. */
  List<PointStatus> points();

  /** Every point of the mode {@code ONE}, by id. */
  List<StrategyStatus> strategies();

  StrategyStatus status(String point);

  /**
   * Chooses a class of a deployed pack, or {@link #BUILT_IN}. An unusable class is refused, and one
   * that does not link is unless it is forced.
   */
  StrategyStatus set(Caller caller, String point, String className, boolean force);

  default StrategyStatus set(Caller caller, String point, String className) {
    return set(caller, point, className, false);
  }

  /** Withdraws the operator's choice, so that the next in order holds. */
  StrategyStatus clear(Caller caller, String point);
}
