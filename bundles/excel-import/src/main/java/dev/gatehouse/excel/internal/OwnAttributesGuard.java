package dev.gatehouse.excel.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import dev.gatehouse.excel.internal.table.WorkbookTable;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.DirectoryOperation;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.plan.Plan;

/**
 * A strategy may open doors by a user's attributes. So importers change their own only if the API
 * would let them.
 */
final class OwnAttributesGuard {
  private final Caller caller;
  private final boolean allowed;

  /** Asks now, as no strategy may be called while the directory is locked. */
  OwnAttributesGuard(Caller caller, FunctionGuard guard) {
    this.caller = caller;
    allowed = caller.userId() == null || managesUsers(caller, guard);
  }

  private static boolean managesUsers(Caller caller, FunctionGuard guard) {
    try {
      guard.require(caller, DirectoryOperation.UPDATE_USER.function());
      return true;
    } catch (GatehouseException e) {
      return false;
    }
  }

  boolean forbid(Plan plan) {
    return !allowed
        && plan.changes().stream()
            .filter(
                change -> change.kind() == EntryKind.USER && change.id().equals(caller.userId()))
            .flatMap(change -> change.fields().stream())
            .anyMatch(field -> field.field().equals("extended"));
  }

  /** Notes the error on the importer's row, if the plan has it. */
  void check(Plan plan, WorkbookContents contents) {
    if (forbid(plan)) {
      int row =
          contents.entries().stream()
              .filter(entry -> entry.kind() == EntryKind.USER && entry.id().equals(caller.userId()))
              .mapToInt(entry -> entry.row())
              .findFirst()
              .orElse(0);
      String message =
          "This would change your own attributes, which needs the function %s. Leave them as they are with \\ in those cells, or ask an administrator."
              .formatted(DirectoryOperation.UPDATE_USER.function().id());
      contents.fail(
          contents.note(ErrorCode.ESCALATION.name(), WorkbookTable.USERS, row, "id", message));
    }
  }
}
