package dev.gatehouse.excel.internal;

import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.excel.internal.table.CellProblem;
import dev.gatehouse.users.plan.AccessLosses;
import dev.gatehouse.users.plan.Plan;
import org.jspecify.annotations.Nullable;

/** The approval that an import still needs, as too many users would lose access by it. */
record ImportApproval(AccessLosses losses, String objection, String code) {
  /** Null if the plan may go ahead. Only an import that disables the missing is ever stopped. */
  static @Nullable ImportApproval neededFor(
      Plan plan, ImportOptions options, AccessLosses.Limit limit) {
    if (options.disableMissingIn() == null || plan.applied() || !plan.errors().isEmpty()) {
      return null;
    }
    AccessLosses losses = new AccessLosses(plan, limit, options.limit());
    String objection = losses.over("the");
    if (objection == null) {
      return null;
    }
    String code = losses.fingerprint();
    if (code.equals(options.approval())) {
      return null;
    }
    return new ImportApproval(
        losses,
        objection + (options.approval() == null ? "" : ", and they are not the ones approved"),
        code);
  }

  CellProblem note() {
    return CellProblem.onFile(
        "NEEDS_APPROVAL",
        objection
            + ". Check that the file is complete, and who they are. Then approve with the code "
            + code
            + ".");
  }
}
