package dev.gatehouse.store.internal.names;

import dev.gatehouse.host.Names;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A row of {@code gh_audit_name}: what something was called before a time.
 *
 * @param until in milliseconds; for a token or an application, {@link #LASTING} plus the time of
 *     naming
 */
public record StoredName(NamedId of, String name, long until) {
  /** Later than any event, for the names that are kept here while they still hold. */
  static final long LASTING = Long.MAX_VALUE / 2;

  private static final int AT_ONCE = 500;

  public void insert(Session session) {
    if (!name.isEmpty() && !of.id().isEmpty()) {
      session.batch(
          "INSERT INTO gh_audit_name (c_kind, c_id, c_name, c_folded, c_until)"
              + " VALUES (?, ?, ?, ?, ?)",
          List.of(of.kind().name(), fitted(of.id()), fitted(name), folded(name), until));
    }
  }

  /** Those of one id come oldest first. */
  static List<StoredName> withIds(Session session, Collection<String> ids) {
    return where(session, "c_id", ids.stream().filter(TextRules::storable).distinct().toList());
  }

  /** Regardless of letter case. */
  static List<StoredName> called(Session session, String name) {
    return where(session, "c_folded", List.of(folded(name)));
  }

  /** Deletes the names that no event from this time on can need. */
  public static void purge(Session session, long time) {
    session.bePatient();
    session.update("DELETE FROM gh_audit_name WHERE c_until < ?", List.of(time));
  }

  private static List<StoredName> where(Session session, String column, List<String> values) {
    List<StoredName> names = new ArrayList<>();
    for (int from = 0; from < values.size(); from += AT_ONCE) {
      List<String> some = values.subList(from, Math.min(values.size(), from + AT_ONCE));
      session.query(
          "SELECT c_kind, c_id, c_name, c_until FROM gh_audit_name WHERE "
              + (column + " IN (?" + ", ?".repeat(some.size() - 1) + ")")
              + " ORDER BY c_until",
          some,
          row ->
              names.add(
                  new StoredName(
                      new NamedId(NamedKind.valueOf(row.text(0)), row.text(1)),
                      row.text(2),
                      row.number(3))));
    }
    return names;
  }

  private static String folded(String name) {
    return fitted(Names.fold(name));
  }

  private static String fitted(String text) {
    return TextRules.fitted(text, TextRules.SHORT);
  }
}
