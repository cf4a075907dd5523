package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.names.NamedId;
import dev.gatehouse.store.internal.names.NamedKind;
import dev.gatehouse.store.internal.names.StoredName;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.internal.state.StoredAudit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The audit events of one write: one for each entry that changed, one for each group or role whose
 * holders changed, and last those that the writer stated. A stated event about an entry takes in
 * what changed in it, so that nothing is told twice.
 */
final class AuditTrail {
  /** What an event is about: an entry itself, or one of its lists such as {@code role.users}. */
  private record Subject(String aspect, String id) {
    static Subject of(String action, String id) {
      boolean list = action.endsWith(".users") || action.endsWith(".groups");
      return new Subject(list ? action : action.substring(0, action.indexOf('.') + 1), id);
    }
  }

  private record Holders(String action, EntryKey of) {}

  private record Moves(List<String> added, List<String> removed) {}

  private final StoredAudit audit;
  private final Session session;
  private final Caller author;
  private final List<AuditLog.Entry> stated;
  private final Snapshot before;
  private final Snapshot after;
  private final Set<Subject> statedSubjects;
  private final Map<Subject, String> forStated = new HashMap<>();
  private final Map<Holders, Moves> holders = new LinkedHashMap<>();
  private final Map<NamedId, String> formerNames = new HashMap<>();

  AuditTrail(
      StoredAudit audit,
      Session session,
      Caller author,
      List<AuditLog.Entry> stated,
      Snapshot before,
      Snapshot after) {
    this.audit = audit;
    this.session = session;
    this.author = author;
    this.stated = stated;
    this.before = before;
    this.after = after;
    statedSubjects =
        stated.stream()
            .map(event -> Subject.of(event.action(), event.target()))
            .collect(Collectors.toSet());
  }

  void add(EntryChange change) {
    EntryKey key = change.key();
    tell(change.action(), key.id(), change.latest().name(), change.detail());
    EntryState old = change.before();
    if (old != null && change.changed("name")) {
      formerNames.put(new NamedId(NamedKind.valueOf(key.topic().name()), key.id()), old.name());
    }
    if (key.topic() == Topic.USER) {
      note(change, "group.users", Topic.GROUP, state -> state.list("groupIds"));
      note(change, "role.users", Topic.ROLE, state -> state.list("roleIds"));
    } else if (key.topic() == Topic.GROUP) {
      note(
          change,
          "role.groups",
          Topic.ROLE,
          state -> state.roles().stream().map(RoleForGroup::roleId).toList());
    }
  }

  void finish() {
    holders.forEach(
        (list, moves) ->
            tell(
                list.action(),
                list.of().id(),
                nameOf(list.of()),
                EntryChange.addedAndRemoved(moves.added(), moves.removed()).strip()));
    for (AuditLog.Entry event : stated) {
      EntryKey key = EntryKey.named(event.action(), event.target());
      String found = forStated.get(Subject.of(event.action(), event.target()));
      // The catalog states each change of a resource in full.
      boolean complete = found == null || (key != null && key.topic() == Topic.RESOURCE);
      String detail =
          complete
              ? event.detail()
              : event.detail().isEmpty() ? found : event.detail() + "; " + found;
      audit.appendWhole(
          session,
          new AuditLog.Entry(
              event.caller(),
              event.action(),
              event.target(),
              detail == null || detail.isEmpty() ? "no change" : detail),
          key == null ? null : nameOf(key));
    }
    // Just after the last event of this write.
    long until = System.currentTimeMillis() + 1;
    formerNames.forEach((id, name) -> new StoredName(id, name, until).insert(session));
  }

  private void tell(String action, String id, @Nullable String name, String detail) {
    Subject subject = Subject.of(action, id);
    if (statedSubjects.contains(subject)) {
      forStated.put(subject, detail);
      return;
    }
    String cause =
        stated.isEmpty()
            ? ""
            : "; part of "
                + stated.get(0).action()
                + " "
                + EntryChange.quoted(stated.get(0).target());
    audit.appendWhole(session, new AuditLog.Entry(author, action, id, detail + cause), name);
  }

  private void note(
      EntryChange change, String action, Topic topic, Function<EntryState, List<String>> links) {
    List<String> had = change.before() == null ? List.of() : links.apply(change.before());
    List<String> has = change.after() == null ? List.of() : links.apply(change.after());
    String holder = change.key().id();
    EntryChange.minus(has, had).forEach(id -> moves(action, topic, id).added().add(holder));
    EntryChange.minus(had, has).forEach(id -> moves(action, topic, id).removed().add(holder));
  }

  private Moves moves(String action, Topic topic, String id) {
    return holders.computeIfAbsent(
        new Holders(action, new EntryKey(topic, id)),
        list -> new Moves(new ArrayList<>(), new ArrayList<>()));
  }

  private @Nullable String nameOf(EntryKey key) {
    EntryState state = EntryState.of(after, key);
    if (state == null) {
      state = EntryState.of(before, key);
    }
    return state == null ? null : state.name();
  }
}
