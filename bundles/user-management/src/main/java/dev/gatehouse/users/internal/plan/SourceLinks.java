package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.users.internal.directory.Violation;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a source's references to groups, or to roles, into the links that its entries will have.
 */
final class SourceLinks {
  private final EntryKind kind;
  private final SourceEntryMatcher ids;
  private final SourceManagedIds named;
  private final Set<String> managedIds;
  private final PlanRemarks remarks;

  /**
   * Starts from all that the source refers to in this run.
   *
   * @param managed what the source gives by rule, whether or not to anyone in this run
   * @param references every reference of the request that makes a link of this kind
   */
  SourceLinks(
      EntryKind kind,
      SourceEntryMatcher ids,
      SourceManagedIds named,
      Set<String> managed,
      Stream<String> references,
      PlanRemarks remarks) {
    this.kind = kind;
    this.ids = ids;
    this.named = named;
    this.remarks = remarks;
    managedIds =
        managed.stream()
            .flatMap(reference -> Stream.ofNullable(ids.resolve(reference)))
            .collect(Collectors.toSet());
    references
        .distinct()
        .flatMap(reference -> Stream.ofNullable(ids.resolve(reference)))
        .filter(id -> !isOwn(id))
        .forEach(id -> named.add(kind, id));
  }

  Set<String> managedIds() {
    return managedIds;
  }

  /** The stored id, or nothing if the reference names a skipped entry. */
  Stream<String> resolve(Entry entry, String field, String reference) {
    String id = ids.resolve(reference);
    if (id == null) {
      remarks.warn(
          "LINK_SKIPPED",
          entry,
          field,
          "the link to " + Violation.quoted(reference) + " is left out, as that entry is skipped");
    }
    return Stream.ofNullable(id);
  }

  /** The source's links, followed by the stored ones that were made by hand. */
  @Nullable List<String> merge(
      Entry entry, String field, @Nullable List<String> references, List<String> stored) {
    return references == null
        ? null
        : Stream.concat(
                references.stream().flatMap(reference -> resolve(entry, field, reference, stored)),
                stored.stream().filter(this::isHandMade))
            .toList();
  }

  /** A link to a skipped entry is not made, but one that is there stays. */
  private Stream<String> resolve(Entry entry, String field, String reference, List<String> stored) {
    String old = ids.resolve(reference) == null ? ids.ownedId(reference) : null;
    return old != null && stored.contains(old) ? Stream.of(old) : resolve(entry, field, reference);
  }

  /** The root group stands for having no group, so it gives way to the source's. */
  boolean isHandMade(String id) {
    return !isOwn(id)
        && !(kind == EntryKind.GROUP && id.equals(Group.ROOT))
        && !managedIds.contains(id)
        && !named.contains(kind, id);
  }

  private boolean isOwn(String id) {
    return ids.isPresent(id) || ids.isOwned(id);
  }
}
