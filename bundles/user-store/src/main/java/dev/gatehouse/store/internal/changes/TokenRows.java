package dev.gatehouse.store.internal.changes;

import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Deletes users' tokens as part of a larger transaction. */
public final class TokenRows {
  private static final int MOST_LOOKUPS = 100;

  private TokenRows() {}

  /** Returns the change to announce. */
  public static IdsByTopic deleteOf(
      Session session, Set<String> userIds, boolean serviceTokensToo) {
    Set<String> holders = userIds;
    if (userIds.size() > MOST_LOOKUPS) {
      // Few of the users of an import have a token.
      holders = new TreeSet<>();
      for (TextRow row : session.list("SELECT DISTINCT c_userid FROM gh_token", List.of())) {
        holders.add(row.text(0));
      }
      holders.retainAll(userIds);
    }
    IdsByTopic changes = new IdsByTopic();
    for (String id : holders) {
      if (TextRules.storable(id)) {
        session.batch(
            "DELETE FROM gh_token WHERE c_userid = ? AND "
                + session.engine().dialect().exactly("c_userid")
                + (serviceTokensToo ? "" : " AND c_kind <> 'SERVICE'"),
            List.of(id, id));
        changes.add(Topic.USER_TOKENS, id);
      }
    }
    return changes;
  }
}
