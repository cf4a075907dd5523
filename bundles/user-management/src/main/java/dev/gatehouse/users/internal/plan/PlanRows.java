package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.users.internal.directory.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives each entry its id in the draft. */
final class PlanRows {
  /** No stored id can start like this, since no database of ours keeps a NUL. */
  private static final String STAND_IN = "\0row ";

  private static final Pattern QUOTED_STAND_IN = Pattern.compile("'\\?row (\\d+)#\\d+'");

  private PlanRows() {}

  /** The entries under their own ids, in the order that a draft takes them. */
  static List<PlanRow> of(List<Entry> entries, PlanRemarks remarks) {
    List<PlanRow> rows = new ArrayList<>(entries.size());
    for (EntryKind kind : List.of(EntryKind.ROLE, EntryKind.GROUP, EntryKind.USER)) {
      Map<String, Entry> seen = new HashMap<>();
      for (Entry entry : entries) {
        if (entry.kind() == kind) {
          rows.add(
              isIdentified(entry, seen, remarks)
                  ? new PlanRow(entry.id(), entry, true)
                  : new PlanRow(STAND_IN + entry.row() + "#" + rows.size(), entry, false));
        }
      }
    }
    return rows;
  }

  static boolean isStandIn(String id) {
    return id.startsWith(STAND_IN);
  }

  /** Words a message that names a stand-in as the user knows that row. */
  static String withoutStandIns(String message) {
    return QUOTED_STAND_IN.matcher(message).replaceAll("in row $1");
  }

  private static boolean isIdentified(Entry entry, Map<String, Entry> seen, PlanRemarks remarks) {
    if (entry.id().isBlank()) {
      remarks.error("MISSING", entry, "id", "id is required");
      return false;
    }
    Entry first = seen.putIfAbsent(entry.id(), entry);
    if (first != null) {
      remarks.error(
          ErrorCode.DUPLICATE_ID.name(),
          entry,
          "id",
          "the id "
              + Violation.quoted(entry.id())
              + (first.row() > 0
                  ? " is already used in row " + first.row()
                  : " occurs more than once"));
    }
    return first == null;
  }
}
