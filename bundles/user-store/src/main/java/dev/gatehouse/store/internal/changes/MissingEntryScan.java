package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.changes.HolderRows.Holder;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares the entries of one reading with {@code gh_holder}: which have gone missing, which are
 * back, and which have lost what hung on them. Any node comes to the same result, and the one that
 * empties the inbox stores it.
 */
final class MissingEntryScan implements ImageLoader.RowFilter {
  private record Loss(Holder holder, String why) {}

  private final GracePeriod grace;
  private final TriggerInbox inbox;
  private final TableIdentities tables;
  private final Snapshot before;
  private final IdsByTopic wanted;
  private final long now;
  private final Map<Topic, Map<String, Holder>> known = new EnumMap<>(Topic.class);
  private final List<Holder> added = new ArrayList<>();
  private final List<Holder> updated = new ArrayList<>();
  private final List<Loss> losses = new ArrayList<>();
  private final IdsByTopic lost = new IdsByTopic();

  /** Reads the rows of the entries that are about to be loaded. */
  MissingEntryScan(
      Session snapshot,
      GracePeriod grace,
      TriggerInbox inbox,
      Snapshot before,
      IdsByTopic wanted,
      long now) {
    this.grace = grace;
    this.inbox = inbox;
    this.before = before;
    this.wanted = wanted;
    this.now = now;
    tables = new TableIdentities(snapshot);
    Topic.HOLDERS.forEach(topic -> known.put(topic, new HolderRows(snapshot).read(topic, wanted)));
  }

  @Override
  public boolean suspects(Topic topic, TextRow row) {
    if (!Topic.HOLDERS.contains(topic)) {
      return false;
    }
    Holder holder = known(topic).get(row.text(0));
    return holder == null
        ? inbox.reborn().covers(topic, row.text(0))
        : holder.missing() != null
            || !holder.isNamed(row.text(MirroredTable.of(topic).nameColumn()));
  }

  /** Whether an entry must stay out of memory until what its predecessor left is deleted. */
  @Override
  public boolean hides(Topic topic, TextRow row) {
    if (!Topic.HOLDERS.contains(topic)) {
      return false;
    }
    String id = row.text(0);
    Holder holder = known(topic).get(id);
    if (holder == null && inbox.reborn().covers(topic, id)) {
      // Whatever hangs on it is older than gh_holder. Only memory can know the name.
      holder = remembered(topic, id);
    }
    if (holder == null) {
      return false;
    }
    if (!holder.isNamed(row.text(MirroredTable.of(topic).nameColumn()))) {
      // Without a gap, another name is a renaming.
      if (holder.missing() != null
          || inbox.arrived().covers(topic, id)
          || tables.isReplaced(topic)) {
        lose(holder, GracePeriod.OTHER_NAME);
      }
    } else if (grace.isOver(holder, now)) {
      lose(holder, GracePeriod.OVERDUE);
    }
    return lost.covers(topic, id);
  }

  /** Decides on the entries that were not hidden, once they are loaded. */
  void conclude(Session snapshot, Snapshot loaded) {
    DependentRows leftovers = new DependentRows(snapshot, loaded);
    IdsByTopic holders =
        Topic.HOLDERS.stream().anyMatch(wanted::isWhole)
            ? leftovers.holders(wanted)
            : inbox.deleted();
    for (Topic topic : Topic.HOLDERS) {
      if (wanted.isWhole(topic)) {
        tables.reviewed(topic);
      }
      for (Holder holder : known(topic).values()) {
        if (!lost.covers(topic, holder.id())) {
          review(holder, HolderRows.nameIn(loaded, topic, holder.id()));
        }
      }
      for (String id : holders.of(topic)) {
        if (wanted.covers(topic, id)
            && !known(topic).containsKey(id)
            && !lost.covers(topic, id)
            && TextRules.storable(id)
            && leftovers.hangOn(topic, id)) {
          String name = HolderRows.nameIn(loaded, topic, id);
          Holder holder = name == null ? remembered(topic, id) : new Holder(topic, id, name, null);
          added.add(holder);
          review(holder, name);
        }
      }
    }
  }

  private void review(Holder holder, @Nullable String name) {
    if (name != null) {
      if (holder.missing() != null || !name.equals(holder.name())) {
        updated.add(new Holder(holder.topic(), holder.id(), name, null));
      }
    } else if (holder.missing() == null) {
      updated.add(new Holder(holder.topic(), holder.id(), holder.name(), now));
    } else if (grace.isOver(holder, now)) {
      lose(holder, GracePeriod.OVERDUE);
    }
  }

  private Holder remembered(Topic topic, String id) {
    return new Holder(
        topic, id, Objects.requireNonNullElse(HolderRows.nameIn(before, topic, id), ""), null);
  }

  private void lose(Holder holder, String why) {
    losses.add(new Loss(holder, why));
    lost.add(holder.topic(), holder.id());
  }

  private Map<String, Holder> known(Topic topic) {
    return known.getOrDefault(topic, Map.of());
  }

  boolean hidAny() {
    return !lost.isEmpty();
  }

  /** The entries for which there is something to store. */
  IdsByTopic affected() {
    IdsByTopic ids = tables.affected();
    ids.addAll(lost);
    Stream.of(added, updated)
        .flatMap(List::stream)
        .forEach(each -> ids.add(each.topic(), each.id()));
    return ids;
  }

  /** Stores the result, and returns the changes to announce. */
  IdsByTopic store(Session session, Snapshot loaded) {
    tables.store(session);
    HolderRows rows = new HolderRows(session);
    added.forEach(holder -> rows.add(holder.topic(), holder.id(), holder.name()));
    for (Holder holder : updated) {
      Long missing = holder.missing();
      if (missing == null) {
        rows.setPresent(holder.topic(), holder.id(), holder.name());
      } else {
        rows.setMissing(holder.topic(), holder.id(), missing);
      }
    }
    DependentRows leftovers = new DependentRows(session, loaded);
    losses.forEach(loss -> grace.recordLoss(session, leftovers, loss.holder(), loss.why()));
    losses.forEach(loss -> rows.delete(loss.holder().topic(), loss.holder().id()));
    IdsByTopic changed = leftovers.remove(lost);
    // A newcomer was hidden until now, so without triggers nothing else tells other nodes of it.
    changed.addAll(lost);
    return changed;
  }
}
