package dev.gatehouse.users.internal.plan;

import static dev.gatehouse.users.internal.directory.Violation.quoted;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.plan.Remark;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects a plan's errors and warnings, and orders them as the source has its rows. */
final class PlanRemarks {
  private static final Comparator<Remark> ORDER =
      Comparator.comparing(Remark::kind).thenComparingInt(Remark::row);

  private final List<Remark> errors = new ArrayList<>();
  private final List<Remark> warnings = new ArrayList<>();

  void error(String code, Entry entry, String field, String message) {
    errors.add(new Remark(code, entry.kind(), entry.id(), entry.row(), field, message));
  }

  void warn(String code, Entry entry, String field, String message) {
    warnings.add(new Remark(code, entry.kind(), entry.id(), entry.row(), field, message));
  }

  /** Warns of a stored entry that the source has no row for. */
  void warn(String code, EntryKind kind, String id, String message) {
    warnings.add(new Remark(code, kind, id, 0, "id", message));
  }

  /** Lays each violation at the row it is about. */
  void blame(List<Violation> violations, List<PlanRow> rows) {
    if (violations.isEmpty()) {
      return;
    }
    Map<String, PlanRow> byId = new HashMap<>();
    rows.forEach(row -> byId.put(row.entry().kind() + row.id(), row));
    for (Violation violation : violations) {
      EntryKind kind = violation.kind();
      if (kind == null) {
        throw violation.refusal();
      }
      PlanRow row = byId.get(kind + violation.id());
      if (row == null) {
        errors.add(
            new Remark(
                violation.reason(),
                kind,
                violation.id(),
                0,
                violation.field(),
                Violation.noun(kind) + " " + quoted(violation.id()) + ": " + violation.problem()));
      } else if (row.identified() || !followsFromStandIn(violation, row.entry())) {
        error(
            violation.reason(),
            row.entry(),
            violation.field(),
            PlanRows.withoutStandIns(violation.problem()));
      }
    }
  }

  private static boolean followsFromStandIn(Violation violation, Entry entry) {
    return violation.field().equals("id")
        || (violation.field().equals("name") && entry.name() == null);
  }

  List<Remark> errors() {
    return errors.stream().sorted(ORDER).toList();
  }

  List<Remark> warnings() {
    return warnings.stream().sorted(ORDER).toList();
  }
}
