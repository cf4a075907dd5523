package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds rows in the eight tables that break the directory's rules. */
public final class RowChecker {
  /** A broken load can orphan every row; past this many of a kind, findings are only counted. */
  private static final int MOST_OF_A_KIND = 200;

  private record Kind(String code, MirroredTable table) {}

  private final Map<MirroredTable, List<TextRow>> rows = new EnumMap<>(MirroredTable.class);
  private final Map<Kind, Integer> counts = new LinkedHashMap<>();
  private final List<Finding> findings = new ArrayList<>();
  private final MemoryImage image;

  /** Reads the tables; the session must see one moment. */
  public RowChecker(Session session) {
    session.bePatient();
    for (MirroredTable table : MirroredTable.DIRECTORY) {
      List<TextRow> all = new ArrayList<>();
      new RowAccess(session).scan(table, all::add);
      all.sort(TextRow::compareTo);
      rows.put(table, all);
    }
    IdsByTopic directory = new IdsByTopic();
    Topic.DIRECTORY.forEach(topic -> directory.add(topic, null));
    image =
        new ImageLoader(session, MemoryImage.empty(), ImageLoader.RowFilter.NONE, (topic, id) -> {})
            .load(directory);
  }

  public List<Finding> examine() {
    entries(MirroredTable.USER, "they cannot log in");
    entries(MirroredTable.GROUP, "a look-up by that name is ambiguous");
    entries(MirroredTable.ROLE, "a look-up by that name is ambiguous");
    repeatedIds(MirroredTable.FUNCTION);
    MirroredTable.LINKS.forEach(this::links);
    users();
    parents(MirroredTable.GROUP, 1, Topic.GROUP, "it inherits no role from above");
    parents(MirroredTable.ROLE, 4, Topic.GROUP, "it works all the same");
    parents(MirroredTable.FUNCTION, 1, Topic.FUNCTION, "it works all the same");
    cycles();
    builtIns();
    counts.forEach(
        (kind, count) -> {
          if (count > MOST_OF_A_KIND) {
            findings.add(
                new Finding(
                    kind.code(),
                    kind.table().sqlName(),
                    (count - MOST_OF_A_KIND) + " more of this kind are not listed.",
                    "Mend those listed, then run the doctor again."));
          }
        });
    return findings;
  }

  private void entries(MirroredTable table, String ifShared) {
    int name = table.nameColumn();
    repeatedIds(table);
    String column = table.columns().get(name);
    Map<String, Set<String>> byName = new TreeMap<>();
    for (TextRow row : rows(table)) {
      if (row.text(name).isBlank()) {
        report(
            "MISSING_NAME", table, quoted(row.get(0)) + " has no name.", "Set its " + column + ".");
      } else {
        byName
            .computeIfAbsent(Names.fold(row.text(name)), key -> new TreeSet<>())
            .add(quoted(row.get(0)));
      }
    }
    byName.forEach(
        (folded, ids) -> {
          if (ids.size() > 1) {
            report(
                "DUPLICATE_NAME",
                table,
                listed(ids) + " share the name " + quoted(folded) + ", so " + ifShared + ".",
                "Change " + column + " of all but one; letter case is no difference.");
          }
        });
  }

  private void repeatedIds(MirroredTable table) {
    Set<String> seen = new HashSet<>();
    Set<String> repeated = new HashSet<>();
    for (TextRow row : rows(table)) {
      String id = row.get(0);
      if (id == null) {
        report(
            "MISSING_ID",
            table,
            "A row has no " + table.key() + " and is ignored.",
            "Give it an id, or delete it.");
      } else if (!seen.add(id) && repeated.add(id)) {
        String effect =
            switch (table) {
              case USER -> " If they differ, the user counts as disabled.";
              case GROUP -> " If they differ, the group inherits no role from above.";
              default -> " One of them is used.";
            };
        report(
            "DUPLICATE_ID",
            table,
            "Several rows have the id " + quoted(id) + "." + effect,
            "Delete all but one, and make " + table.key() + " the primary key.");
      }
    }
  }

  private void links(MirroredTable table) {
    Set<TextRow> seen = new HashSet<>();
    Set<TextRow> repeated = new HashSet<>();
    for (TextRow row : rows(table)) {
      TextRow pair = new TextRow(row.get(0), row.get(1));
      if (!seen.add(pair)) {
        if (repeated.add(pair)) {
          report(
              "DUPLICATE_LINK",
              table,
              "Several rows have "
                  + describe(table, row)
                  + ". They count as one"
                  + (table == MirroredTable.GROUP_ROLE ? ", which descends only if all do." : "."),
              "Delete all but one.");
        }
      } else if (!exists(table.topic(), row.get(0)) || !exists(table.target(), row.get(1))) {
        String missing =
            MirroredTable.of(exists(table.topic(), row.get(0)) ? table.target() : table.topic())
                .sqlName();
        report(
            "ORPHAN_LINK",
            table,
            "The row with "
                + describe(table, row)
                + " names an id that "
                + missing
                + " lacks, and gives nothing.",
            "Delete the row, or add the missing one to " + missing + ".");
      }
    }
  }

