package dev.gatehouse.extensions;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pack as one node sees it.
 *
 * @param version the version really serving, or null if none is
 * @param error why the last attempt failed or waits, or why the pack denies, does not run or was
 *     moved back to its own threads
 * @param waitingFor what the last attempt, or a part of the serving version, waits for
 * @param deployed the version that all nodes should serve
 * @param attempted the version that failed or waits
 * @param shadow the version in a shadow run
 * @param history earlier good versions, newest first; a rollback returns to the first
 * @param inForce the ids of the extension points that this pack answers
 * @param strayThreads threads that keep stopped versions in memory
 * @param trials how the strategies that came with the serving version were tried on this node
 * @param promoted the class whose promotion a rollback would undo
 */
public record PackStatus(
    String name,
    @Nullable String version,
    PackState state,
    @Nullable String error,
    List<String> waitingFor,
    @Nullable PackEdition deployed,
    @Nullable PackEdition attempted,
    @Nullable PackEdition shadow,
    List<PackEdition> history,
    List<String> inForce,
    List<String> strayThreads,
    List<PackOnNode> nodes,
    List<TrialResult> trials,
    @Nullable String promoted) {

  /**
   * One jar of a pack.
   *
   * @param checksum the jar's SHA-256, in hexadecimal
   */
  public record PackEdition(
      String version,
      String checksum,
      String fileName,
      int priority,
      Instant deployedAt,
      String deployedBy) {}

  /** What one running node serves; the version is null if it serves none. */
  public record PackOnNode(
      String node, @Nullable String version, @Nullable String checksum, @Nullable String error) {}
}
