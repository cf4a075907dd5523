package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Pages of resources in the order of their names. They are filtered before they are paged, so every
 * page but the last is full and the total counts only what may be seen. A cursor holds the last
 * name and id rather than a position, so changes between pages neither skip nor repeat the rest.
 */
public final class ResourcePages {
  private record Position(String foldedName, String id) {}

  private static final Comparator<Position> ORDER =
      Comparator.comparing(Position::foldedName).thenComparing(Position::id);

  private ResourcePages() {}

  /** The message for a resource that is missing or, if {@code orHidden}, may be hidden instead. */
  public static String notFound(String id, boolean orHidden) {
    return "There is no resource with the id \"%s\"%s."
        .formatted(id, orHidden ? ", or it is hidden from you" : "");
  }

  /**
   * Those of the resources on which the user holds the permission.
   *
   * @param parentId a resource that the user must be able to see, or null
   */
  public static List<String> permitted(
      AuthorizerSource authorizerSource,
      Snapshot snapshot,
      String userId,
      Permission permission,
      Collection<String> ids,
      @Nullable String parentId) {
    List<Check> checks = new ArrayList<>(ids.size() + 1);
    ids.forEach(id -> checks.add(new Check(userId, id, permission)));
    boolean guarded = parentId != null && !parentId.equals(Resource.ROOT);
    if (guarded) {
      checks.add(new Check(userId, Objects.requireNonNull(parentId), Permission.REFERENCE));
    }
    CheckEvaluation evaluation = CheckEvaluation.of(authorizerSource, snapshot, checks);
    if (evaluation.outage() != null) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, evaluation.outage());
    }
    if (guarded && !evaluation.verdicts().get(ids.size()).allowed()) {
      Check parent = checks.get(ids.size());
      evaluation.requireNoGeneralFailure(authorizerSource, snapshot, parent);
      boolean unanswered = evaluation.gaveUp() && evaluation.verdicts().get(ids.size()).failed();
      if (!unanswered
          || !CheckEvaluation.visibility(authorizerSource, snapshot, parent).allowed()) {
        throw new GatehouseException(ErrorCode.NOT_FOUND, notFound(parent.resourceId(), true));
      }
    }
    Optional<ExplainedVerdict> failure = evaluation.failure();
    if (failure.isPresent()) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, failure.get().reason());
    }
    return IntStream.range(0, ids.size())
        .filter(i -> evaluation.verdicts().get(i).allowed())
        .mapToObj(i -> checks.get(i).resourceId())
        .toList();
  }

  /** One page of these stored resources. */
  public static Page<ResourceEntry> page(
      Snapshot snapshot, Collection<String> ids, PageRequest page) {
    return page(ids, id -> stored(snapshot, id).name(), page)
        .map(id -> new ResourceView(snapshot, stored(snapshot, id)));
  }

  /** One page of these ids, in the order of their names. */
  static Page<String> page(Collection<String> ids, UnaryOperator<String> nameOf, PageRequest page) {
    Position after = page.cursor() == null ? null : decode(page.cursor());
    PriorityQueue<Position> first = new PriorityQueue<>(ORDER.reversed());
    boolean more = false;
    for (String id : ids) {
      Position position = new Position(Names.fold(nameOf.apply(id)), id);
      if (after != null && ORDER.compare(position, after) <= 0) {
        continue;
      }
      first.add(position);
      if (first.size() > page.limit()) {
        first.remove();
        more = true;
      }
    }
    List<String> items = first.stream().sorted(ORDER).map(Position::id).toList();
    return new Page<>(items, ids.size(), more ? encode(first.element()) : null);
  }

  private static ResourceNode stored(Snapshot snapshot, String id) {
    return Objects.requireNonNull(snapshot.resources().node(id));
  }

  private static String encode(Position position) {
    return encode(position.foldedName()) + "." + encode(position.id());
  }

  private static String encode(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static Position decode(String cursor) {
    String[] parts = cursor.split("\\.", -1);
    try {
      if (parts.length == 2) {
        return new Position(decodePart(parts[0]), decodePart(parts[1]));
      }
    } catch (IllegalArgumentException e) {
      throw badCursor();
    }
    throw badCursor();
  }

  private static String decodePart(String part) {
    return new String(Base64.getUrlDecoder().decode(part), StandardCharsets.UTF_8);
  }

  private static GatehouseException badCursor() {
    return GatehouseException.forField(
        ErrorCode.INVALID, "cursor", "cursor must be the next value of the page before.");
  }
}