  private void users() {
    for (TextRow row : rows(MirroredTable.USER)) {
      if (!Set.of("0", "1").contains(row.text(4).strip())) {
        report(
            "BAD_ENABLED_FLAG",
            MirroredTable.USER,
            quoted(row.get(0))
                + " has c_isenabled "
                + quoted(row.get(4))
                + " and counts as disabled.",
            "Set c_isenabled to '1' or '0'.");
      }
    }
  }

  private void parents(MirroredTable table, int parent, Topic topic, String effect) {
    String column = table.columns().get(parent);
    for (TextRow row : rows(table)) {
      boolean group = table == MirroredTable.GROUP;
      boolean fine =
          (group ? row.text(0).equals(Group.ROOT) : row.text(parent).isEmpty())
              || exists(topic, row.get(parent));
      if (!fine) {
        report(
            "MISSING_PARENT",
            table,
            quoted(row.get(0))
                + " has "
                + column
                + " "
                + quoted(row.get(parent))
                + ", which names nothing; "
                + effect
                + ".",
            "Set " + column + " to an id in " + MirroredTable.of(topic).sqlName() + ".");
      }
    }
  }

  private void cycles() {
    Set<String> visited = new HashSet<>(Set.of(Group.ROOT));
    for (TextRow row : rows(MirroredTable.GROUP)) {
      List<String> path = new ArrayList<>();
      String id = row.get(0);
      while (id != null && visited.add(id)) {
        path.add(id);
        Group group = image.directory().group(id);
        id = group == null ? null : group.parentId();
      }
      int start = path.indexOf(id);
      if (start >= 0) {
        report(
            "GROUP_CYCLE",
            MirroredTable.GROUP,
            "The parents of "
                + listed(path.subList(start, path.size()).stream().map(RowChecker::quoted).toList())
                + " form a cycle, so no role descends through them.",
            "Set c_pgroupid of one of them to a group outside the cycle, such as 'DEPARTMENT'.");
      }
    }
  }

  private void builtIns() {
    Map.of(
            MirroredTable.GROUP,
            Group.ROOT,
            MirroredTable.ROLE,
            Role.ADMINS,
            MirroredTable.USER,
            User.ADMIN)
        .entrySet()
        .stream()
        .filter(entry -> !exists(entry.getKey().topic(), entry.getValue()))
        .sorted(Map.Entry.comparingByKey())
        .forEach(
            entry ->
                report(
                    "MISSING_BUILT_IN",
                    entry.getKey(),
                    "The built-in " + quoted(entry.getValue()) + " was deleted.",
                    "Insert it again, or restart a node, which does. Have jobs leave it alone."));
    Principal admin = image.directory().principal(User.ADMIN);
    if (admin != null && !(admin.enabled() && admin.admin())) {
      report(
          "ADMIN_LOCKED_OUT",
          MirroredTable.USER,
          "The built-in 'admin' is disabled, or the role 'ADMINS' is missing.",
          "Set its c_isenabled to '1' and insert the role, or run 'gatehouse reset-admin-password'.");
    }
    Role admins = image.directory().role(Role.ADMINS);
    Set<String> granted = new HashSet<>(admins == null ? List.of() : admins.functionIds());
    for (TextRow row : rows(MirroredTable.FUNCTION)) {
      if (row.get(0) != null && granted.add(row.text(0))) {
        report(
            "FUNCTION_NOT_GRANTED",
            MirroredTable.ROLE_FUNCTION,
            "The function " + quoted(row.get(0)) + " is not granted to 'ADMINS'.",
            "INSERT INTO t_role_func (c_roleid, c_funcid) VALUES ('ADMINS', "
                + quoted(row.get(0))
                + ")");
      }
    }
  }

  private void report(String code, MirroredTable table, String problem, String mend) {
    if (counts.merge(new Kind(code, table), 1, Integer::sum) <= MOST_OF_A_KIND) {
      findings.add(new Finding(code, table.sqlName(), problem, mend));
    }
  }

  private List<TextRow> rows(MirroredTable table) {
    return rows.getOrDefault(table, List.of());
  }

  private boolean exists(Topic topic, @Nullable String id) {
    return id != null && ImageLoader.holds(image, topic, id);
  }

  private static String describe(MirroredTable table, TextRow link) {
    return table.key()
        + " "
        + quoted(link.get(0))
        + " and "
        + table.columns().get(1)
        + " "
        + quoted(link.get(1));
  }

  private static String listed(Collection<String> ids) {
    String first = ids.stream().limit(10).collect(Collectors.joining(", "));
    return ids.size() > 10 ? first + " and " + (ids.size() - 10) + " more" : first;
  }

  /** As an SQL literal, which also makes trailing spaces visible. */
  private static String quoted(@Nullable String value) {
    return value == null ? "NULL" : "'" + value.replace("'", "''") + "'";
  }
}
