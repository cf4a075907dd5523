package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.api.extension.ExtensionPoint;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What every node should serve. It is one document, so that each change is all or nothing.
 *
 * @param operator the operator's choice for each extension point's id
 */
public record DesiredState(
    Map<String, StoredPack> packs, Map<String, OperatorChoice> operator, @Nullable Trial trial) {

  public static final DesiredState NOTHING = new DesiredState(Map.of(), Map.of(), null);

  /** An operator's choice. */
  public record OperatorChoice(String className, String by, Instant at) {}

  /**
   * A shadow run.
   *
   * @param release the pack deployed as a shadow, or null if a deployed class is shadowed
   */
  public record Trial(String id, String className, @Nullable Release release, Instant since) {}

  /** What is kept under the name; an empty record if nothing is. */
  public StoredPack pack(String name) {
    StoredPack pack = packs.get(name);
    return pack != null ? pack : StoredPack.empty(name);
  }

  public DesiredState withPack(String name, UnaryOperator<StoredPack> edit) {
    Map<String, StoredPack> next = new TreeMap<>(packs);
    next.put(name, edit.apply(pack(name)));
    next.remove(name, StoredPack.empty(name));
    return new DesiredState(next, operator, trial);
  }

  public DesiredState withOperatorChoice(ExtensionPoint<?> point, @Nullable OperatorChoice pick) {
    Map<String, OperatorChoice> next = new TreeMap<>(operator);
    next.compute(point.id(), (id, before) -> pick);
    return new DesiredState(packs, next, trial);
  }

  /** The promotion that a rollback of the pack would undo, or null. */
  public @Nullable Promotion promotionOf(String name) {
    StoredPack pack = pack(name);
    return pack.promotions().stream()
        .filter(one -> pack.isAt(one.checksum()) && (one.deployed() || one.stillChooses(this)))
        .findFirst()
        .orElse(null);
  }

  public DesiredState withTrial(@Nullable Trial next) {
    return new DesiredState(packs, operator, next);
  }

  public @Nullable Release shadowRelease() {
    return trial == null ? null : trial.release();
  }

  /** The checksums of all jars that must be kept. */
  public Set<String> checksums() {
    return Stream.concat(
            Stream.ofNullable(shadowRelease()),
            packs.values().stream().flatMap(StoredPack::releases))
        .map(Release::checksum)
        .collect(Collectors.toSet());
  }
}
