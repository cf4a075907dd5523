package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.FieldRules;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.plan.Ownership;
import dev.gatehouse.users.plan.Remark;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the entries that cannot be stored out of a sync, so that one of them does not keep every
 * leaver enabled. An entry that changes nothing stands in for each that was stored before, which
 * would otherwise count as having left. Only entries with a location are skipped.
 */
final class FaultyEntries {
  private final Ownership ownership;
  private final Directory directory;
  private final PlanRemarks remarks;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<EntryKind, Set<String>> doubtfulIds = new EnumMap<>(EntryKind.class);

  FaultyEntries(List<Entry> given, Ownership ownership, Directory directory, PlanRemarks remarks) {
    this.ownership = ownership;
    this.directory = directory;
    this.remarks = remarks;
    for (EntryKind kind : EntryKind.values()) {
      screen(kind, given.stream().filter(entry -> entry.kind() == kind).toList());
    }
  }

  /** The sound entries, and the stand-ins. */
  List<Entry> remaining() {
    return entries;
  }

  /** The source's ids that mean several entries, or one that is skipped and was never stored. */
  Set<String> doubtfulIds(EntryKind kind) {
    return doubtfulIds.computeIfAbsent(kind, key -> new HashSet<>());
  }

  private void screen(EntryKind kind, List<Entry> given) {
    Twins ids = new Twins(given, Entry::id);
    Twins names = new Twins(given, FaultyEntries::foldedName);
    Map<Entry, String> faults = new LinkedHashMap<>();
    Map<String, Boolean> keptBarred = new LinkedHashMap<>();
    Set<String> soundIds = new HashSet<>();
    for (Entry entry : given) {
      boolean located = ownership.locations().containsKey(entry);
      String idFault = located ? idFault(entry, ids.of(entry)) : null;
      String fault = located && idFault == null ? fault(entry, names.of(entry)) : idFault;
      if (fault == null) {
        entries.add(entry);
        soundIds.add(entry.id());
        continue;
      }
      List<String> stored = storedAs(entry, idFault != null);
      stored.forEach(id -> keptBarred.merge(id, isBarred(entry), Boolean::logicalAnd));
      if (idFault != null || stored.isEmpty()) {
        doubtfulIds(kind).add(entry.id());
      }
      String message = "The " + Violation.noun(kind) + " at " + where(entry) + " is skipped: ";
      faults.merge(entry, message + fault, (first, second) -> first + ". " + second);
    }
    keptBarred.keySet().removeAll(soundIds);
    keptBarred.forEach((id, barred) -> entries.add(standIn(kind, id, barred)));
    // If no user is sound, the fault lies with the job's settings and not with some entry.
    boolean fatal = kind == EntryKind.USER && soundIds.isEmpty();
    faults.forEach(
        (entry, message) -> {
          if (fatal) {
            remarks.error(Remark.SKIPPED, entry, "id", message + ". No user is left to sync");
          } else {
            remarks.warn(Remark.SKIPPED, entry, "id", message);
          }
        });
  }

  private @Nullable String idFault(Entry entry, @Nullable Entry twin) {
    if (entry.id().isBlank()) {
      return "it has no id";
    }
    return twin == null
        ? FieldRules.textProblem("id", entry.id())
        : "it shares the id " + Violation.quoted(entry.id()) + " with " + where(twin);
  }

  /** Of namesakes, the one that is stored under the name is beyond doubt, and goes on. */
  private @Nullable String fault(Entry entry, @Nullable Entry twin) {
    String name = Objects.requireNonNullElse(entry.name(), "").strip();
    if (name.isEmpty()) {
      return "it has no name";
    }
    if (twin != null && !ownedIdsNamed(entry.kind(), name).contains(entry.id())) {
      return "it shares the name " + Violation.quoted(name) + " with " + where(twin);
    }
    String problem = FieldRules.nameProblem(name);
    return problem == null && entry instanceof UserEntry user
        ? textProblem(user.alias(), user.description())
        : problem == null && entry instanceof GroupEntry group
            ? textProblem(group.alias(), group.description())
            : problem;
  }

  private static @Nullable String textProblem(
      @Nullable String alias, @Nullable String description) {
    String problem = FieldRules.textProblem("alias", alias);
    return problem == null ? FieldRules.textProblem("description", description) : problem;
  }

  /** The source's ids under which the entry may be stored. Without a sound id, the name tells. */
  private List<String> storedAs(Entry entry, boolean byName) {
    Origin origin = directory.origin(entry.kind(), ownership.source(), entry.id());
    String name = entry.name();
    return Stream.concat(
            Stream.ofNullable(origin).filter(this::exists).map(Origin::externalId),
            byName && name != null
                ? ownedIdsNamed(entry.kind(), name.strip()).stream()
                : Stream.empty())
        .toList();
  }

  private List<String> ownedIdsNamed(EntryKind kind, String name) {
    return directory.idsNamed(kind, name).stream()
        .flatMap(id -> Stream.ofNullable(directory.origin(kind, id)))
        .filter(origin -> origin.source().equals(ownership.source()))
        .map(Origin::externalId)
        .toList();
  }

  private boolean exists(Origin origin) {
    return switch (origin.kind()) {
      case USER -> directory.account(origin.id()) != null;
      case GROUP -> directory.group(origin.id()) != null;
      case ROLE -> directory.role(origin.id()) != null;
    };
  }

  private String where(Entry entry) {
    String location = ownership.locations().getOrDefault(entry, "another entry");
    return entry.row() > 0 ? location + ", row " + entry.row() : location;
  }

  private static String foldedName(Entry entry) {
    return Names.fold(Objects.requireNonNullElse(entry.name(), "").strip());
  }

  private static boolean isBarred(Entry entry) {
    return entry instanceof UserEntry user && Objects.equals(user.enabled(), false);
  }

  /** A fault in someone's entry must not shield them from being disabled. */
  private static Entry standIn(EntryKind kind, String id, boolean barred) {
    return switch (kind) {
      case USER ->
          new UserEntry(0, id, null, null, null, null, barred ? false : null, null, null, null);
      case GROUP -> new GroupEntry(0, id, null, null, null, null, null, null);
      case ROLE -> new RoleEntry(0, id, null, null, null, null, null, null);
    };
  }

  /** Finds entries that have the same key. */
  private static final class Twins {
    private final Function<Entry, String> key;
    private final Map<String, Entry> first = new HashMap<>();
    private final Map<String, Entry> second = new HashMap<>();

    Twins(List<Entry> entries, Function<Entry, String> key) {
      this.key = key;
      for (Entry entry : entries) {
        String value = key.apply(entry);
        if (first.putIfAbsent(value, entry) != null) {
          second.putIfAbsent(value, entry);
        }
      }
    }

    /** Another entry with this one's key, which may equal it in every field. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable Entry of(Entry entry) {
      if (second.isEmpty()) {
        return null;
      }
      String value = key.apply(entry);
      return first.get(value) == entry ? second.get(value) : first.get(value);
    }
  }
}
