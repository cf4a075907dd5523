package dev.gatehouse.store.internal.names;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.host.Names;
import dev.gatehouse.host.state.AuditLog.Event;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Goes from ids to names and back, by the snapshot and the {@link StoredName stored names}. */
final class NameLookup {
  /** The time in which an actor of this name was a certain user or token. Both ends count. */
  record ActorSpan(String actor, long from, long to) {}

  private final Session session;
  private final Snapshot snapshot;

  NameLookup(Session session, Snapshot snapshot) {
    this.session = session;
    this.snapshot = snapshot;
  }

  /** The events with the names that held at the time of each. */
  List<Event> named(List<Event> events) {
    List<List<DetailIds.Mention>> mentions = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Event event : events) {
      List<DetailIds.Mention> inDetail = DetailIds.in(event.action(), event.detail());
      mentions.add(inDetail);
      inDetail.forEach(mention -> ids.add(mention.id().id()));
      ids.add(event.target());
      Optional.ofNullable(NamedId.ofActor(event.actor())).ifPresent(token -> ids.add(token.id()));
    }
    Map<NamedId, List<StoredName>> stored =
        StoredName.withIds(session, ids).stream().collect(Collectors.groupingBy(StoredName::of));
    List<Event> named = new ArrayList<>();
    for (int i = 0; i < events.size(); i++) {
      named.add(named(events.get(i), mentions.get(i), stored));
    }
    return named;
  }

  private Event named(
      Event event, List<DetailIds.Mention> mentions, Map<NamedId, List<StoredName>> stored) {
    long time = event.time().toEpochMilli();
    Function<NamedId, @Nullable String> names =
        id -> nameAt(id, time, stored.getOrDefault(id, List.of()));
    NamedId actor = NamedId.ofActor(event.actor());
    NamedId target = NamedId.ofTarget(event.action(), event.target());
    // Whoever logs in is the actor, which is stored by name.
    String targetName = event.action().startsWith("login.") ? event.actor() : event.targetName();
    return new Event(
        event.id(),
        event.time(),
        event.node(),
        event.actor(),
        actor == null ? null : names.apply(actor),
        event.action(),
        event.target(),
        targetName != null || target == null ? targetName : names.apply(target),
        event.detail(),
        DetailIds.named(event.detail(), mentions, names));
  }

  private @Nullable String nameAt(NamedId id, long time, List<StoredName> stored) {
    for (StoredName former : stored) {
      if (time < former.until() && former.until() < StoredName.LASTING) {
        return former.name();
      }
    }
    String present = presentName(snapshot, id);
    return present != null || stored.isEmpty() ? present : stored.get(stored.size() - 1).name();
  }

  /** Everything that has or once had this name, regardless of letter case. */
  Set<NamedId> called(String name) {
    Set<NamedId> ids = new LinkedHashSet<>();
    Directory directory = snapshot.directory();
    for (EntryKind kind : List.of(EntryKind.USER, EntryKind.GROUP, EntryKind.ROLE)) {
      directory
          .idsNamed(kind, name)
          .forEach(id -> ids.add(new NamedId(NamedKind.valueOf(kind.name()), id)));
    }
    String folded = Names.fold(name);
    directory.functions().stream()
        .filter(function -> Names.fold(function.name()).equals(folded))
        .forEach(function -> ids.add(new NamedId(NamedKind.FUNCTION, function.id())));
    snapshot.resources().nodes().stream()
        .filter(node -> Names.fold(node.name()).equals(folded))
        .forEach(node -> ids.add(new NamedId(NamedKind.RESOURCE, node.id())));
    StoredName.called(session, name).forEach(stored -> ids.add(stored.of()));
    return ids;
  }

  /** Under which names, and when, a user or a token has acted. */
  Set<ActorSpan> asActor(NamedId id) {
    if (id.kind() == NamedKind.TOKEN) {
      return Set.of(new ActorSpan(NamedId.TOKEN_ACTOR + id.id(), 0, Long.MAX_VALUE));
    }
    if (id.kind() != NamedKind.USER) {
      return Set.of();
    }
    List<StoredName> names = new ArrayList<>(StoredName.withIds(session, List.of(id.id())));
    names.removeIf(stored -> !stored.of().equals(id));
    String present = presentName(snapshot, id);
    if (present != null) {
      names.add(new StoredName(id, present, StoredName.LASTING));
    }
    // A user whom SQL reloads every night has the same name many times over.
    return names.stream()
        .collect(Collectors.toMap(StoredName::name, stored -> stored, (earlier, later) -> later))
        .values()
        .stream()
        .map(stored -> new ActorSpan(stored.name(), freeSince(stored), stored.until()))
        .collect(Collectors.toSet());
  }

  /** When the last other user gave this name up. What came before was not this user's doing. */
  private long freeSince(StoredName name) {
    return StoredName.called(session, name.name()).stream()
        .filter(other -> other.of().kind() == NamedKind.USER && !other.of().equals(name.of()))
        .mapToLong(StoredName::until)
        .filter(until -> until < name.until())
        .max()
        .orElse(0);
  }

  static @Nullable String presentName(Snapshot snapshot, NamedId named) {
    Directory directory = snapshot.directory();
    String id = named.id();
    Optional<String> name =
        switch (named.kind()) {
          case USER -> Optional.ofNullable(directory.account(id)).map(found -> found.user().name());
          case GROUP -> Optional.ofNullable(directory.group(id)).map(Group::name);
          case ROLE -> Optional.ofNullable(directory.role(id)).map(Role::name);
          case FUNCTION -> Optional.ofNullable(directory.function(id)).map(FunctionNode::name);
          case RESOURCE ->
              Optional.ofNullable(snapshot.resources().node(id)).map(ResourceNode::name);
          case TOKEN, APPLICATION -> Optional.empty();
        };
    return name.filter(text -> !text.isEmpty()).orElse(null);
  }
}
