package dev.gatehouse.store.internal.changes;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The statements on {@code gh_holder}. A holder is a user, group or role on which something of ours
 * hangs: a grant, an owned resource, an origin or a token. Its row keeps its name, since SQL can
 * remove the entry while no node runs and no trigger fires.
 */
public final class HolderRows {
  /**
   * A row.
   *
   * @param name empty if the entry had none, or was gone before any node saw it
   * @param missing when a node first found the entry missing; null while it exists
   */
  record Holder(Topic topic, String id, String name, @Nullable Long missing) {
    boolean isNamed(String other) {
      return Names.fold(name).equals(Names.fold(stored(other)));
    }
  }

  private static final int MOST_LOOKUPS = 500;
  private static final String WHERE = " WHERE c_topic = ? AND c_id = ?";

  private final Session session;

  public HolderRows(Session session) {
    this.session = session;
  }

  /** The entry's name as a row would keep it; null if the snapshot lacks the entry. */
  static @Nullable String nameIn(Snapshot snapshot, Topic topic, String id) {
    Directory directory = snapshot.directory();
    if (topic == Topic.USER) {
      Account account = directory.account(id);
      return account == null ? null : stored(account.user().name());
    }
    if (topic == Topic.GROUP) {
      Group group = directory.group(id);
      return group == null ? null : stored(group.name());
    }
    Role role = directory.role(id);
    return role == null ? null : stored(role.name());
  }

  private static String stored(String name) {
    return TextRules.fitted(name, TextRules.SHORT);
  }

  /** The rows of these entries, by id. */
  Map<String, Holder> read(Topic topic, IdsByTopic wanted) {
    List<String> values = new ArrayList<>(List.of(topic.name()));
    String condition = "c_topic = ?";
    if (!wanted.isWhole(topic) && wanted.of(topic).size() <= MOST_LOOKUPS) {
      wanted.of(topic).stream().filter(TextRules::storable).forEach(values::add);
      if (values.size() == 1) {
        return Map.of();
      }
      condition += " AND c_id IN (?" + ", ?".repeat(values.size() - 2) + ")";
    }
    Map<String, Holder> holders = new HashMap<>();
    for (Holder holder : select(condition, values)) {
      if (wanted.covers(topic, holder.id())) {
        holders.put(holder.id(), holder);
      }
    }
    return holders;
  }

  /** Those that have been missing for at least this long. */
  List<Holder> missingFor(Duration time) {
    return select(
        "c_missing >= 0 AND c_missing <= " + session.engine().now() + " - " + time.toMillis(),
        List.of());
  }

  private List<Holder> select(String condition, List<String> values) {
    List<Holder> holders = new ArrayList<>();
    session.query(
        "SELECT c_topic, c_id, c_name, c_missing FROM gh_holder WHERE " + condition,
        values,
        row ->
            holders.add(
                new Holder(
                    Topic.valueOf(row.text(0)),
                    row.text(1),
                    row.text(2),
                    row.get(3) == null ? null : Long.valueOf(row.number(3)))));
    return holders;
  }

  /** Gives a user who is getting a token a row, if they have none. */
  public void noteUser(Snapshot snapshot, String id) {
    String name = nameIn(snapshot, Topic.USER, id);
    if (name != null && select("c_topic = 'USER' AND c_id = ?", List.of(id)).isEmpty()) {
      add(Topic.USER, id, name);
    }
  }

  /** Adds a row unless there is one. Logins, writers and other nodes may all try at once. */
  void add(Topic topic, String id, String name) {
    String into = " INTO gh_holder (c_topic, c_id, c_name) ";
    String insert = "INSERT" + into + "VALUES (?, ?, ?)";
    List<String> values = new ArrayList<>(List.of(topic.name(), id, name));
    String sql =
        switch (session.engine().dialect()) {
          case POSTGRESQL -> insert + " ON CONFLICT DO NOTHING";
          case MARIADB, MYSQL -> insert + " ON DUPLICATE KEY UPDATE c_id = c_id";
          case H2 -> "MERGE" + into + "KEY (c_topic, c_id) VALUES (?, ?, ?)";
          case ORACLE, DB2 -> {
            values.addAll(List.of(topic.name(), id));
            yield "INSERT"
                + into
                + "SELECT ?, ?, ? FROM gh_counter WHERE c_name = 'BATCH'"
                + (" AND NOT EXISTS (SELECT 1 FROM gh_holder" + WHERE + ")");
          }
        };
    session.batch(sql, values);
  }

  /** Notes that the entry exists, under this name. */
  void setPresent(Topic topic, String id, String name) {
    session.batch(
        "UPDATE gh_holder SET c_name = ?, c_missing = NULL" + WHERE,
        List.of(name, topic.name(), id));
  }

  void setMissing(Topic topic, String id, long since) {
    session.batch("UPDATE gh_holder SET c_missing = ?" + WHERE, List.of(since, topic.name(), id));
  }

  void delete(Topic topic, String id) {
    session.batch("DELETE FROM gh_holder" + WHERE, List.of(topic.name(), id));
  }
}
