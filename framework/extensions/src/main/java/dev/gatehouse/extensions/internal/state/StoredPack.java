package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.extensions.PackState;
import dev.gatehouse.extensions.StrategyChoices;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is kept under one pack's name. Settings may be there before a jar is, and outlast it. It
 * says what should serve; {@link PackState} has the lifecycle.
 *
 * @param previous good versions, newest first
 * @param holds the class its modules chose for each extension point, which is denied in its name
 *     wherever the pack cannot start
 * @param holdsStale whether those are a later version's, as after a rollback in a safe start
 * @param promotions those that a rollback can undo, newest first
 */
public record StoredPack(
    String name,
    @Nullable Release current,
    List<Release> previous,
    @Nullable Attempt attempt,
    Map<String, String> settings,
    Map<String, String> holds,
    boolean holdsStale,
    List<Promotion> promotions) {

  private static final int HISTORY = 5;

  /**
   * A deployment that failed or waits.
   *
   * @param release null if the file was not a usable jar
   */
  public record Attempt(
      @Nullable Release release, String fileName, String error, List<String> waitingFor) {}

  static StoredPack empty(String name) {
    return new StoredPack(name, null, List.of(), null, Map.of(), Map.of(), false, List.of());
  }

  /** Whether there is more to it than settings. */
  public boolean exists() {
    return current != null || attempt != null;
  }

  public boolean isAt(String checksum) {
    return current != null && current.checksum().equals(checksum);
  }

  /** The classes it chose for other points than these. Only a class can deny more. */
  public Map<String, String> choicesBeyond(Set<String> points) {
    Map<String, String> rest = new TreeMap<>(holds);
    rest.keySet().removeAll(points);
    rest.values().removeIf(StrategyChoices.BUILT_IN::equals);
    return rest;
  }

  /** The version that starts when what it lacks arrives. */
  public @Nullable Release waiting() {
    return attempt == null || attempt.waitingFor().isEmpty() ? null : attempt.release();
  }

  public StoredPack deployed(Release release) {
    List<Release> history =
        Stream.concat(Stream.ofNullable(current), previous.stream())
            .filter(earlier -> !earlier.checksum().equals(release.checksum()))
            .limit(HISTORY)
            .toList();
    // A jar that comes back has another past than when it was promoted.
    List<Promotion> kept =
        promotions.stream()
            .filter(one -> isAt(one.checksum()) || !one.checksum().equals(release.checksum()))
            .toList();
    return new StoredPack(name, release, history, null, settings, holds, false, kept);
  }

  /** Goes back, and forgets the version it leaves, so that a second rollback goes further back. */
  public StoredPack rolledBackTo(Release release) {
    List<Release> history = previous.stream().filter(other -> !other.equals(release)).toList();
    return new StoredPack(
        name, release.withForced(true), history, null, settings, holds, true, promotions);
  }

  /** Notes whether the operator has overridden the trial of the present version. */
  public StoredPack withForced(boolean forced) {
    Release next = current == null ? null : current.withForced(forced);
    return new StoredPack(name, next, previous, attempt, settings, holds, holdsStale, promotions);
  }

  public StoredPack with(Promotion promotion) {
    return withPromotions(Stream.concat(Stream.of(promotion), promotions.stream()).limit(HISTORY));
  }

  public StoredPack without(Promotion promotion) {
    return withPromotions(promotions.stream().filter(other -> !other.equals(promotion)));
  }

  private StoredPack withPromotions(Stream<Promotion> next) {
    return new StoredPack(
        name, current, previous, attempt, settings, holds, holdsStale, next.toList());
  }

  public StoredPack undeployed() {
    return empty(name).withSettings(settings);
  }

  public StoredPack withAttempt(@Nullable Attempt next) {
    return new StoredPack(name, current, previous, next, settings, holds, holdsStale, promotions);
  }

  public StoredPack withSettings(Map<String, String> next) {
    return new StoredPack(name, current, previous, attempt, next, holds, holdsStale, promotions);
  }

  public StoredPack withHolds(Map<String, String> next) {
    return new StoredPack(name, current, previous, attempt, settings, next, false, promotions);
  }

  /** Every jar it refers to. */
  public Stream<Release> releases() {
    return Stream.concat(
        Stream.of(current, attempt == null ? null : attempt.release()).filter(Objects::nonNull),
        previous.stream());
  }

  @Override
  public String toString() {
    return name;
  }
}
