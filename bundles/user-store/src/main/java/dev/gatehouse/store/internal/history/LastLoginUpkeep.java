package dev.gatehouse.store.internal.history;

import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.internal.state.LoginRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Makes last logins follow the users that one write renames and deletes. */
final class LastLoginUpkeep {
  private final LoginRows rows;
  private final boolean bySql;
  private final Map<String, String> renamed = new TreeMap<>();
  private final List<String> deleted = new ArrayList<>();

  /** A user whom SQL deletes keeps their last login, as the job may be about to load them again. */
  LastLoginUpkeep(Session session, boolean bySql) {
    rows = new LoginRows(session);
    this.bySql = bySql;
  }

  void add(EntryChange change) {
    String id = change.key().id();
    if (change.key().topic() != Topic.USER || change.before() == null || !TextRules.storable(id)) {
      return;
    }
    if (change.after() == null && !bySql) {
      deleted.add(id);
    } else if (change.after() != null && change.changed("name")) {
      renamed.put(id, change.latest().name());
    }
  }

  void finish() {
    renamed.forEach(rows::rename);
    deleted.forEach(rows::delete);
  }
}
