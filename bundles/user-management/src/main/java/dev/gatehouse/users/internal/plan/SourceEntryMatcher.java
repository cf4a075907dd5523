package dev.gatehouse.users.internal.plan;

import static dev.gatehouse.users.internal.directory.Violation.quoted;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.FieldRules;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.plan.Ownership;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Matches a source's entries of one kind to stored ones, and keeps the source off names that are
 * not its own. They match by origin; only a group that was made again matches by name.
 */
final class SourceEntryMatcher {
  private static final Set<String> BUILT_IN_IDS = Set.of(User.ADMIN, Role.ADMINS, Group.ROOT);

  private final EntryKind kind;
  private final Ownership ownership;
  private final DirectoryDraft draft;
  private final Map<String, String> storedIds = new HashMap<>();
  private final Set<String> present = new HashSet<>();

  /** The source's ids of entries that cannot have the name they want. */
  private final Set<String> nameless = new HashSet<>();

  private final Set<String> doubtful;

  /** Reads the draft while it is still empty. */
  SourceEntryMatcher(
      EntryKind kind,
      Ownership ownership,
      DirectoryDraft draft,
      List<Entry> entries,
      Set<String> doubtful,
      GroupLocations locations,
      PlanRemarks remarks) {
    this.kind = kind;
    this.doubtful = doubtful;
    this.ownership = ownership;
    this.draft = draft;
    for (Entry entry : entries) {
      String id = ownedId(entry.id());
      if (id != null) {
        storedIds.put(entry.id(), id);
        present.add(id);
      }
    }
    if (kind == EntryKind.GROUP) {
      entries.forEach(entry -> matchRemade(entry, locations, remarks));
    }
    withholdNames(entries, remarks);
    for (Entry entry : entries) {
      if (!storedIds.containsKey(entry.id()) && !nameless.contains(entry.id())) {
        String id = freeId(entry.id());
        storedIds.put(entry.id(), id);
        present.add(id);
      }
    }
  }

  /** The stored id of one of the entries, or null if it is skipped. */
  @Nullable String idOf(Entry entry) {
    return storedIds.get(entry.id());
  }

  /** The name to store, or null to keep the stored one. */
  @Nullable String nameOf(Entry entry) {
    return entry.name() == null || nameless.contains(entry.id()) ? null : entry.name().strip();
  }

  /**
   * The stored id that a reference means; or null if it names a skipped entry, whose id may well be
   * that of a stored entry with quite other rights.
   */
  @Nullable String resolve(String reference) {
    if (doubtful.contains(reference)) {
      return null;
    }
    String id = storedIds.get(reference);
    return id != null || nameless.contains(reference)
        ? id
        : Objects.requireNonNullElse(ownedId(reference), reference);
  }

  boolean isPresent(String storedId) {
    return present.contains(storedId);
  }

  @Nullable String ownedId(String externalId) {
    Origin origin = draft.base().origin(kind, ownership.source(), externalId);
    return origin != null && draft.nameOf(kind, origin.id()) != null ? origin.id() : null;
  }

  /** A group that was deleted and made again has a new id in the source, and its old name. */
  private void matchRemade(Entry group, GroupLocations locations, PlanRemarks remarks) {
    String name = nameOf(group);
    String location = ownership.locations().get(group);
    if (name == null || location == null || storedIds.containsKey(group.id())) {
      return;
    }
    for (String holder : draft.base().idsNamed(kind, name)) {
      if (isOwned(holder) && locations.wasAt(holder, location) && present.add(holder)) {
        storedIds.put(group.id(), holder);
        remarks.warn(
            "MADE_AGAIN",
            group,
            "id",
            "the group was made again at " + location + ", and has the old one's roles and grants");
        return;
      }
    }
  }

  /** A made-up id follows from the source's, so that a preview shows the id a run will use. */
  private String freeId(String externalId) {
    String id = externalId;
    while (!FieldRules.isUsableId(id)
        || BUILT_IN_IDS.contains(id)
        || present.contains(id)
        || draft.nameOf(kind, id) != null) {
      id =
          UUID.nameUUIDFromBytes((ownership.source() + "\n" + id).getBytes(StandardCharsets.UTF_8))
              .toString();
    }
    return id;
  }

  private void withholdNames(List<Entry> entries, PlanRemarks remarks) {
    Map<String, List<Entry>> waiting = new HashMap<>();
    Deque<Map.Entry<Entry, String>> blocked = new ArrayDeque<>();
    for (Entry entry : entries) {
      String name = nameOf(entry);
      Set<String> holders =
          name == null || name.isEmpty() ? Set.of() : draft.base().idsNamed(kind, name);
      String own = storedIds.get(entry.id());
      if (own != null && holders.contains(own)) {
        continue;
      }
      for (String holder : holders) {
        if (present.contains(holder)) {
          waiting.computeIfAbsent(holder, id -> new ArrayList<>()).add(entry);
        } else if (!(kind == EntryKind.USER
            && ownership.vanished() == Ownership.Vanished.DELETE
            && isOwned(holder))) {
          blocked.add(Map.entry(entry, holder));
        }
      }
    }
    for (Entry entry : entries) {
      String own = storedIds.get(entry.id());
      if (own != null && entry.name() == null) {
        waiting.getOrDefault(own, List.of()).forEach(other -> blocked.add(Map.entry(other, own)));
      }
    }
    // An entry that cannot take its new name keeps its old one, which another may have waited for.
    while (!blocked.isEmpty()) {
      Map.Entry<Entry, String> next = blocked.remove();
      Entry entry = next.getKey();
      String own = storedIds.get(entry.id());
      if (nameless.add(entry.id())) {
        warn(
            entry,
            next.getValue(),
            own == null ? "the entry is skipped" : "the entry keeps its old name",
            remarks);
        if (own != null) {
          waiting.getOrDefault(own, List.of()).forEach(other -> blocked.add(Map.entry(other, own)));
        }
      }
    }
  }

  private void warn(Entry entry, String holder, String outcome, PlanRemarks remarks) {
    Origin origin = draft.base().origin(kind, holder);
    String whose =
        origin == null
            ? "which is local"
            : !isOwned(holder)
                ? "which " + quoted(origin.source()) + " owns"
                : present.contains(holder)
                    ? "which cannot be renamed"
                    : "which has left this source";
    remarks.warn(
        isOwned(holder) ? "NAME_TAKEN" : "OWNED_ELSEWHERE",
        entry,
        "name",
        "the name "
            + quoted(String.valueOf(entry.name()))
            + " belongs to "
            + Violation.noun(kind)
            + " "
            + quoted(holder)
            + ", "
            + whose
            + "; "
            + outcome
            + " until that one is renamed or deleted");
  }

  boolean isOwned(String storedId) {
    Origin origin = draft.base().origin(kind, storedId);
    return origin != null && origin.source().equals(ownership.source());
  }
}
