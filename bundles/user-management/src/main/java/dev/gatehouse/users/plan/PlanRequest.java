package dev.gatehouse.users.plan;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.host.Caller;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a source wants the directory to hold.
 *
 * @param caller who may hand out no more than they hold
 * @param label names the file or job in the audit log
 * @param entries in any order; they may refer to each other and to stored ids
 * @param ownership null for an import, which addresses entries by their stored ids
 * @param functions those not yet stored are created and granted to {@code ADMINS}, and roles may
 *     name them; stored ones are left alone. A faulty one is thrown, as it has no row to remark on.
 * @param completeFor for an import that lists everyone in a group and below it, that group's id:
 *     its other users are disabled
 */
public record PlanRequest(
    Caller caller,
    String label,
    List<Entry> entries,
    @Nullable Ownership ownership,
    List<FunctionNode> functions,
    @Nullable String completeFor) {
  /** A request that disables nobody for being absent from an import. */
  public PlanRequest(
      Caller caller,
      String label,
      List<Entry> entries,
      @Nullable Ownership ownership,
      List<FunctionNode> functions) {
    this(caller, label, entries, ownership, functions, null);
  }

  /** A request that brings no functions. */
  public PlanRequest(
      Caller caller, String label, List<Entry> entries, @Nullable Ownership ownership) {
    this(caller, label, entries, ownership, List.of());
  }
}
