package dev.gatehouse.api.imports;

import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Counts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an import did or would do. The counts are complete; the lists stop at {@link
 * ImportOptions#limit()}. A report with errors has no changes, unless its only error is that it
 * needs approval.
 *
 * @param applied false after a dry run or errors
 * @param newFunctionIds the functions that the file creates
 * @param errors in the order of the file, as are the warnings
 * @param approval null unless so many users would lose access that the import needs approval; then
 *     what to give as {@link ImportOptions#approval()}, and their changes are listed first
 */
public record ImportReport(
    boolean applied,
    Counts users,
    Counts groups,
    Counts roles,
    List<String> newFunctionIds,
    int changeCount,
    int errorCount,
    int warningCount,
    List<Change> changes,
    List<ImportProblem> errors,
    List<ImportProblem> warnings,
    @Nullable String approval) {
  public ImportReport {
    newFunctionIds = List.copyOf(newFunctionIds);
    changes = List.copyOf(changes);
    errors = List.copyOf(errors);
    warnings = List.copyOf(warnings);
  }

  /** A report that needs no approval. */
  public ImportReport(
      boolean applied,
      Counts users,
      Counts groups,
      Counts roles,
      List<String> newFunctionIds,
      int changeCount,
      int errorCount,
      int warningCount,
      List<Change> changes,
      List<ImportProblem> errors,
      List<ImportProblem> warnings) {
    this(
        applied,
        users,
        groups,
        roles,
        newFunctionIds,
        changeCount,
        errorCount,
        warningCount,
        changes,
        errors,
        warnings,
        null);
  }
}
