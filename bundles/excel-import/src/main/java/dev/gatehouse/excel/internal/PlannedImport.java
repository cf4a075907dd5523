package dev.gatehouse.excel.internal;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportProblem;
import dev.gatehouse.api.imports.ImportRejectedException;
import dev.gatehouse.api.imports.ImportReport;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.api.plan.Counts;
import dev.gatehouse.excel.internal.grid.UnreadableFile;
import dev.gatehouse.excel.internal.table.CellProblem;
import dev.gatehouse.excel.internal.table.WorkbookContents;
import dev.gatehouse.excel.internal.table.WorkbookTable;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.Remark;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that reading and planning a file found, before a report cuts it to size.
 *
 * @param tableName what to call the table of a CSV file
 * @param errors in the order of the file, as are the warnings
 * @param approval what the plan still needs, or null
 */
record PlannedImport(
    Plan plan,
    String tableName,
    List<String> newFunctionIds,
    List<CellProblem> errors,
    List<CellProblem> warnings,
    @Nullable ImportApproval approval) {
  private static final Counts NONE = new Counts(0, 0, 0, 0, 0);

  /** Long values are cut in a report, which a finished job keeps in the heap. */
  private static final int MAX_VALUE = 1000;

  private record Place(int sheet, int row, int column) {
    static Place of(CellProblem note) {
      return new Place(note.sheetIndex(), note.row(), note.column());
    }
  }

  /** The planner's remarks on a cell that could not be read only follow from that, and go. */
  static PlannedImport of(
      WorkbookContents contents,
      FunctionSheetRules functions,
      Plan plan,
      @Nullable ImportApproval approval) {
    Set<Place> unread =
        contents.errors().stream()
            .filter(CellProblem::hasCell)
            .map(Place::of)
            .collect(Collectors.toSet());
    Predicate<CellProblem> fresh = note -> unread.isEmpty() || !unread.contains(Place.of(note));
    Stream<CellProblem> errors =
        Stream.concat(functions.errors().stream(), placed(contents, plan.errors())).filter(fresh);
    return new PlannedImport(
        plan,
        contents.tableName(),
        functions.functions().stream().map(FunctionNode::id).toList(),
        sorted(contents.errors(), errors),
        sorted(
            contents.warnings(),
            Stream.concat(
                Stream.ofNullable(approval).map(ImportApproval::note),
                placed(contents, plan.warnings()).filter(fresh))),
        approval);
  }

  private static Stream<CellProblem> placed(WorkbookContents contents, List<Remark> remarks) {
    return remarks.stream()
        .map(
            remark ->
                contents.note(
                    remark.code(),
                    WorkbookTable.of(remark.kind()),
                    remark.row(),
                    remark.field(),
                    sentence(remark.message())));
  }

  private static String sentence(String clause) {
    return clause.isEmpty() || clause.endsWith(".")
        ? clause
        : Character.toUpperCase(clause.charAt(0)) + clause.substring(1) + ".";
  }

  private static List<CellProblem> sorted(List<CellProblem> own, Stream<CellProblem> others) {
    return Stream.concat(own.stream(), others).sorted(CellProblem.FILE_ORDER).toList();
  }

  /** Throws the errors, if there are any. */
  void requireSound(int limit) {
    if (!errors.isEmpty()) {
      throw rejection(
          first(errors, Math.max(limit, ImportOptions.ERRORS_LISTED), CellProblem::problem),
          errors.size(),
          first(warnings, limit, CellProblem::problem),
          warnings.size());
    }
  }

  /** The report; thrown if the file has errors, or was to be applied and needs approval. */
  ImportReport report(ImportOptions options) {
    int limit = options.limit();
    requireSound(limit);
    CellProblem stop = approval == null || options.dryRun() ? null : approval.note();
    List<CellProblem> remarks =
        stop == null ? warnings : warnings.stream().filter(note -> !note.equals(stop)).toList();
    ImportReport report =
        new ImportReport(
            plan.applied(),
            plan.counts().getOrDefault(EntryKind.USER, NONE),
            plan.counts().getOrDefault(EntryKind.GROUP, NONE),
            plan.counts().getOrDefault(EntryKind.ROLE, NONE),
            newFunctionIds,
            plan.changes().size(),
            stop == null ? 0 : 1,
            remarks.size(),
            first(
                approval == null ? plan.changes() : approval.losses().changes(limit),
                limit,
                PlannedImport::shortened),
            stop == null ? List.of() : List.of(stop.problem()),
            first(remarks, limit, CellProblem::problem),
            approval == null ? null : approval.code());
    if (stop != null) {
      throw new ImportRejectedException(stop.message() + " Nothing was changed.", report);
    }
    return report;
  }

  static ImportRejectedException rejection(UnreadableFile cause) {
    return rejection(List.of(cause.problem()), 1, List.of(), 0);
  }

  private static ImportRejectedException rejection(
      List<ImportProblem> errors, int errorCount, List<ImportProblem> warnings, int warningCount) {
    String message =
        errorCount == 1 && errors.get(0).sheet() == null
            ? errors.get(0).message()
            : "The file has " + errorCount + (errorCount == 1 ? " error." : " errors.");
    return new ImportRejectedException(
        message + " Nothing was changed.",
        new ImportReport(
            false,
            NONE,
            NONE,
            NONE,
            List.of(),
            0,
            errorCount,
            warningCount,
            List.of(),
            errors,
            warnings));
  }

  private static <T, R> List<R> first(List<T> all, int limit, Function<T, R> view) {
    return IntStream.range(0, Math.min(limit, all.size())).mapToObj(all::get).map(view).toList();
  }

  private static Change shortened(Change change) {
    return new Change(
        change.kind(),
        change.id(),
        change.name(),
        change.action(),
        change.fields().stream()
            .map(f -> new Change.FieldChange(f.field(), cut(f.before()), cut(f.after())))
            .toList());
  }

  private static @Nullable String cut(@Nullable String value) {
    if (value == null || value.length() <= MAX_VALUE) {
      return value;
    }
    return value.substring(0, value.offsetByCodePoints(MAX_VALUE + 1, -1)) + "…";
  }
}
