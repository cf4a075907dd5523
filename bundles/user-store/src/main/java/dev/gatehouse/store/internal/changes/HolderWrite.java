package dev.gatehouse.store.internal.changes;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.changes.HolderRows.Holder;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps {@code gh_holder} in step with one write, and lets it bring a missing entry back. */
public final class HolderWrite {
  private final Database database;
  private final GracePeriod grace;
  private final Snapshot before;
  private final IdsByTopic returned = new IdsByTopic();
  private final IdsByTopic emptied = new IdsByTopic();
  private final IdsByTopic removed = new IdsByTopic();
  private final List<Holder> displaced = new ArrayList<>();
  private @Nullable Map<Topic, Map<String, Holder>> missing;

  HolderWrite(Database database, GracePeriod grace, Snapshot before) {
    this.database = database;
    this.grace = grace;
    this.before = before;
  }

  /** Notes a new entry. Returns true if it is one that SQL removed, and keeps what hangs on it. */
  public boolean create(Topic topic, String id, String name) {
    Holder holder =
        Topic.HOLDERS.contains(topic) ? missing().getOrDefault(topic, Map.of()).get(id) : null;
    if (holder != null && holder.isNamed(name)) {
      returned.add(topic, id);
      return true;
    }
    if (holder != null) {
      displaced.add(holder);
      removed.add(topic, id);
    }
    emptied.add(topic, id);
    return false;
  }

  /** Notes an entry that is deleted for good. */
  public void remove(Topic topic, String id) {
    removed.add(topic, id);
    emptied.add(topic, id);
  }

  /** The users whose tokens must go. */
  public Set<String> emptiedUsers() {
    return emptied.of(Topic.USER);
  }

  /** Read on another connection, since the write's own is lent to the heartbeat. */
  private Map<Topic, Map<String, Holder>> missing() {
    if (missing == null) {
      missing =
          database.session(session -> new HolderRows(session).missingFor(Duration.ZERO)).stream()
              .collect(
                  Collectors.groupingBy(Holder::topic, Collectors.toMap(Holder::id, each -> each)));
    }
    return missing;
  }

  /**
   * The step before the write's rows. Any node may be ending a missing entry's grace period now,
   * outside the writers' lock, and this write must not store that entry's grants again.
   */
  public void prepare(Session session, Snapshot after, IdsByTopic touched) {
    IdsByTopic carried = new IdsByTopic();
    for (String resourceId : touched.of(Topic.RESOURCE)) {
      ResourceNode old = before.resources().node(resourceId);
      ResourceNode node = after.resources().node(resourceId);
      if (old == null || node == null) {
        continue;
      }
      for (Grant grant : node.grants()) {
        String id = grant.id();
        Topic topic = grant.to() == Grantee.EVERYONE ? null : Topic.valueOf(grant.to().name());
        if (topic != null
            && id != null
            && !ImageLoader.holds(after, topic, id)
            && old.grants().contains(grant)) {
          carried.add(topic, id);
        }
      }
    }
    if (carried.isEmpty() && returned.isEmpty() && displaced.isEmpty()) {
      return;
    }
    new ChangeLog(session).lockRelay();
    String granted =
        "SELECT 1 FROM gh_grant WHERE c_granteeid = ? AND c_grantee = ?"
            + session.engine().dialect().firstRows(1);
    for (Topic topic : Topic.HOLDERS) {
      for (String id : carried.of(topic)) {
        if (session.list(granted, List.of(id, topic.name())).isEmpty()) {
          throw DatabaseException.busy();
        }
      }
    }
    DependentRows leftovers = new DependentRows(session, before);
    displaced.forEach(each -> grace.recordLoss(session, leftovers, each, GracePeriod.OTHER_NAME));
  }

  /** The step after the write's rows. */
  public void save(Session session, Snapshot after, IdsByTopic saved) {
    IdsByTopic named = new IdsByTopic();
    for (String resourceId : saved.of(Topic.RESOURCE)) {
      ResourceNode node = after.resources().node(resourceId);
      if (node != null) {
        DependentRows.namedBy(node, named::add);
      }
    }
    HolderRows rows = new HolderRows(session);
    for (Topic topic : Topic.HOLDERS) {
      removed.of(topic).forEach(id -> rows.delete(topic, id));
      for (String id : saved.of(topic)) {
        String old = HolderRows.nameIn(before, topic, id);
        String name = HolderRows.nameIn(after, topic, id);
        if (name != null && (old == null ? returned.covers(topic, id) : !name.equals(old))) {
          rows.setPresent(topic, id, name);
        }
      }
      saved.of(Topic.originOf(topic.entryKind())).forEach(id -> named.add(topic, id));
      for (String id : named.of(topic)) {
        String name = HolderRows.nameIn(after, topic, id);
        boolean hasRow =
            !emptied.covers(topic, id)
                && !before.resources().idsNaming(topic.grantee(), id).isEmpty();
        if (name != null && !hasRow) {
          rows.add(topic, id, name);
        }
      }
    }
  }
}
