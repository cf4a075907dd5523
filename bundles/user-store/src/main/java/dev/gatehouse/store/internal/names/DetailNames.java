package dev.gatehouse.store.internal.names;

import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the names that events state in their details. */
public final class DetailNames {
  private static final int READ_AT_ONCE = 2000;
  private static final Pattern LABEL = Pattern.compile("^For user .{1,255}?: (.+)");
  private static final Pattern APPLICATION =
      Pattern.compile(
          "(?:^|; )name: (?:\".{0,600}?\" -> )??\"((?:[^\"\\\\]|\\\\.){1,255})\"(?:; |$)");
  private static final Pattern ENTRY =
      Pattern.compile(
          "(created|changed|deleted) (user|group|role|function|resource) '([^']{1,255})' "
              + "\\(name '(.{1,255}?)'(?:, |\\)| to ')");

  /** By action, where the detail gives a name that the target had. */
  private static final Map<String, Pattern> TARGET =
      Map.of(
          "resource.create", Pattern.compile("^.{1,255}? \"(.{1,255}?)\" under "),
          "resource.rename", Pattern.compile("^(.{1,255}?) -> "),
          "resource.delete", Pattern.compile("^\"(.{1,255})\" and \\d+ below it"),
          "user.create", Pattern.compile("^From .{1,255}?: name (.{1,255}?), groups \\["));

  private DetailNames() {}

  /** The name of a new service token, or of a new or renamed application. */
  public static Optional<StoredName> ofTarget(
      long time, String action, String target, String detail) {
    Optional<String> name =
        switch (action) {
          case "token.create" -> first(LABEL, detail);
          case "application.create", "application.update" ->
              first(APPLICATION, detail).map(json -> json.replaceAll("\\\\(.)", "$1"));
          default -> Optional.empty();
        };
    return name.flatMap(
        found ->
            Optional.ofNullable(NamedId.ofTarget(action, target))
                .map(id -> new StoredName(id, found, StoredName.LASTING + time)));
  }

  /**
   * Stores the names in some of the events from before names were kept, and says whether that was
   * the last of them. Nodes that do this at once take turns.
   */
  static boolean readEarlier(Session session, Snapshot snapshot) {
    if (unread(session) == 0) {
      return true;
    }
    session.bePatient();
    session.update("UPDATE gh_counter SET c_value = c_value WHERE c_name = 'UNNAMED'", List.of());
    long last = unread(session);

    List<TextRow> events =
        session.list(
            "SELECT c_id, c_time, c_action, c_target, c_detail FROM gh_audit"
                + " WHERE c_id <= ? AND c_action NOT LIKE 'login.%' ORDER BY c_id DESC"
                + session.engine().dialect().firstRows(READ_AT_ONCE),
            List.of(last));
    List<StoredName> names = new ArrayList<>();
    events.forEach(
        row -> names.addAll(in(row.number(1), row.text(2), row.text(3), row.text(4), snapshot)));
    names.forEach(name -> name.insert(session));
    long left = events.size() < READ_AT_ONCE ? 0 : events.get(READ_AT_ONCE - 1).number(0) - 1;
    session.update("UPDATE gh_counter SET c_value = ? WHERE c_name = 'UNNAMED'", List.of(left));
    session.commit();
    return left == 0;
  }

  private static long unread(Session session) {
    return session
        .list("SELECT c_value FROM gh_counter WHERE c_name = 'UNNAMED'", List.of())
        .stream()
        .mapToLong(row -> row.number(0))
        .sum();
  }

  /** A creation counts only for an entry that is gone, since its deletion may be untold. */
  private static List<StoredName> in(
      long time, String action, String target, String detail, Snapshot snapshot) {
    List<StoredName> names = new ArrayList<>();
    ofTarget(time, action, target, detail).ifPresent(names::add);
    for (Matcher entry = ENTRY.matcher(detail); entry.find(); ) {
      NamedId id =
          new NamedId(NamedKind.valueOf(entry.group(2).toUpperCase(Locale.ROOT)), entry.group(3));
      if (!entry.group(1).equals("created") || NameLookup.presentName(snapshot, id) == null) {
        names.add(
            new StoredName(id, entry.group(4), time + (entry.group(1).equals("changed") ? 0 : 1)));
      }
    }
    Pattern stated = TARGET.get(action);
    NamedId id = NamedId.ofTarget(action, target);
    if (stated != null
        && id != null
        && (!action.endsWith(".create") || NameLookup.presentName(snapshot, id) == null)) {
      long until = time + (action.endsWith(".rename") ? 0 : 1);
      first(stated, detail).ifPresent(name -> names.add(new StoredName(id, name, until)));
    }
    return names;
  }

  private static Optional<String> first(Pattern pattern, String detail) {
    Matcher match = pattern.matcher(detail);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
