package dev.gatehouse.excel.internal.write;

import dev.gatehouse.api.plan.Change;
import dev.gatehouse.excel.internal.table.CellProblem;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whole lists of changes and problems, as sheets. */
public final class ReportSheets {
  private ReportSheets() {}

  /** An .xlsx with a row for each changed field, and the warnings. */
  public static void writePlan(
      List<String> newFunctionIds,
      List<Change> changes,
      List<CellProblem> warnings,
      OutputStream out)
      throws IOException {
    try (WorkbookWriter book = WorkbookWriter.streamed()) {
      Stream<List<String>> functions =
          newFunctionIds.stream().map(id -> List.of("CREATE", "FUNCTION", id));
      book.list(
          "Changes",
          List.of("Action", "Kind", "ID", "Name", "Field", "Before", "After"),
          Stream.concat(functions, changes.stream().flatMap(ReportSheets::rows)));
      problems(book, List.of(), warnings);
      book.writeTo(out);
    }
  }

  private static Stream<List<String>> rows(Change change) {
    List<Change.FieldChange> fields =
        change.fields().isEmpty()
            ? List.of(new Change.FieldChange("", null, null))
            : change.fields();
    return fields.stream()
        .map(
            field ->
                cells(
                    change.action(),
                    change.kind(),
                    change.id(),
                    change.name(),
                    field.field(),
                    field.before(),
                    field.after()));
  }

  static void problems(WorkbookWriter book, List<CellProblem> errors, List<CellProblem> warnings) {
    book.list(
        "Problems",
        List.of("Severity", "Sheet", "Row", "Column", "Cell", "Code", "Message"),
        Stream.concat(rows("error", errors), rows("warning", warnings)));
  }

  private static Stream<List<String>> rows(String severity, List<CellProblem> notes) {
    return notes.stream()
        .map(CellProblem::problem)
        .map(
            problem ->
                cells(
                    severity,
                    problem.sheet(),
                    problem.row(),
                    problem.column(),
                    problem.cell(),
                    problem.code(),
                    problem.message()));
  }

  private static List<String> cells(@Nullable Object... values) {
    return Arrays.stream(values).map(value -> Objects.toString(value, "")).toList();
  }
}
